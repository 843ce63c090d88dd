import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { secondsBetween } from '#shared/time/mjd';
import type { Pulsar } from '#shared/timing/pulsar';
import { SHARED } from './needs';
import { parseMjd } from './pulsars';

/** Every set that comes with tempo2's table. */
export const tempo2Sets = () =>
  ['utmost', 'pint'].flatMap((group) =>
    readdirSync(join(SHARED, 'data', group), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map((entry) => `${group}/${entry.name}`),
  );

export function tempo2Table(set: string): Record<string, string>[] {
  const text = readFileSync(join(SHARED, 'data', set, 'tempo2.tsv'), 'utf8');
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(row.map((value, i) => [header[i], value])));
}

/** The largest difference from tempo2 in each column, in µs. */
export function worstDifferencesUs(pulsar: Pulsar, table: Record<string, string>[]) {
  const worst = (difference: (toa: Pulsar['toas'][0], row: Record<string, string>) => number) =>
    1e6 * Math.max(...table.map((row, i) => Math.abs(difference(pulsar.toas[i], row))));
  const firstResidual = Number(table[0].residual_s);
  return {
    sat: worst((toa, row) => secondsBetween(toa.mjd, parseMjd(row.sat))),
    clock: worst((toa, row) => (toa.delays?.clockSeconds ?? 0) - Number(row.clock_s)),
    einstein: worst((toa, row) => (toa.delays?.einsteinSeconds ?? 0) - Number(row.einstein_s)),
    roemer: worst((toa, row) => (toa.delays?.roemerSeconds ?? 0) - Number(row.roemer_s)),
    shapiro: worst((toa, row) => (toa.delays?.shapiroSeconds ?? 0) - Number(row.shapiro_s)),
    dispersion: worst(
      (toa, row) => (toa.delays?.dispersionSeconds ?? 0) - Number(row.dispersion_s),
    ),
    bat: worst((toa, row) => secondsBetween(toa.bat, parseMjd(row.bat))),
    binary: worst((toa, row) => toa.binarySeconds - Number(row.binary_s)),
    jump: worst((toa, row) => toa.jumpSeconds - Number(row.jump_s)),
    residual: worst((toa, row) => toa.residualSeconds - (Number(row.residual_s) - firstResidual)),
  };
}
