// Makes a solution obey its pins, and changes no more of it than that takes.
import { parKey } from '../formats/par';
import { bestFit } from '../solution/best-fit';
import {
  gapOfOffset,
  withBreak,
  withFreedom,
  withGlitch,
  withOffset,
  withoutGlitch,
  withTurns,
} from '../solution/edits';
import { Fit } from '../solution/fit';
import { edgesOf, gapAtMjd, plainTurnsMjds, roomForGlitch } from '../solution/gaps';
import type { OffsetPin, Pins } from '../solution/pins';
import type { Offset, Solution } from '../solution/solution';
import { barredGlitchGaps, breakIn, isBarredOffset, isOffsetAt } from '../solution/unmet-pins';
import { likeliestOf, withPinnedGlitch } from './pinned-glitch';

/** Makes an edit in the gap that holds each date. */
function inGaps(
  start: Solution,
  mjds: readonly number[],
  edit: (solution: Solution, gap: number) => Solution,
): Solution {
  return mjds.reduce((solution, mjd) => {
    const gap = gapAtMjd(solution, mjd);
    return gap === null ? solution : edit(solution, gap);
  }, start);
}

/** With the whole turns that suit a gap best. A glitch, a break or an offset there takes up any number. */
export function withLikeliestTurns(solution: Solution, gap: number): Solution {
  const hasOffset = solution.offsets.some((offset) => gapOfOffset(solution, offset) === gap);
  if (hasOffset || edgesOf(solution).includes(gap)) return solution;
  const { offsets } = new Fit(withOffset(solution, { gap })).solution;
  return withTurns(solution, gap, -Math.round(offsets[offsets.length - 1].turns));
}

/** A break may have hidden a glitch. */
function withJoin(solution: Solution, gap: number): Solution {
  const bridge = breakIn(solution, gap);
  if (!bridge) return solution;
  const plain = withoutGlitch(withGlitch(solution, gap), gap);
  const glitched = roomForGlitch(plain)(gap) ? [withGlitch(solution, gap, bridge)] : [];
  return likeliestOf([withLikeliestTurns(plain, gap), ...glitched]);
}

/** A glitch may be so large that the phase cannot be connected without it. */
function withoutBarredGlitch(solution: Solution, gap: number): Solution {
  const { joinMjds = [], turns = [], offsets = [] } = solution.pins;
  const mustHold = [
    ...joinMjds,
    ...[...turns, ...offsets].map((pin) => ('mjd' in pin ? pin.mjd : NaN)),
  ].some((mjd) => gapAtMjd(solution, mjd) === gap);
  const plain = withoutGlitch(solution, gap);
  return mustHold ? plain : likeliestOf([plain, withBreak(solution, gap)]);
}

function withPinnedOffset(solution: Solution, pin: OffsetPin): Solution {
  if (solution.offsets.some((offset) => isOffsetAt(solution, offset, pin))) return solution;
  if ('mjd' in pin) {
    return inGaps(solution, [pin.mjd], (same, gap) =>
      edgesOf(same).includes(gap) ? same : withOffset(same, { gap }),
    );
  }
  const group = solution.groups.indexOf(pin.group);
  return group < 0 ? solution : withOffset(solution, { group });
}

function withPinnedTerms(start: Solution): Solution {
  const { free = [], fix = [], offsets = [], noOffsets = [], noTerms = [] } = start.pins;
  const isBarred = (offset: Offset): boolean =>
    noOffsets.some((pin) => isBarredOffset(start, offset, pin)) ||
    plainTurnsMjds(start).some((mjd) => isOffsetAt(start, offset, { mjd }));
  let solution: Solution = {
    ...start,
    offsets: start.offsets.filter((offset) => !isBarred(offset)),
    wave: noTerms.includes('wave') ? null : start.wave,
    earlyRecoveries: noTerms.includes('early-recovery') ? [] : start.earlyRecoveries,
  };
  for (const name of free) solution = withFreedom(solution, parKey(name), true);
  for (const name of fix) solution = withFreedom(solution, parKey(name), false);
  return offsets.reduce(withPinnedOffset, solution);
}

/** Takes back the breaks, turns and offsets of the pins that are gone. The search takes back the rest. */
function released(start: Solution, pins: Pins): Solution {
  const gone = <Pin>(old: Pin[] = [], kept: Pin[] = []): Pin[] =>
    old.filter((pin) => !kept.some((other) => JSON.stringify(other) === JSON.stringify(pin)));
  const offsets = start.offsets.filter((offset) =>
    gone(start.pins.offsets, pins.offsets).every((pin) => !isOffsetAt(start, offset, pin)),
  );
  const joined = inGaps(
    { ...start, offsets, pins },
    gone(start.pins.breakMjds, pins.breakMjds),
    withJoin,
  );
  const uncounted = gone(start.pins.turns, pins.turns).map(({ mjd }) => mjd);
  return inGaps(joined, uncounted, withLikeliestTurns);
}

/** The best fit of a solution under these pins, which are by default its own. */
export function withPins(start: Solution, pins = start.pins): Fit {
  const { breakMjds = [], joinMjds = [], turns = [], glitches = [] } = pins;
  let solution = inGaps(released(start, pins), breakMjds, (same, gap) =>
    breakIn(same, gap) ? same : withBreak(same, gap),
  );
  solution = inGaps(solution, [...joinMjds, ...turns.map(({ mjd }) => mjd)], withJoin);
  solution = glitches.reduce(withPinnedGlitch, solution);
  solution = barredGlitchGaps(solution).reduce(withoutBarredGlitch, solution);
  return bestFit(withPinnedTerms(solution));
}
