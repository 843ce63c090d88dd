// The timing solution of a simulated pulsar without the HMM, which takes a fraction of a second.

import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { solve, type SolveOptions } from '#shared/detect/solve';
import { measure } from '#shared/measure/measure';
import type { TrueGlitch } from '#shared/simulate/simulate';
import { gapOf } from '#shared/solution/gaps';
import { sessionsFor, sortedToas } from '#shared/solution/sessions';
import type { Solution } from '#shared/solution/solution';
import type { Glitch } from '#shared/timing/glitch';
import type { Pulsar } from '#shared/timing/pulsar';
import { loadMember, step, type Member } from './population';

/** A pulsar with Vela's spin and white noise alone, at these dates or about daily. */
export function whiteMember(seed: number, dates: number | number[] = 60): Member {
  const random = seededRandom(seed);
  const mjds =
    typeof dates === 'number'
      ? tabulate(dates, (i) => 55000 + i + random.uniform(-0.3, 0.3))
      : dates;
  const errorTurns = mjds.map(() => 3e-4);
  const noiseTurns = errorTurns.map((error) => error * random.normal());
  return { f0: 11.2, f1: -1.56e-11, mjds, errorTurns, noiseTurns, label: 'white' };
}

/** With some pulses early by so many turns. */
export const displaced = (member: Member, turnsAt: (index: number) => number): Member => ({
  ...member,
  noiseTurns: member.noiseTurns.map((turns, i) => turns + turnsAt(i)),
});

/** One glitch, as its lasting step and a term for each recovery. */
export const recovering = (mjd: number, lastingHz: number, recoveries: number[][]) => [
  step(mjd, lastingHz),
  ...recoveries.map(([deltaFd, tauDays]) => step(mjd, 0, { deltaFd, tauDays })),
];

export function solvedPulsar(pulsar: Pulsar, options: SolveOptions = {}) {
  const found = solve(pulsar, sessionsFor(pulsar, sortedToas(pulsar).toas), options);
  if (!found) throw new Error('no ToAs are phase-connected');
  const { fit, reasons } = found;
  return { fit, solution: fit.solution, reasons };
}

export const solved = async (member: Member, truths: TrueGlitch[] = [], options?: SolveOptions) =>
  solvedPulsar(await loadMember(member, truths), options);

/** The place in the tim file of the first ToA after each glitch or break. */
export const toasAfter = (solution: Solution, steps: Glitch[] = solution.glitches) =>
  steps.map((one) => solution.observations[gapOf(solution, one)].toa);

export const outliersOf = ({ observations }: Solution) =>
  observations.filter(({ outlier }) => outlier).map(({ toa }) => toa);

/** By how many turns each observation's pulse number is out, counted from the first. */
export function miscounts(observations: { toa: number; pulseNumber: number }[], truth: number[]) {
  const errors = observations.map(({ toa, pulseNumber }) => pulseNumber - truth[toa]);
  return errors.map((turns) => turns - errors[0]);
}

/** The measurement of each of the solution's glitches. */
export async function measured(
  member: Member,
  truths: TrueGlitch[],
  preparation = {},
  changes: Partial<Solution> = {},
) {
  const { solution, glitches } = planSections(await loadMember(member, truths), [{}], preparation);
  if (!solution) throw new Error('no ToAs are phase-connected');
  return Promise.all(
    glitches.map((glitch) =>
      measure({
        solution: { ...solution, ...changes },
        candidate: { ...glitch, kind: glitch.deltaF < 0 ? 'anti-glitch' : 'glitch' },
        rangeMjd: [member.mjds[0], member.mjds[member.mjds.length - 1]],
        threshold: 1,
        parGlitches: [],
        options: {},
      }),
    ),
  );
}
