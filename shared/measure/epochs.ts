import { intervalOf } from '../base/interval';
import { clamp, extent } from '../base/numbers';
import { DAY_SECONDS } from '../time/mjd';
import type { Measurement, TimingFit } from './measurement';

/**
 * The dates in a gap at which the fitted glitch adds a whole number of turns, so that no step in the
 * phase is needed. A large glitch has one for each turn that it adds to the gap.
 */
export function continuousEpochs(
  fit: TimingFit,
  epochMjd: number,
  gapDays: number,
): Measurement['continuousEpochs'] {
  const { deltaPhi = [], deltaFp = [], deltaFdotp = [], deltaFd, tauDays } = fit.samples;
  const gapSeconds = gapDays * DAY_SECONDS;
  const crossing = (i: number, turns: number): number => {
    const [decayHz, tau] = [deltaFd?.[i] ?? 0, (tauDays?.[i] ?? 1) * DAY_SECONDS];
    let t = gapSeconds / 2;
    for (let step = 0; step < 4; step++) {
      const phase =
        deltaPhi[i] +
        t * (deltaFp[i] + (t * deltaFdotp[i]) / 2) -
        decayHz * tau * Math.expm1(-t / tau);
      const fHz = deltaFp[i] + t * deltaFdotp[i] + decayHz * Math.exp(-t / tau);
      t = clamp(t + (turns - phase) / fHz, -gapSeconds, 2 * gapSeconds);
    }
    return t / DAY_SECONDS;
  };
  const [least, most] = extent(
    [0, 1].map((end) => fit.deltaPhi.value + end * gapSeconds * fit.deltaF.value),
  );
  const daysFor = (turns: number): { low: number; high: number } =>
    intervalOf(deltaPhi.map((_, i) => crossing(i, turns)));
  const isInGap = (turns: number): boolean => {
    const { low, high } = daysFor(turns);
    return high > 0 && low < gapDays;
  };
  let [first, last] = [Math.floor(least), Math.ceil(most)];
  while (first <= last && !isInGap(first)) first++;
  while (last > first && !isInGap(last)) last--;
  if (first > last) return null;
  const [from, to] = extent([first, last].map(daysFor).flatMap(({ low, high }) => [low, high]));
  return {
    fromMjd: epochMjd + Math.max(0, from),
    toMjd: epochMjd + Math.min(gapDays, to),
    count: last - first + 1,
  };
}
