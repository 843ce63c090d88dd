// The HMM has a single random walk. This finds the one that stands in best for a section's noise.
import { logSum } from '../../base/log-space';
import { argMax, median, tabulate } from '../../base/numbers';
import { filled } from '../../fit/arrays';
import { Gls } from '../../fit/gls';
import type { Problem } from '../../fit/problem';
import { Smoother } from '../../fit/smoother';
import { NO_WALKS, sigmaForWander } from '../../fit/state';
import { polynomial } from '../../fit/white';
import type { RandomWalk, Walk } from '../../hmm/model';
import { medianGapSeconds, spanSeconds, type Series } from '../../solution/observation';
import { NOISE } from '../../solution/priors';
import { DAY_SECONDS } from '../../time/mjd';

/** σ is tried at these steps in its logarithm, and then at a fifth of them about the best. */
const LN_STEP = 1.5;
const FINE_STEPS = 5;

/** Fits a cubic and a walk, with a glitch in each of these gaps. */
function fitterFor(series: Series, glitchGaps: readonly number[]): (noise: RandomWalk) => Gls {
  const { days, turns, errorTurns } = series;
  const seconds = filled(days.length, (i) => (days[i] - days[0]) * DAY_SECONDS);
  const problem: Omit<Problem, 'walks'> = {
    seconds,
    values: new Float64Array(turns),
    variances: filled(days.length, (i) => errorTurns[i] ** 2),
    columns: polynomial(seconds, spanSeconds(series) / 2, 4).slice(3),
    resets: [0, ...new Set(glitchGaps.map((gap) => gap + 1))],
    stateSd: [1e12, 1, Math.max(Math.abs(series.fdotHzPerSecond), 1e-12)],
  };
  return ({ walk, sigma }) => new Gls({ ...problem, walks: { ...NO_WALKS, [walk]: sigma } });
}

/** The phases without their white noise. */
export function smoothedTurns(
  series: Series,
  glitchGaps: readonly number[],
  noise: RandomWalk,
): number[] {
  const smoother = new Smoother(fitterFor(series, glitchGaps)(noise));
  return series.turns.map((turns, i) => turns - smoother.u(i) * series.errorTurns[i] ** 2);
}

/** The likeliest σ of one kind of walk, and the log evidence for that kind with σ log-uniform. */
export function bestWalk(
  series: Series,
  glitchGaps: readonly number[],
  walk: Walk,
): RandomWalk & { lnEvidence: number } {
  const least = sigmaForWander(
    walk,
    Math.min(median(series.errorTurns), NOISE.mostTurns / 4),
    spanSeconds(series),
  );
  const range = Math.log(sigmaForWander(walk, NOISE.mostTurns, medianGapSeconds(series)) / least);
  const fitWith = fitterFor(series, glitchGaps);
  const lnEvidenceAt = (ln: number): number =>
    fitWith({ walk, sigma: least * Math.exp(ln) }).lnEvidence;
  const peak =
    LN_STEP * argMax(tabulate(Math.ceil(range / LN_STEP), (i) => lnEvidenceAt(i * LN_STEP)));
  const fine = tabulate(
    2 * FINE_STEPS + 1,
    (i) => peak + ((i - FINE_STEPS) * LN_STEP) / FINE_STEPS,
  ).filter((ln) => ln >= 0);
  const lnEvidences = fine.map(lnEvidenceAt);
  return {
    walk,
    sigma: least * Math.exp(fine[argMax(lnEvidences)]),
    lnEvidence: logSum(lnEvidences) - Math.log(range),
  };
}
