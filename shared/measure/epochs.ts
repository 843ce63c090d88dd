import { intervalOf } from '../base/interval';
import { clamp, extent, median } from '../base/numbers';
import type { Measurement } from '../solution/measurement';
import { addSeconds, DAY_SECONDS, mjdFromDays, secondsBetween, toDays } from '../time/mjd';
import { glitchFrom, wholeStepHz, type Glitch } from '../timing/glitch';

/** Enough of the draws to place the ends of the range. */
const STRIDE = 5;

/**
 * The dates in a gap at which the fitted glitch adds a whole number of turns, so that no step in the
 * phase is needed. A large glitch has one for each turn that it adds to the gap.
 */
export function continuousEpochs(
  draws: readonly Glitch[],
  [fromDays, toDay]: readonly number[],
): Measurement['continuousEpochs'] {
  const glitches = draws.filter((_, i) => i % STRIDE === 0);
  const gapSeconds = (toDay - fromDays) * DAY_SECONDS;
  const middle = mjdFromDays((fromDays + toDay) / 2);
  const crossing = (glitch: Glitch, turns: number): number => {
    let at = glitchFrom(middle, glitch);
    for (let step = 0; step < 4; step++) {
      const seconds = secondsBetween(middle, at.epoch) + (turns - at.steps[0]) / wholeStepHz(at);
      at = glitchFrom(addSeconds(middle, clamp(seconds || 0, -gapSeconds, gapSeconds)), glitch);
    }
    return toDays(at.epoch);
  };
  const [least, most] = extent(
    [fromDays, toDay].map((day) =>
      median(glitches.map((glitch) => glitchFrom(mjdFromDays(day), glitch).steps[0])),
    ),
  );
  const daysFor = (turns: number): { low: number; high: number } =>
    intervalOf(glitches.map((glitch) => crossing(glitch, turns)));
  const isInGap = (turns: number): boolean => {
    const { low, high } = daysFor(turns);
    return high > fromDays && low < toDay;
  };
  let [first, last] = [Math.floor(least), Math.ceil(most)];
  // Only the outermost are in question, and a giant glitch in a long gap has thousands.
  for (let tries = 0; tries < 3 && first <= last && !isInGap(first); tries++) first++;
  for (let tries = 0; tries < 3 && last > first && !isInGap(last); tries++) last--;
  if (!(first <= last)) return null;
  const [from, to] = extent([first, last].map(daysFor).flatMap(({ low, high }) => [low, high]));
  return { fromMjd: Math.max(fromDays, from), toMjd: Math.min(toDay, to), count: last - first + 1 };
}
