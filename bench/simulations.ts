// False alarms, detections and the honesty of the intervals, in fresh simulations.
import { glitchTrial, quietTrial } from '../tests/support/blind';
import { coverageTrial } from '../tests/support/coverage';
import { report, verdict } from './measure';

const TRIALS = 200;
/** Apart from the tests' seeds. */
const FIRST_SEED = 10_000;

async function outcomes<T>(trial: (seed: number) => Promise<T>): Promise<T[]> {
  const all: T[] = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + TRIALS; seed++) all.push(await trial(seed));
  return all;
}

function row(label: string, flags: boolean[], isMet?: (share: number) => boolean): string[] {
  const count = flags.filter(Boolean).length;
  const share = count / flags.length;
  return [
    label,
    `${count} of ${flags.length}`,
    `${(100 * share).toFixed(1)}%`,
    isMet ? verdict(isMet(share)) : '',
  ];
}

const HEADINGS = ['<', 'trials', 'share', '<'];

export async function benchPopulation(): Promise<void> {
  const quiet = await outcomes(async (seed) => (await quietTrial(seed)).standing.length > 0);
  const injected = await outcomes(async (seed) => {
    const { found, standing } = await glitchTrial(seed);
    return { found, extra: standing.length > 1 };
  });
  report('Simulated pulsars, with no set-up', HEADINGS, [
    row('no glitch: a candidate stands', quiet, (share) => share <= 0.02),
    row(
      'a glitch: found in its gap or the next',
      injected.map(({ found }) => found),
      (share) => share >= 0.95,
    ),
    row(
      'a glitch: a second candidate stands',
      injected.map(({ extra }) => extra),
    ),
  ]);
}

export async function benchCoverage(): Promise<void> {
  const trials = (await outcomes(coverageTrial)).filter((trial) => trial !== null);
  report('How often the 90% interval for Δf holds the truth', HEADINGS, [
    row(
      'timing fit',
      trials.map(({ timing }) => timing),
      (share) => share >= 0.85 && share <= 0.95,
    ),
    row(
      'timing fit, in those with no recovery',
      trials.filter((t) => !t.recovers).map((t) => t.timing),
    ),
    row(
      'track fit',
      trials.map(({ track }) => track),
    ),
    row(
      'a recovery is found where there is one',
      trials.filter((t) => t.recovers).map((t) => t.recoveryFound),
    ),
    row(
      'and where there is none',
      trials.filter((t) => !t.recovers).map((t) => t.recoveryFound),
    ),
  ]);
}
