// The solution as it is looked at and edited: its residuals, its spin, and where each of its terms lies.
import { sum } from '../base/numbers';
import { NEAR_GAPS } from '../detect/rivals';
import { varianceOf } from '../fit/noise';
import { gapOfOffset } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { edgesOf, gapOf, gapsNear, recoveryRoom, spanOfGap } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { turnsAhead } from '../solution/observation';
import { delayTurns } from '../solution/phases';
import type { PinPlace, Span } from '../solution/pins';
import type { Solution } from '../solution/solution';
import { spinHistoryOf, type SpinHistory } from '../solution/spin-history';
import { unmetPins } from '../solution/unmet-pins';
import { writtenOf } from '../solution/written';
import { toDays } from '../time/mjd';
import { wholeStepHz, type Recovery } from '../timing/glitch';

/** A gap, with the dates about it in which the same event could as well be put. */
export interface Place {
  gap: Span;
  near: Span;
}

export interface SpanGlitch extends Place {
  epochMjd: number;
  deltaFHz: number;
  recoveries: Recovery[];
  /** How many recoveries the ToAs after it could hold. */
  mostRecoveries: number;
}

export type SpanOffset = ({ group: string } | Place) & { lateSeconds: number; sdSeconds: number };

export interface WholeSpan {
  solution: Solution;
  lnEvidence: number;
  /** For each observation: how late it is on the exported par file, about their weighted mean. */
  residualSeconds: number[];
  /** The same, less the timing noise. */
  whitenedSeconds: number[];
  /** With the fitted EFAC and EQUAD. */
  errorSeconds: number[];
  /** The whole turns in the gap before it, over those of the par file's spin. */
  gapTurns: number[];
  /** The observations that begin a session, and so end a gap. */
  gaps: number[];
  spin: SpinHistory;
  glitches: SpanGlitch[];
  breaks: Span[];
  offsets: SpanOffset[];
  unmetPins: PinPlace[];
}

function placeOf(solution: Solution, gap: number): Place {
  const edges = edgesOf(solution);
  const [earlier, later] = [edges.findLast((edge) => edge < gap), edges.find((edge) => edge > gap)];
  const near = gapsNear(solution, gap, NEAR_GAPS).filter(
    (other) => other > (earlier ?? 0) && other < (later ?? Infinity),
  );
  const [{ fromMjd }, { toMjd }] = [near[0] ?? gap, near.at(-1) ?? gap].map((end) =>
    spanOfGap(solution, end),
  );
  return { gap: spanOfGap(solution, gap), near: { fromMjd, toMjd } };
}

function writtenResidualSeconds(start: Solution, errorSeconds: readonly number[]): number[] {
  const { fit, spin, steps } = writtenOf(start, []);
  const { solution } = fit;
  const model = { spin, glitches: steps.map(({ step }) => step) };
  const seconds = solution.observations.map(
    (one) => (delayTurns(solution, one) - turnsAhead(model, one)) / spin.series[0][0],
  );
  const weights = solution.observations.map(({ outlier }, i) =>
    outlier ? 0 : errorSeconds[i] ** -2,
  );
  const mean = sum(seconds.map((value, i) => value * weights[i])) / sum(weights);
  return seconds.map((value) => value - mean);
}

export function wholeSpanOf(fit: Fit): WholeSpan {
  const { solution, gls, design } = fit;
  const { observations, noise, groups } = solution;
  const { turns, errorTurns, frequencyHz, gaps } = layoutOf(solution);
  const errorSeconds = observations.map(
    ({ group }, i) => Math.sqrt(varianceOf(noise.white[group], errorTurns[i])) / frequencyHz,
  );
  return {
    solution,
    lnEvidence: fit.lnEvidence,
    residualSeconds: writtenResidualSeconds(solution, errorSeconds),
    whitenedSeconds: observations.map((_, i) => -fit.misfit(i) / frequencyHz),
    errorSeconds,
    gapTurns: turns.map((value, i) => Math.round(value - (turns[i - 1] ?? value))),
    gaps,
    spin: spinHistoryOf(fit),
    glitches: solution.glitches.map((glitch) => ({
      ...placeOf(solution, gapOf(solution, glitch)),
      epochMjd: toDays(glitch.epoch),
      deltaFHz: wholeStepHz(glitch),
      recoveries: glitch.recoveries,
      mostRecoveries: recoveryRoom(solution, gapOf(solution, glitch)).most,
    })),
    breaks: solution.breaks.map((bridge) => spanOfGap(solution, gapOf(solution, bridge))),
    offsets: solution.offsets.map((offset, j) => ({
      ...('group' in offset
        ? { group: groups[offset.group] }
        : placeOf(solution, gapOfOffset(solution, offset) as number)),
      lateSeconds: -offset.turns / frequencyHz,
      sdSeconds: gls.sd(design.firstOffset + j) / frequencyHz,
    })),
    unmetPins: unmetPins(solution),
  };
}
