// Whether steps of the size that the search reports as its Δf90 are found nine times in ten.
import { planSections } from '#shared/analysis/plan';
import { inTurn } from '#shared/base/async';
import { median, sum, tabulate } from '#shared/base/numbers';
import { formatHz } from '#shared/figures/units';
import type { Pulsar } from '#shared/timing/pulsar';
import { countNear, dateAt, withStep } from '../tests/support/injected';
import { loadMember, step, velaLike } from '../tests/support/population';
import { loadSet } from '../tests/support/pulsars';
import { whiteMember } from '../tests/support/solved';
import { report, verdict } from './measure';

const TRIALS = 100;
/** The method was developed on the seeds before this. */
const FIRST_SEED = 201;

/** The simulated kinds have fresh noise in each trial. */
const KINDS: Record<string, (trial: number) => Promise<Pulsar>> = {
  'white noise': (trial) => loadMember(whiteMember(trial, 120)),
  "Vela's noise": (trial) => loadMember(velaLike(trial, 120)),
  'and a giant glitch': (trial) => loadMember(velaLike(trial, 120), [step(55050.5, 2e-5)]),
  'J1452-6036': () => loadSet('utmost/J1452-6036-extended'),
};

async function trialOf(pulsar: Pulsar, share: number): Promise<number[]> {
  const { completeness } = planSections(pulsar, [{}], { blind: true });
  if (!completeness) throw new Error(`${pulsar.name} has no completeness`);
  const { mjd, deltaF90Hz } = dateAt(completeness, share);
  const known = await countNear(pulsar, mjd, false);
  const sizes = [deltaF90Hz, completeness.overall.value];
  const counts = await inTurn(sizes, (hz) => countNear(withStep(pulsar, mjd, hz), mjd));
  return [...sizes, ...counts.map((count) => Number(count > known))];
}

export async function benchCompleteness(): Promise<void> {
  const rows = await inTurn(Object.entries(KINDS), async ([name, load]) => {
    // The dates are spread evenly, since the share found depends on how many fall near an end.
    const trials = await inTurn(
      tabulate(TRIALS, (n) => n),
      async (n) => trialOf(await load(FIRST_SEED + n), (n + 0.5) / TRIALS),
    );
    const column = (k: number): number[] => trials.map((trial) => trial[k]);
    const shares = [2, 3].map((k) => sum(column(k)) / TRIALS);
    return [
      name,
      ...[0, 1].flatMap((k) => [formatHz(median(column(k))), `${(100 * shares[k]).toFixed(0)}%`]),
      verdict(shares.every((share) => share >= 0.85 && share <= 0.95)),
    ];
  });
  report(
    `Steps of the reported Δf90, through the whole search: ${TRIALS} of each`,
    ['pulsar<', 'by date', 'found', 'overall', 'found', '<'],
    rows,
  );
}
