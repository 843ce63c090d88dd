// Compiling the engine is a tenth of an ordinary search, so V8's bytecode is kept between runs.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { userCacheFolder } from '../files/cache-folder';

const DIGEST_BYTES = 32;

/** V8 checks little more than the source's length, and would run stale or damaged bytecode. */
const digestOf = (source: Buffer, bytecode: Buffer): Buffer =>
  createHash('sha256').update(process.execPath).update(source).update(bytecode).digest();

/** Nothing unless the file is whole, is for this source, and is the user's own. */
function readBytecode(cachePath: string, source: Buffer): Buffer | undefined {
  try {
    if (statSync(cachePath).uid !== (process.getuid?.() ?? 0)) return undefined;
    const bytes = readFileSync(cachePath);
    const bytecode = bytes.subarray(DIGEST_BYTES);
    return digestOf(source, bytecode).equals(bytes.subarray(0, DIGEST_BYTES))
      ? bytecode
      : undefined;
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
function writeBytecode(cachePath: string, source: Buffer, compile: () => Script): void {
  const draft = `${cachePath}.${process.pid}`;
  try {
    mkdirSync(dirname(cachePath), { recursive: true });
    writeFileSync(draft, '', { flag: 'wx', mode: 0o600 });
  } catch {
    return;
  }
  try {
    const bytecode = wholeBytecode(compile);
    writeFileSync(draft, Buffer.concat([digestOf(source, bytecode), bytecode]));
    renameSync(draft, cachePath);
  } catch {
    rmSync(draft, { force: true });
  }
}

/** Runs a CommonJS file from its bytecode if that is to hand, and leaves it where `require` finds it. */
export function preloadCompiled(filename: string): void {
  const source = readFileSync(filename);
  const compile = (cachedData?: Buffer): Script =>
    new Script(`(function (module, require, __filename) {${source}\n})`, { filename, cachedData });
  const cachePath = join(userCacheFolder(), `bytecode-${cachedDataVersionTag()}`);
  const bytecode = readBytecode(cachePath, source);
  if (!bytecode) writeBytecode(cachePath, source, compile);

  const module = new Module(filename);
  const require = createRequire(filename);
  compile(bytecode).runInThisContext()(module, require, filename);
  require.cache[filename] = Object.assign(module, { filename, loaded: true });
}
