// The solution as it is edited: its evidence, and where each of its terms lies.
import { NEAR_GAPS } from '../detect/rivals';
import { gapOfOffset } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { edgesOf, gapOf, gapsNear, recoveryRoom, spanOfGap } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { PinPlace, Span } from '../solution/pins';
import type { Solution } from '../solution/solution';
import { unmetPins } from '../solution/unmet-pins';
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
  /** For each observation, the whole turns in the gap before it, over those of the par file's spin. */
  gapTurns: number[];
  /** The observations that begin a session, and so end a gap. */
  gaps: number[];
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

export function wholeSpanOf(fit: Fit): WholeSpan {
  const { solution, gls, design } = fit;
  const { turns, frequencyHz, gaps } = layoutOf(solution);
  return {
    solution,
    lnEvidence: fit.lnEvidence,
    gapTurns: turns.map((value, i) => Math.round(value - (turns[i - 1] ?? value))),
    gaps,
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
        ? { group: solution.groups[offset.group] }
        : placeOf(solution, gapOfOffset(solution, offset) as number)),
      lateSeconds: -offset.turns / frequencyHz,
      sdSeconds: gls.sd(design.firstOffset + j) / frequencyHz,
    })),
    unmetPins: unmetPins(solution),
  };
}
