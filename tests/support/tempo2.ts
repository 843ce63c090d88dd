import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromDecimal, subtract } from '#shared/base/double-double';
import type { Parameters } from '#shared/report/json';
import { secondsBetween } from '#shared/time/mjd';
import { loadPulsar } from '#shared/timing/pulsar';
import type { Toa } from '#shared/timing/toa';
import { fitToas } from '#shared/timing/spin-fit';
import { readPulsarFiles } from '../../src-main/files/read';
import { CLOCK_DIR, SHARED } from './paths';
import { bundledData, loadSet, parseMjd, pathsOf, readJson } from './pulsars';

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

/** A set's pulsar, and its largest difference from tempo2 in each column, in µs. */
export async function againstTempo2(set: string) {
  const delays: (Record<string, number> | null)[] = [];
  const [pulsar, table] = [
    await loadSet(set, {}, (own) => delays.push(own && { ...own })),
    tempo2Table(set),
  ];
  const worst = (difference: (toa: Toa, row: Record<string, string>, i: number) => number) =>
    1e6 * Math.max(...table.map((row, i) => Math.abs(difference(pulsar.toas[i], row, i))));
  const term = (name: string) =>
    worst((_, row, i) => (delays[i]?.[`${name}Seconds`] ?? 0) - Number(row[`${name}_s`]));
  const firstResidual = Number(table[0].residual_s);
  const worstUs = {
    sat: worst((toa, row) => secondsBetween(toa.mjd, parseMjd(row.sat))),
    clock: term('clock'),
    einstein: term('einstein'),
    roemer: term('roemer'),
    shapiro: term('shapiro'),
    dispersion: term('dispersion'),
    bat: worst((toa, row) => secondsBetween(toa.bat, parseMjd(row.bat))),
    binary: worst((toa, row) => toa.binarySeconds - Number(row.binary_s)),
    jump: worst((toa, row) => toa.jumpSeconds - Number(row.jump_s)),
    residual: worst((toa, row) => toa.residualSeconds - (Number(row.residual_s) - firstResidual)),
  };
  return { pulsar, table, worstUs };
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
  const fit = fitToas(pulsar.model.spin, pulsar.toas);
  const terms = [expected.F0, expected.F1, expected.F2];
  const offsetsInErrors = terms.map(
    ({ value, uncertainty }, k) =>
      Math.abs(subtract(fit.spin.series[k], fromDecimal(value))[0]) / uncertainty,
  );
  return { fit, terms, offsetsInErrors };
}

const PAR_FITS = join(SHARED, 'data/par-fits');

/** The names of tempo2's fits of whole par files. */
export const tempo2ParFits = () =>
  readdirSync(PAR_FITS)
    .filter((name) => name.endsWith('.json'))
    .map((name) => name.slice(0, -5));

export function parFitFiles(name: string) {
  const { tim } = readJson(PAR_FITS, `${name}.json`);
  return { par: join(PAR_FITS, `${name}.par`), tim: join(SHARED, 'data', tim) };
}

/** The difference of two par-file values, in seconds if they are angles. */
export function valueDifference(a: string, b: string) {
  if (!a.includes(':')) return subtract(fromDecimal(a), fromDecimal(b))[0];
  const [first, second] = [a, b].map(
    (text) =>
      (text.startsWith('-') ? -1 : 1) *
      text.split(':').reduce((total, field) => 60 * total + Math.abs(Number(field)), 0),
  );
  return first - second;
}

/** For each parameter that tempo2 fitted: the offset in its σ, and the share by which the uncertainty differs. */
export function parFitDifferences(name: string, parameters: Parameters) {
  const expected = readJson(PAR_FITS, `${name}.json`).parameters as Record<string, Term>;
  return Object.entries(expected).map(([key, { value, uncertainty }]) => ({
    key,
    sigmas: Math.abs(valueDifference(parameters[key].value, value)) / uncertainty,
    errorShare: Math.abs((parameters[key].uncertainty ?? 0) / uncertainty - 1),
  }));
}
