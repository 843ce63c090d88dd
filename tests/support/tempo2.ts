import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromDecimal, subtract } from '#shared/base/double-double';
import { secondsBetween } from '#shared/time/mjd';
import { loadPulsar, type Pulsar } from '#shared/timing/pulsar';
import { fitToas } from '#shared/timing/spin-fit';
import { readPulsarFiles } from '../../src-main/files/read';
import { CLOCK_DIR, SHARED } from './paths';
import { bundledData, parseMjd, pathsOf, readJson } from './pulsars';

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

type Term = { value: string; uncertainty: number; formal_uncertainty: number };
type Fit = Record<'F0' | 'F1' | 'F2', Term> &
  Record<'mjd_min' | 'mjd_max' | 'n_toas' | 'chi2' | 'dof', number> & { name: string };

export const tempo2Fits = (): Fit[] => readJson(SHARED, 'data/fits.json').fits;

/** Makes a fit under tempo2's conditions: no glitch terms, and only the ToAs in its range. */
export async function fitDifferences(expected: Fit) {
  const paths = pathsOf(`utmost/${expected.name}`);
  const { par, tim } = await readPulsarFiles(paths.par, paths.tim);
  const outOfRange = (line: string) => {
    const mjd = Number(line.trim().split(/\s+/)[2]);
    return mjd < expected.mjd_min || mjd > expected.mjd_max;
  };
  const pulsar = await loadPulsar(
    {
      par: { ...par, text: par.text.replace(/^GL.*$/gm, '') },
      tim: {
        ...tim,
        text: tim.text
          .split('\n')
          .filter((line) => !outOfRange(line))
          .join('\n'),
      },
    },
    await bundledData({ clockDir: CLOCK_DIR }),
  );
  const fit = fitToas(pulsar.spin, pulsar.toas);
  const terms = [expected.F0, expected.F1, expected.F2];
  const offsetsInErrors = terms.map(
    ({ value, uncertainty }, k) =>
      Math.abs(subtract(fit.spin.series[k], fromDecimal(value))[0]) / uncertainty,
  );
  return { fit, terms, offsetsInErrors };
}
