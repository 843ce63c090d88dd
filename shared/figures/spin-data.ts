// What the whole-span figure shows of a timing solution.
import { sum } from '../base/numbers';
import { varianceOf } from '../fit/noise';
import { gapOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { turnsAhead } from '../solution/observation';
import { delayTurns } from '../solution/phases';
import type { Solution } from '../solution/solution';
import { spinHistoryOf } from '../solution/spin-history';
import { writtenOf } from '../solution/written';
import { toDays } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import type { Range } from './style';

export interface SpinGlitch {
  /** Its epoch, and the barycentric dates of the observations on either side. */
  mjd: number;
  before: number;
  after: number;
  deltaFHz: number;
}

/** Plain data, so it can come from a worker. The long lists have an entry for each of the solution's observations. */
export interface SpinData {
  mjds: number[];
  /** Pulsar time, against which f runs smoothly. */
  days: number[];
  /** 1 for an outlier, else 0. */
  outliers: number[];
  /** With EFAC and EQUAD. */
  errorSeconds: number[];
  /** From the par file that is exported, about their weighted mean. Late is positive. */
  residualSeconds: number[];
  /** With the timing noise taken out too. */
  whitenedSeconds: number[];
  fHz: number[];
  fSdHz: number[];
  fdotHzPerSecond: number[];
  fdotSdHzPerSecond: number[];
  /** In time order. */
  glitches: SpinGlitch[];
  /** The dates across which phase connection is lost, and those at either end that cannot be numbered. */
  breaks: Range[];
}

function breaksOf(solution: Solution): Range[] {
  const { mjds } = layoutOf(solution);
  const [first, last] = [mjds[0], mjds[mjds.length - 1]];
  const loose = solution.unnumbered.map(({ mjd }) => mjd);
  const spans: Range[] = [
    [loose.reduce((a, b) => Math.min(a, b), first), first],
    ...solution.breaks.map((bridge): Range => {
      const gap = gapOf(solution, bridge);
      return [mjds[gap - 1], mjds[gap]];
    }),
    [last, loose.reduce((a, b) => Math.max(a, b), last)],
  ];
  return spans.filter(([from, to]) => to > from);
}

/** It costs a few fits. As for an export, each glitch is put at whichever of `epochMjds` lies in its gap. */
export function spinDataOf(given: Solution, epochMjds: readonly number[] = []): SpinData {
  const { fit, spin, steps } = writtenOf(given, epochMjds);
  const { solution } = fit;
  const { observations, noise } = solution;
  const { mjds, days, frequencyHz, errorTurns } = layoutOf(solution);
  const { f, fSd, fdot, fdotSd } = spinHistoryOf(fit);
  const model = { spin, glitches: steps.map(({ step }) => step) };
  const aheadTurns = observations.map((one) => turnsAhead(model, one) - delayTurns(solution, one));
  const variances = observations.map(({ group }, i) =>
    varianceOf(noise.white[group], errorTurns[i]),
  );
  const weights = observations.map(({ outlier }, i) => (outlier ? 0 : 1 / variances[i]));
  const meanTurns = sum(aheadTurns.map((turns, i) => turns * weights[i])) / sum(weights);
  const glitchOf = (glitch: Glitch): SpinGlitch => {
    const gap = gapOf(solution, glitch);
    const [before, after] = [mjds[gap - 1], mjds[gap]];
    return { mjd: toDays(glitch.epoch), before, after, deltaFHz: wholeStepHz(glitch) };
  };
  return {
    mjds,
    days,
    outliers: observations.map(({ outlier }) => Number(outlier)),
    errorSeconds: variances.map((variance) => Math.sqrt(variance) / frequencyHz),
    residualSeconds: aheadTurns.map((turns) => (meanTurns - turns) / frequencyHz),
    whitenedSeconds: observations.map((_, i) => -fit.misfit(i) / frequencyHz),
    fHz: f,
    fSdHz: fSd,
    fdotHzPerSecond: fdot,
    fdotSdHzPerSecond: fdotSd,
    glitches: solution.glitches.map(glitchOf),
    breaks: breaksOf(solution),
  };
}
