import { InputError } from '../base/input-error';
import { extent, mean, sum, tabulate, taylor } from '../base/numbers';
import { counted } from '../base/wording';
import { filled } from '../fit/arrays';
import { polynomial, whiteFit } from '../fit/white';
import { secondsBetween, type Mjd } from '../time/mjd';
import { adjustedSpin, type Spin } from './spin';
import type { Toa } from './toa';

/** A numbered pulse, by how far the model's phase is from that whole number. */
export interface PhasePoint {
  time: Mjd;
  residualTurns: number;
  errorTurns: number;
}

export interface SpinFit {
  spin: Spin;
  /** Of F0, F1 and so on, from the ToA errors alone. */
  formalErrors: number[];
  /** The same, times √(χ²/dof), as tempo2 reports them. */
  errors: number[];
  chi2: number;
  degreesOfFreedom: number;
  residualTurns: number[];
  weightedRmsTurns: number;
}

/**
 * Weighted least squares for a phase offset and the first `termCount` of F0, F1, F2.
 * With the pulses numbered the problem is linear, so one step is exact.
 */
export function fitSpin(spin: Spin, points: readonly PhasePoint[], termCount = 3): SpinFit {
  const size = termCount + 1;
  const seconds = filled(points.length, (i) => secondsBetween(spin.epoch, points[i].time));
  const distinct = new Set<number>();
  if (!seconds.some((t) => distinct.add(t).size > size)) {
    const cause = `a fit of ${counted(termCount, 'spin term')} needs ${size + 1} ToAs or more`;
    throw new InputError(`${cause}, and has ${distinct.size}`);
  }
  // The fit is made about the data's middle, since PEPOCH may be far from them.
  const middle = mean(extent(seconds));
  const errorTurns = filled(points.length, (i) => points[i].errorTurns);
  const values = filled(points.length, (i) => points[i].residualTurns);
  const gls = whiteFit(values, errorTurns, polynomial(seconds, middle, size));
  const atEpoch = (derivatives: number[], order: number): number =>
    taylor(derivatives.slice(order), -middle);
  const spreads = tabulate(size, (j) => gls.spreadOf(j));
  const formalErrors = tabulate(termCount, (k) =>
    Math.hypot(
      ...tabulate(size, (m) =>
        atEpoch(
          spreads.map((spread) => spread[m]),
          k + 1,
        ),
      ),
    ),
  );
  const { chi2 } = gls;
  const residuals = gls.residualsOf(gls.parts[0]);
  const degreesOfFreedom = points.length - size;
  return {
    spin: adjustedSpin(
      spin,
      tabulate(termCount, (k) => -atEpoch([...gls.coefficients], k + 1)),
    ),
    formalErrors,
    errors: formalErrors.map((error) => error * Math.sqrt(chi2 / degreesOfFreedom)),
    chi2,
    degreesOfFreedom,
    residualTurns: points.map((_, i) => residuals[i] * errorTurns[i]),
    weightedRmsTurns: Math.sqrt(chi2 / sum(errorTurns.map((error) => error ** -2))),
  };
}

/** Fits F0, F1 and F2 to ToAs, with the pulse numbers that their residuals have. */
export function fitToas(spin: Spin, toas: readonly Toa[]): SpinFit {
  const [f0] = spin.series[0];
  const points = toas
    .filter(({ excluded }) => !excluded)
    .map((toa) => ({
      time: toa.pulsarTime,
      residualTurns: toa.residualSeconds * f0,
      errorTurns: toa.errorUs * 1e-6 * f0,
    }));
  return fitSpin(spin, points);
}
