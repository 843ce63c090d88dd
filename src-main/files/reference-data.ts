import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { parseCatalogue } from '#shared/formats/catalogue';
import { isClockFile } from '#shared/formats/clock';
import type { BinaryFile } from '#shared/formats/spk';
import { DOWNLOADED, type Folder, type ReferenceData } from '#shared/timing/reference-data';
import { userCacheFolder } from './cache-folder';
import { readBytes, readTextFile, withFile } from './read';

export interface ReferencePaths {
  clockDir: string | null;
  ephemeris: string;
  /** An ephemeris that the user names is used whatever the par file says. */
  isEphemerisChosen: boolean;
  downloadDir: string;
  catalogue?: string | null;
}

/** Where tempo2, tempo and a clone of the IPTA's collection keep their files. */
const INNER_FOLDERS = ['clock', 'observatory', '../observatory', 'T2runtime/clock', 'tempo/clock'];

export function downloadDir(): string {
  return resolve(process.env.GLITCHSCOPE_CACHE || userCacheFolder(), DOWNLOADED);
}

/** Fills in what the user left out: $TEMPO2 for clocks and sites, and the bundled DE405. */
export function referencePaths(
  chosen: { clockDir?: string | null; ephemeris?: string | null; catalogue?: string | null },
  packageRoot: string,
): ReferencePaths {
  const { TEMPO2: tempo2 } = process.env;
  return {
    clockDir: chosen.clockDir ?? (tempo2 && existsSync(tempo2) ? tempo2 : null),
    ephemeris: chosen.ephemeris ?? join(packageRoot, 'resources', 'de405.bsp'),
    isEphemerisChosen: Boolean(chosen.ephemeris),
    downloadDir: downloadDir(),
    catalogue: chosen.catalogue,
  };
}

const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

async function pathsBelow(root: string): Promise<string[]> {
  const paths = await withFile(root, () => readdir(root));
  for (const inner of INNER_FOLDERS) {
    paths.push(...(await namesIn(join(root, inner))).map((name) => `${inner}/${name}`));
  }
  return paths.filter((path) => !/(^|\/)\.[^./]/.test(path));
}

/** The user's folder and the downloaded files, as one. */
async function openClockFolder(
  { clockDir, downloadDir }: ReferencePaths,
  downloaded: string[],
): Promise<Folder | null> {
  if (clockDir === null && downloaded.length === 0) return null;
  const own = clockDir === null ? [] : await pathsBelow(clockDir);
  const cache = resolve(downloadDir, '..');
  const label = clockDir ?? cache;
  return {
    label,
    paths: [...own, ...downloaded.map((name) => `${DOWNLOADED}/${name}`)],
    read: (path, maxBytes) => readBytes(join(own.includes(path) ? label : cache, path), maxBytes),
  };
}

export const binaryFile = (path: string, name = path): BinaryFile => ({
  name,
  read: (offset, length) => readBytes(path, length, offset),
});

export async function openReferenceData(paths: ReferencePaths): Promise<ReferenceData> {
  const downloaded = await namesIn(paths.downloadDir);
  const ephemerides = downloaded
    .filter((name) => name.endsWith('.bsp'))
    .map((name) => [name, binaryFile(join(paths.downloadDir, name))]);
  return {
    clockFolder: await openClockFolder(paths, downloaded.filter(isClockFile)),
    ephemeris: binaryFile(paths.ephemeris),
    downloadedEphemerides: paths.isEphemerisChosen ? undefined : Object.fromEntries(ephemerides),
    catalogue: paths.catalogue ? parseCatalogue(await readTextFile(paths.catalogue)) : undefined,
  };
}
