// What an edit of the solution costs, and how that grows.
import { tabulate } from '#shared/base/numbers';
import { bestFit } from '#shared/solution/best-fit';
import { withGlitch, withOutliers, withoutGlitch, withRecoveries } from '#shared/solution/edits';
import { Fit } from '#shared/solution/fit';
import { gapOf } from '#shared/solution/gaps';
import type { Solution } from '#shared/solution/solution';
import { velaLike } from '../tests/support/population';
import { loadSet } from '../tests/support/pulsars';
import { solved, solvedPulsar } from '../tests/support/solved';
import { medianOf, millisecondsFor, report, verdict } from './measure';

const REPEATS = 9;
const BASE = { toas: 1000, glitches: 4 };

const medianMs = (work: () => unknown): number => medianOf(REPEATS, () => millisecondsFor(work));

/** Each is refitted with its noise and decay times, from the solution as it was. */
function editsOf(solution: Solution): Record<string, () => Solution> {
  const gap = gapOf(solution, solution.glitches[solution.glitches.length >> 1]);
  return {
    'add a glitch': () => withGlitch(solution, gap + 200),
    'take out a recovery': () => withRecoveries(solution, gap, []),
    'take out a glitch': () => withoutGlitch(solution, gap),
    'set a ToA aside': () => withOutliers(solution, (i) => i === gap + 200 || undefined),
  };
}

/** One fit and its step in the noise, with glitches spread evenly, each with a recovery. */
async function stepMs(toas: number, glitches: number): Promise<number> {
  const { solution } = await solved(velaLike(1, toas));
  const glitch = { steps: [0, 1e-6, 0], recoveries: [{ deltaFHz: 1e-8, tauDays: 5 }] };
  const edited = tabulate(glitches, (n) => Math.round(((n + 1) * toas) / (glitches + 1))).reduce(
    (earlier, gap) => withGlitch(earlier, gap, glitch),
    solution,
  );
  return medianOf(3, () => medianMs(() => new Fit(edited).noiseStep()));
}

export async function benchRefit(): Promise<void> {
  const { solution } = solvedPulsar(await loadSet('synthetic/vela-24yr'));
  report(
    `Refitting vela-24yr after one edit: ${solution.observations.length} observations, ${solution.glitches.length} glitches`,
    ['edit<', 'ms', '<'],
    Object.entries(editsOf(solution)).map(([name, edit]) => {
      const ms = medianMs(() => bestFit(edit()).lnEvidence);
      return [name, ms.toFixed(0), verdict(ms < 100)];
    }),
  );

  const { toas, glitches } = BASE;
  const base = await stepMs(toas, glitches);
  const longer = await stepMs(10 * toas, glitches);
  const more = await stepMs(10 * toas, 10 * glitches);
  report(
    `One step of the fit, from ${base.toFixed(1)} ms for ${toas} ToAs and ${glitches} glitches`,
    ['work<', 'times as long', '<'],
    [
      ['ten times the ToAs', (longer / base).toFixed(1), verdict(longer <= 12 * base)],
      ['and then ten times the glitches', (more / longer).toFixed(1), verdict(more <= 4 * longer)],
    ],
  );
}
