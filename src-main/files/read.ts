import { open, realpath, stat, type FileHandle } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { InputError, messageOf } from '#shared/base/input-error';
import { checkTextSize, decodeTextFile, type TextFile } from '#shared/formats/text';
import { collectTim, type TimSource } from '#shared/formats/tim-source';
import type { PulsarFiles } from '#shared/timing/pulsar';

const PIPE_CHUNK_BYTES = 1 << 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'this is not a folder',
  EEXIST: 'a file is in the way',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

/** A failed file operation as bad input that names the path. */
export function fileError(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code = '' } = error as NodeJS.ErrnoException;
  return new InputError(CAUSES[code] ?? messageOf(error), { file: path });
}

/** Runs a file operation, and reports its failure as bad input that names the path. */
export async function withFile<T>(path: string, operation: () => Promise<T>): Promise<T> {
  try {
    return await operation();
  } catch (error) {
    throw fileError(path, error);
  }
}

/** A pipe has no size to ask for, and a device may have no end. */
async function readWhole(path: string, file: FileHandle): Promise<Uint8Array> {
  const status = await file.stat();
  checkTextSize(path, status.size);
  if (status.isFile()) return file.readFile();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of file.createReadStream({
    autoClose: false,
    highWaterMark: PIPE_CHUNK_BYTES,
  })) {
    checkTextSize(path, (size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The whole of a file, or only a part. */
export function readBytes(path: string, maxBytes?: number, offset = 0): Promise<Uint8Array> {
  return withFile(path, async () => {
    const file = await open(path);
    try {
      if (maxBytes === undefined) return await readWhole(path, file);
      const { buffer, bytesRead } = await file.read(new Uint8Array(maxBytes), 0, maxBytes, offset);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  });
}

/** A file's path, or its text where a caller of the library gives that. */
export type Source = string | TextFile;

export async function readTextFile(source: Source): Promise<TextFile> {
  return typeof source === 'string'
    ? decodeTextFile(source, await readBytes(source))
    : decodeTextFile(source.name, new TextEncoder().encode(source.text));
}

/** Reads the files that a tim file includes, each relative to the one that names it. */
function withIncludes(tim: TextFile): Promise<TimSource> {
  return collectTim(tim, async (written, from) => {
    const path = resolve(dirname(from.name), written);
    // A file written on Windows may name its folders with backslashes.
    const real = await withFile(path, () =>
      realpath(path).catch(() =>
        realpath(resolve(dirname(from.name), written.replaceAll('\\', '/'))),
      ),
    );
    // Opening a pipe would wait for ever.
    if (!(await stat(real)).isFile()) throw new InputError('this is not a file', { file: path });
    if (real === (await realpath(tim.name))) return tim;
    return readTextFile(isAbsolute(tim.name) ? real : relative('', real));
  });
}

function refuseInclude(): never {
  throw new InputError('a tim file that is given as text has no folder to look in');
}

export async function readPulsarFiles(parSource: Source, timSource: Source): Promise<PulsarFiles> {
  const [par, tim] = [await readTextFile(parSource), await readTextFile(timSource)];
  const whole = typeof timSource === 'string' ? withIncludes(tim) : collectTim(tim, refuseInclude);
  return { par, tim: await whole };
}

/** Files of any kind, as the user picked or dropped them. */
export function readChosenFiles(paths: readonly string[]): Promise<TimSource[]> {
  return Promise.all(paths.map(async (path) => withIncludes(await readTextFile(path))));
}
