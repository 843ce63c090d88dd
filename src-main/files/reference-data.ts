import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Folder, ReferenceData } from '#shared/timing/reference-data';
import { readBytes, withFile } from './read';

export interface ReferencePaths {
  clockDir: string | null;
  ephemeris: string;
}

/** Fills in what the user left out: $TEMPO2 for clocks and sites, and the bundled DE405. */
export function referencePaths(
  chosen: { clockDir?: string | null; ephemeris?: string | null },
  packageRoot: string,
): ReferencePaths {
  const { TEMPO2: tempo2 } = process.env;
  return {
    clockDir: chosen.clockDir ?? (tempo2 && existsSync(tempo2) ? tempo2 : null),
    ephemeris: chosen.ephemeris ?? join(packageRoot, 'resources', 'de405.bsp'),
  };
}

/** A plain folder of clock files, tempo2's runtime folder, or the clock folder within that. */
async function openClockFolder(root: string): Promise<Folder> {
  const paths = await withFile(root, () => readdir(root));
  for (const inner of ['clock', 'observatory', '../observatory']) {
    const names = await readdir(join(root, inner)).catch(() => []);
    paths.push(...names.map((name) => `${inner}/${name}`));
  }
  return {
    label: root,
    paths: paths.filter((path) => !/(^|\/)\.[^./]/.test(path)),
    read: (path, maxBytes) => readBytes(join(root, path), maxBytes),
  };
}

export async function openReferenceData(paths: ReferencePaths): Promise<ReferenceData> {
  return {
    clockFolder: paths.clockDir === null ? null : await openClockFolder(paths.clockDir),
    ephemeris: {
      name: paths.ephemeris,
      read: (offset, length) => readBytes(paths.ephemeris, length, offset),
    },
  };
}
