// Downloads clock files and ephemerides into the cache. Nothing else in the program uses the network.
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { InputError, messageOf } from '#shared/base/input-error';
import type { OnProgress } from '#shared/base/progress';
import { parseClockTable } from '#shared/formats/clock';
import { checkTextSize, decodeTextFile } from '#shared/formats/text';
import { J2000_MJD } from '#shared/time/mjd';
import { Ephemeris } from '#shared/timing/ephemeris';
import type { Download } from '#shared/timing/published';
import { get, type RequestOptions } from './http';
import { readBytes, withFile } from './read';
import { binaryFile, downloadDir } from './reference-data';
import { writeAtomically } from './write';

/** The places in which PINT looks. */
const IPTA = 'https://raw.githubusercontent.com/ipta/pulsar-clock-corrections/main';
const NAIF = 'https://naif.jpl.nasa.gov/pub/naif/generic_kernels/spk/planets';
const JPL = [NAIF, `${NAIF}/a_old_versions`, 'https://ssd.jpl.nasa.gov/ftp/eph/planets/bsp'];

type Options = RequestOptions & { onProgress: OnProgress };

const isEphemeris = (name: string): boolean => name.endsWith('.bsp');

function addressesOf(name: string): string[] {
  const mirror = process.env.GLITCHSCOPE_MIRROR?.replace(/\/+$/, '');
  if (isEphemeris(name)) return (mirror ? [mirror] : JPL).map((folder) => `${folder}/${name}`);
  return [`${mirror || IPTA}/${name.endsWith('.clk') ? 'T2runtime' : 'tempo'}/clock/${name}`];
}

async function* chunksOf(
  body: IncomingMessage,
  name: string,
  onProgress: OnProgress,
): AsyncGenerator<Uint8Array> {
  const wholeBytes = Number(body.headers['content-length']) || Infinity;
  let bytes = 0;
  try {
    for await (const chunk of body as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      if (!isEphemeris(name)) checkTextSize(name, bytes);
      onProgress({ stage: `Downloading ${name}`, fraction: bytes / wholeBytes });
      yield chunk;
    }
  } catch (error) {
    throw error instanceof InputError ? error : new InputError('the download was cut short');
  }
}

/** A network's sign-in page, say, must not take the place of a good file. */
async function checkContent(name: string, path: string): Promise<void> {
  if (isEphemeris(name)) await Ephemeris.load(binaryFile(path, name), [J2000_MJD, J2000_MJD]);
  else parseClockTable(decodeTextFile(name, await readBytes(path)));
}

async function download(name: string, path: string, options: Options): Promise<Download['status']> {
  // A clock file grows from week to week, and an ephemeris never changes.
  if (isEphemeris(name) && existsSync(path)) return 'kept';
  let failure: InputError | undefined;
  for (const address of addressesOf(name)) {
    let body: IncomingMessage | null = null;
    try {
      body = await get(address, options);
      if (!body) continue;
      const content = chunksOf(body, name, options.onProgress);
      await writeAtomically(path, content, (draft) => checkContent(name, draft));
      return 'downloaded';
    } catch (error) {
      if (options.signal?.aborted) break;
      const shown = address.replace(/(?<=\/\/)[^/]*@/, '');
      failure ??= new InputError(`cannot download ${shown}: ${messageOf(error)}`);
    } finally {
      body?.destroy();
    }
  }
  if (failure) throw failure;
  return 'not published';
}

/** Each file is replaced whole or not at all. The first failure ends it, and earlier files are kept. */
export async function downloadFiles(
  names: readonly string[],
  options: Options,
): Promise<Download[]> {
  const folder = downloadDir();
  const done: Download[] = [];
  for (const name of names) {
    await withFile(folder, () => mkdir(folder, { recursive: true }));
    done.push({ name, status: await download(name, join(folder, name), options) });
    if (options.signal?.aborted) throw new InputError('the download was stopped');
  }
  return done;
}
