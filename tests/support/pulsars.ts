import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromDecimal } from '#shared/base/double-double';
import { mjdFromDoubleDouble } from '#shared/time/mjd';
import { loadPulsar } from '#shared/timing/pulsar';
import { readPulsarFiles } from '../../src-main/files/read';
import { openReferenceData, referencePaths } from '../../src-main/files/reference-data';
import { CLOCK_DIR, ROOT, SHARED } from './paths';

export const parseMjd = (text: string) => mjdFromDoubleDouble(fromDecimal(text));
export const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), 'utf8'));

export const bundledData = (chosen = {}) =>
  openReferenceData({ ...referencePaths({}, ROOT), clockDir: null, ...chosen });

/** The par and tim paths of a set such as "utmost/J1452-6036" or "synthetic/quiet". */
export function pathsOf(set: string) {
  const [group, name] = set.split('/');
  const stem = join(SHARED, 'data', set, group === 'synthetic' ? '' : name);
  return { par: `${stem}.par`, tim: `${stem}.tim` };
}

export async function loadSet(
  set: string,
  chosen = {},
  onDelays?: Parameters<typeof loadPulsar>[2],
) {
  const paths = pathsOf(set);
  const data = await bundledData({ clockDir: CLOCK_DIR, ...chosen });
  return loadPulsar(await readPulsarFiles(paths.par, paths.tim), data, onDelays);
}

/** Loads files given as text, with a clock folder given likewise. */
export async function loadText(par: string, tim: string, clockFiles?: Record<string, string>) {
  const clockFolder = clockFiles && {
    label: 'clocks',
    paths: Object.keys(clockFiles),
    read: async (path: string) => new TextEncoder().encode(clockFiles[path]),
  };
  return loadPulsar(
    { par: { name: 'a.par', text: par }, tim: { name: 'a.tim', text: tim, includes: [] } },
    { ...(await bundledData()), clockFolder: clockFolder ?? null },
  );
}
