import { periodogram } from '../fit/periodogram';
import { bestFit } from '../solution/best-fit';
import { glitchIn, renumbered, withGlitch, withoutGlitch } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { edgesOf, gapsBetween } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { largestStepHz } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { wholeStepHz } from '../timing/glitch';

// If δ t is nearly whole at every ToA after a glitch, Δf + δ fits as well with other pulse numbers.

/** Residuals that are off by this much still look phase-connected. */
const LIKE_TURNS = 0.05;
/** Peaks are looked for in the first few ToAs, and then checked in all. */
const SCOUTED_TOAS = 24;
const OVERSAMPLING = 5;
const MAX_TRIALS = 1e6;
const LEAST_COHERENCE = 0.85;
const MAX_ALIASES = 12;
/** An alias this small, of either sign, may be no glitch at all but a step in the phase. */
const NO_STEP_SHARE = 2e-3;

/** The frequencies up to `mostHz` at which these times are nearly in phase. */
function windowPeaks(seconds: number[], mostHz: number): number[] {
  const stepHz = 1 / (OVERSAMPLING * seconds[seconds.length - 1]);
  const trials = Math.min(MAX_TRIALS, Math.ceil(mostHz / stepHz) + 1);
  const power = periodogram(seconds, () => 1, { firstHz: 0, stepHz, count: trials });
  const least = (LEAST_COHERENCE * seconds.length) ** 2;
  const peaks: number[] = [];
  for (let k = OVERSAMPLING; k < trials - 1; k++) {
    if (power[k] > least && power[k] > power[k - 1] && power[k] >= power[k + 1]) {
      peaks.push(k * stepHz);
    }
  }
  return peaks;
}

interface Renumbering {
  shiftHz: number;
  phase: number;
}

/** Follows a peak through all the ToAs, fitting a line to the whole turns as it goes. */
function renumbering(seconds: number[], startHz: number): Renumbering {
  let shiftHz = startHz;
  let phase = 0;
  let middle = 0;
  let level = 0;
  let spread = 0;
  let together = 0;
  for (let i = 0; i < seconds.length; i++) {
    const t = seconds[i];
    const count = Math.round(shiftHz * t + phase);
    const late = t - middle;
    middle += late / (i + 1);
    level += (count - level) / (i + 1);
    spread += late * (t - middle);
    together += late * (count - level);
    if (i + 1 < Math.min(SCOUTED_TOAS, seconds.length)) continue;
    shiftHz = together / spread;
    phase = level - shiftHz * middle;
  }
  return { shiftHz, phase };
}

function rmsTurnsOf({ shiftHz, phase }: Renumbering, seconds: number[]): number {
  let squares = 0;
  for (let i = 0; i < seconds.length; i++) {
    const turns = shiftHz * seconds[i] + phase;
    squares += (turns - Math.round(turns)) ** 2;
  }
  return Math.sqrt(squares / seconds.length);
}

export interface Alias {
  deltaF: number;
  solution: Solution;
}

/** The other sizes of the glitch in a gap that leave the residuals looking connected. */
export function aliasesOf(solution: Solution, gap: number): Alias[] {
  const glitch = glitchIn(solution, gap);
  if (!glitch) return [];
  const deltaF = wholeStepHz(glitch);
  const layout = layoutOf(solution);
  const ends = edgesOf(solution).filter((edge) => edge > gap);
  const since = (i: number): number => layout.seconds[i] - layout.seconds[gap];
  const stretches = ends.map((end, n) =>
    gapsBetween(solution, (ends[n - 1] ?? gap) - 1, end).map(since),
  );
  const [seconds] = stretches;
  if (seconds.length < 3) return [];
  const mostHz = largestStepHz(layout.frequencyHz);
  return (
    windowPeaks(seconds.slice(0, SCOUTED_TOAS), Math.max(mostHz, Math.abs(deltaF)))
      .slice(0, 20 * MAX_ALIASES)
      .map((peakHz) => renumbering(seconds, peakHz))
      .map((shift) => ({ shift, rmsTurns: rmsTurnsOf(shift, seconds) }))
      .filter(({ rmsTurns }) => rmsTurns < LIKE_TURNS)
      .flatMap(({ shift, rmsTurns }) =>
        [-1, 1].map((sign) => ({ shift, rmsTurns, sign, size: deltaF + sign * shift.shiftHz })),
      )
      // A glitch's alias that is a fall in f is of no interest, but an anti-glitch's that is a rise is.
      .filter(({ size }) => size < mostHz && size > Math.min(-NO_STEP_SHARE * deltaF, 2 * deltaF))
      .sort((a, b) => a.rmsTurns - b.rmsTurns || a.size - b.size)
      .slice(0, MAX_ALIASES)
      .map(({ sign, size, shift }) => {
        // Later glitches keep their sizes for as long as the rhythm holds. The first that it fails takes the shift back.
        const broken = stretches.findIndex((some) => rmsTurnsOf(shift, some) > LIKE_TURNS);
        const end = ends.at(broken < 0 ? -1 : broken - 1) ?? gap;
        const steps = glitch.steps.with(1, glitch.steps[1] + size - deltaF);
        const turnsAt = (i: number): number =>
          i >= gap && i < end ? sign * Math.round(shift.shiftHz * since(i) + shift.phase) : 0;
        return {
          deltaF: size,
          solution: renumbered(withGlitch(solution, gap, { ...glitch, steps }), turnsAt),
        };
      })
  );
}

/**
 * A run that opens on a rhythm may be numbered at an alias, which takes a false glitch to leave. This numbers those
 * sessions at the spin after the glitch in a gap, and takes that out. Null if they have no such rhythm.
 */
export function withSpinCarriedBack(solution: Solution, gap: number): Solution | null {
  const glitch = glitchIn(solution, gap);
  const first = edgesOf(solution).findLast((edge) => edge < gap) ?? 0;
  if (!glitch || glitchIn(solution, first)) return null;
  const layout = layoutOf(solution);
  const until = (i: number): number => layout.seconds[gap - 1] - layout.seconds[i];
  const ends = gapsBetween(solution, first, gap + 1);
  const seconds = ends.map((i) => until(i - 1)).reverse();
  const { shiftHz, phase } = renumbering(seconds, wholeStepHz(glitch));
  const isRhythm = Math.abs(shiftHz * until(first)) >= seconds.length / 2;
  if (!(isRhythm && rmsTurnsOf({ shiftHz, phase }, seconds) < LIKE_TURNS)) return null;
  return renumbered(withoutGlitch(solution, gap), (i) =>
    i >= first && i < gap ? -Math.round(shiftHz * until(i) + phase) : 0,
  );
}

/** An alias that cannot come this near is not fitted to the end, so its likelihood is a little low. */
const HOPELESS_NATS = 30;

/** Each at its best, with how the ToAs alone like it against the glitch as it is. The priors have no say. */
export function weighedAliases(
  own: Fit,
  gap: number,
): { deltaF: number; fit: Fit; lnLikelihoodRatio: number }[] {
  return aliasesOf(own.solution, gap).map(({ deltaF, solution }) => {
    const fit = bestFit(solution, own.lnEvidence - HOPELESS_NATS);
    return { deltaF, fit, lnLikelihoodRatio: fit.gls.lnEvidence - own.gls.lnEvidence };
  });
}
