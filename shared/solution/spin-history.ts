import { tabulate } from '../base/numbers';
import { remembered } from '../base/remembered';
import { smoothedSlopes } from '../fit/slopes';
import { DAY_SECONDS } from '../time/mjd';
import { spinFrequencyHz } from '../timing/spin';
import { f2OriginSeconds } from './design';
import type { Fit } from './fit';
import { layoutOf } from './layout';

/** f and ḟ at each observation, with glitches and timing noise, and their standard deviations. */
export interface SpinHistory {
  mjd: number[];
  f: number[];
  fSd: number[];
  fdot: number[];
  fdotSd: number[];
  /** f less the par file's spin, which keeps the digits. */
  offsetHz: number[];
}

type Slopes = (seconds: number) => [f: number, fdot: number];

/** Of the columns that are rotation. Position, DM and JUMPs move the ToAs, and not the star. */
function columnSlopes({ solution, design }: Fit): Map<number | null, Slopes> {
  const { seconds } = layoutOf(solution);
  const cubic =
    (origin: number): Slopes =>
    (t) => [(t - origin) ** 2 / 2, t - origin];
  const slopes = new Map([[design.f2, cubic(f2OriginSeconds(solution))]]);
  for (const { step, gap, leadSeconds, recoveries, fddot } of design.resets) {
    const epoch = seconds[gap] - leadSeconds;
    slopes.set(fddot, cubic(epoch));
    recoveries.forEach(({ size, lnTau }, k) => {
      const { deltaFHz, tauDays } = step.recoveries[k];
      const tau = tauDays * DAY_SECONDS;
      const left = (t: number): number => Math.exp((epoch - t) / tau);
      slopes.set(size, (t) => [left(t), -left(t) / tau]);
      slopes.set(lnTau, (t) => {
        const lifetimes = (t - epoch) / tau;
        return [deltaFHz * lifetimes * left(t), (deltaFHz * (1 - lifetimes) * left(t)) / tau];
      });
    });
  }
  return slopes;
}

export const spinHistoryOf = remembered((fit: Fit): SpinHistory => {
  const { parSpin, observations } = fit.solution;
  const { seconds, mjds } = layoutOf(fit.solution);
  const slopes = columnSlopes(fit);
  const { values, variances } = smoothedSlopes(
    fit.gls,
    (column, i) => slopes.get(column)?.(seconds[i]) ?? [0, 0],
  );
  const whole = (order: number): number[] =>
    observations.map(
      ({ time }, i) => spinFrequencyHz(parSpin, time, order) + values[2 * i + order],
    );
  const sd = (order: number): number[] =>
    tabulate(mjds.length, (i) => Math.sqrt(variances[2 * i + order]));
  return {
    mjd: mjds,
    f: whole(0),
    fSd: sd(0),
    fdot: whole(1),
    fdotSd: sd(1),
    offsetHz: tabulate(mjds.length, (i) => values[2 * i]),
  };
});
