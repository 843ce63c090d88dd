import { mean, sum, TWO_PI } from '../base/numbers';
import { glitchIn, renumbered, withGlitch } from '../solution/edits';
import { edgesOf, layoutOf } from '../solution/gaps';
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
  const [real, imaginary] = [new Float32Array(trials), new Float32Array(trials)];
  for (const t of seconds) {
    const [cos, sin] = [Math.cos(TWO_PI * stepHz * t), Math.sin(TWO_PI * stepHz * t)];
    for (let k = 0, x = 1, y = 0; k < trials; k++) {
      real[k] += x;
      imaginary[k] += y;
      const turned = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turned;
    }
  }
  const power = real.map((x, k) => x * x + imaginary[k] ** 2);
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
  rmsTurns: number;
}

/** Follows a peak through all the ToAs, fitting a line to the whole turns as it goes. */
function renumbering(seconds: number[], startHz: number): Renumbering {
  let [shiftHz, phase] = [startHz, 0];
  const counts: number[] = [];
  for (const t of seconds) {
    counts.push(Math.round(shiftHz * t + phase));
    if (counts.length < Math.min(SCOUTED_TOAS, seconds.length)) continue;
    const known = seconds.slice(0, counts.length);
    const [middle, level] = [mean(known), mean(counts)];
    shiftHz =
      sum(known.map((s, i) => (s - middle) * (counts[i] - level))) /
      sum(known.map((s) => (s - middle) ** 2));
    phase = level - shiftHz * middle;
  }
  const rmsTurns = Math.sqrt(mean(seconds.map((t, i) => (shiftHz * t + phase - counts[i]) ** 2)));
  return { shiftHz, phase, rmsTurns };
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
  const end = edgesOf(solution).find((edge) => edge > gap) ?? gap;
  const since = (i: number): number => layout.seconds[i] - layout.seconds[gap];
  const seconds = layout.gaps.filter((i) => i >= gap && i < end).map(since);
  if (seconds.length < 3) return [];
  const mostHz = largestStepHz(layout.frequencyHz);
  return (
    windowPeaks(seconds.slice(0, SCOUTED_TOAS), Math.max(mostHz, Math.abs(deltaF)))
      .slice(0, 20 * MAX_ALIASES)
      .map((peakHz) => renumbering(seconds, peakHz))
      .filter(({ rmsTurns }) => rmsTurns < LIKE_TURNS)
      .flatMap((shift) =>
        [-1, 1].map((sign) => ({ ...shift, sign, size: deltaF + sign * shift.shiftHz })),
      )
      // A glitch's alias that is a fall in f is of no interest, but an anti-glitch's that is a rise is.
      .filter(({ size }) => size < mostHz && size > Math.min(-NO_STEP_SHARE * deltaF, 2 * deltaF))
      .sort((a, b) => a.rmsTurns - b.rmsTurns || a.size - b.size)
      .slice(0, MAX_ALIASES)
      .map(({ sign, size, shiftHz, phase }) => {
        const steps = glitch.steps.with(1, glitch.steps[1] + size - deltaF);
        const turnsAt = (i: number): number =>
          i >= gap && i < end ? sign * Math.round(shiftHz * since(i) + phase) : 0;
        return {
          deltaF: size,
          solution: renumbered(withGlitch(solution, gap, { ...glitch, steps }), turnsAt),
        };
      })
  );
}
