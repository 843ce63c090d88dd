// Compiling the engine is a tenth of an ordinary search, so V8's bytecode is kept between runs.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { userCacheFolder } from '../files/cache-folder';

const CHECKSUM_BYTES = 8;

/** V8 checks little more than the source's length, and would run stale or damaged bytecode. */
function checksumOf(source: Buffer, bytecode: Buffer): Buffer {
  const sums = Uint32Array.of(crc32(source, crc32(process.execPath)), crc32(bytecode));
  return Buffer.from(sums.buffer);
}

/** It throws where the user has no home. */
const cachePath = (): string => join(userCacheFolder(), `bytecode-${cachedDataVersionTag()}`);

/** Nothing unless the file is whole, is for this source, and is the user's own. */
function readBytecode(source: Buffer): Buffer | undefined {
  try {
    if (statSync(cachePath()).uid !== (process.getuid?.() ?? 0)) return undefined;
    const bytes = readFileSync(cachePath());
    const [checksum, bytecode] = [
      bytes.subarray(0, CHECKSUM_BYTES),
      bytes.subarray(CHECKSUM_BYTES),
    ];
    return checksumOf(source, bytecode).equals(checksum) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Of every function, so that it suits whichever command comes next. */
function wholeBytecode(compile: () => Script): Buffer {
  setFlagsFromString('--no-lazy');
  const script = compile();
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** A cache that cannot be written costs only time. */
function writeBytecode(source: Buffer, compile: () => Script): void {
  let draft: string;
  try {
    draft = `${cachePath()}.${process.pid}`;
    mkdirSync(dirname(draft), { recursive: true });
    writeFileSync(draft, '', { flag: 'wx', mode: 0o600 });
  } catch {
    return;
  }
  try {
    const bytecode = wholeBytecode(compile);
    writeFileSync(draft, Buffer.concat([checksumOf(source, bytecode), bytecode]));
    renameSync(draft, cachePath());
  } catch {
    rmSync(draft, { force: true });
  }
}

/** Runs a CommonJS file from its bytecode if that is to hand, and leaves it where `require` finds it. */
export function preloadCompiled(filename: string): void {
  // The Node inside an older Electron has none.
  if (typeof crc32 !== 'function') return;
  const source = readFileSync(filename);
  const compile = (cachedData?: Buffer): Script =>
    new Script(`(function (module, require, __filename) {${source}\n})`, { filename, cachedData });
  const bytecode = readBytecode(source);
  if (!bytecode) writeBytecode(source, compile);

  const module = new Module(filename);
  const require = createRequire(filename);
  compile(bytecode).runInThisContext()(module, require, filename);
  require.cache[filename] = Object.assign(module, { filename, loaded: true });
}
