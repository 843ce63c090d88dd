// A simulated pulsar, its solution, and that solution written down and read back.
import { expect } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { extent, mean } from '#shared/base/numbers';
import { simulate, type Simulation } from '#shared/simulate/simulate';
import { exported, solutionTim } from '#shared/solution/files';
import type { Preparation } from '#shared/solution/sessions';
import type { Solution } from '#shared/solution/solution';
import { addSeconds, formatMjd } from '#shared/time/mjd';
import type { Pulsar } from '#shared/timing/pulsar';
import { bundledData, loadText, parseMjd } from '../support/pulsars';

export const ERROR_US = 20;

/** The rows of a tim file: by default 60 days of ToAs in one band, with white noise alone. */
export async function simulatedRows(par: string, changes: Partial<Simulation> = {}) {
  const simulation: Simulation = {
    par: { name: 'a.par', text: par },
    spansMjd: [[57000, 57060]],
    cadenceDays: 1,
    bands: [{ freqMhz: 1400, errorUs: ERROR_US }],
    site: 'hob',
    sigma: 0,
    glitches: [],
    seed: 1,
    ...changes,
  };
  const { tim } = await simulate(simulation, await bundledData());
  return tim.split('\n').filter((line) => line.startsWith(' sim'));
}

export const timOf = (rows: string[]) => `FORMAT 1\n${rows.join('\n')}\n`;

export function delayed(row: string, seconds: number) {
  const mjd = row.trim().split(' ')[2];
  return row.replace(mjd, formatMjd(addSeconds(parseMjd(mjd), seconds)));
}

/** How far apart two lists are, but for a constant. */
export function spread(a: number[], b: number[]) {
  expect(a).toHaveLength(b.length);
  const [low, high] = extent(a.map((value, i) => value - b[i]));
  return high - low;
}

export const residualsOf = (toas: Pulsar['toas']) => toas.map((toa) => toa.residualSeconds);

export function rmsUs({ toas }: Pulsar) {
  const middle = mean(residualsOf(toas));
  return 1e6 * Math.sqrt(mean(residualsOf(toas).map((value) => (value - middle) ** 2)));
}

/** Solves and exports, and checks that the pair reads back with the residuals that the export claims. */
export async function roundTrip(
  pulsar: Pulsar,
  preparation: Preparation = {},
  edit = (solution: Solution) => solution,
) {
  const { solution, sessions } = planSections(pulsar, [{}], preparation);
  if (!solution || !sessions) throw new Error('these ToAs have no solution');
  const files = exported(pulsar, sessions, edit(solution), []);
  const [par, tim] = [files.par.text, solutionTim(pulsar, files)];
  const after = await loadText(par, tim);
  const claimed = files.residualSeconds.filter((value) => value !== null);
  expect(spread(residualsOf(after.toas), claimed)).toBeLessThan(1e-9);
  return { solution: files.fit.solution, warnings: files.warnings, par, tim, after };
}

/** The value and uncertainty on the line that begins so, which must be flagged for a fit. */
export function fittedOn(par: string, start: string) {
  const match = new RegExp(`^${start} +(\\S+) 1 (\\S+)$`, 'm').exec(par);
  expect(match, `${start} in\n${par}`).not.toBeNull();
  return { value: Number(match?.[1]), sd: Number(match?.[2]) };
}

/** By how many of its uncertainties a fitted value misses the truth. */
export function sigmasOff(par: string, start: string, truth: number) {
  const { value, sd } = fittedOn(par, start);
  return Math.abs(value - truth) / sd;
}
