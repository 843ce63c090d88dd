import { inverse, Matrix, QrDecomposition } from 'ml-matrix';
import { InputError } from '../base/input-error';
import { counted, extent, sum, tabulate } from '../base/numbers';
import { secondsBetween, type Mjd } from '../time/mjd';
import type { TimedToa } from './pulsar';
import { adjustedSpin, type Spin } from './spin';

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

/** The matrix that takes coefficients of x^j, x = (t − middle) / half, to derivatives at t = 0. */
function derivativesAtEpoch(size: number, middle: number, half: number): Matrix {
  const entry = (k: number, j: number): number => {
    let fallingFactorial = 1;
    for (let i = 0; i < k; i++) fallingFactorial *= j - i;
    return j < k ? 0 : (fallingFactorial * (-middle / half) ** (j - k)) / half ** k;
  };
  return new Matrix(tabulate(size, (k) => tabulate(size, (j) => entry(k, j))));
}

/**
 * Weighted least squares for a phase offset and the first `termCount` of F0, F1, F2.
 * With the pulses numbered the problem is linear, so one step is exact.
 */
export function fitSpin(spin: Spin, points: readonly PhasePoint[], termCount = 3): SpinFit {
  const size = termCount + 1;
  const seconds = points.map(({ time }) => secondsBetween(spin.epoch, time));
  const distinct = new Set(seconds).size;
  if (distinct <= size) {
    const cause = `a fit of ${counted(termCount, 'spin term')} needs ${size + 1} ToAs or more`;
    throw new InputError(`${cause}, and has ${distinct}`);
  }
  // The fit is made about the data's middle, since PEPOCH may be far from them.
  const [first, last] = extent(seconds);
  const [middle, half] = [(first + last) / 2, (last - first) / 2];
  const powers = new Matrix(seconds.map((t) => tabulate(size, (j) => ((t - middle) / half) ** j)));
  const weights = points.map(({ errorTurns }) => 1 / errorTurns);
  const qr = new QrDecomposition(powers.clone().mulColumnVector(weights));
  const solution = qr.solve(
    Matrix.columnVector(points.map((p, i) => p.residualTurns * weights[i])),
  );

  const fitted = powers.mmul(solution).getColumn(0);
  const residualTurns = points.map((point, i) => point.residualTurns - fitted[i]);
  const chi2 = sum(residualTurns.map((turns, i) => (turns * weights[i]) ** 2));
  const degreesOfFreedom = points.length - size;

  const toEpoch = derivativesAtEpoch(size, middle, half);
  const spread = toEpoch.mmul(inverse(qr.upperTriangularMatrix));
  const formalErrors = tabulate(termCount, (k) => Math.hypot(...spread.getRow(k + 1)));
  const excess = toEpoch.mmul(solution).getColumn(0).slice(1);
  return {
    spin: adjustedSpin(
      spin,
      excess.map((value) => -value),
    ),
    formalErrors,
    errors: formalErrors.map((error) => error * Math.sqrt(chi2 / degreesOfFreedom)),
    chi2,
    degreesOfFreedom,
    residualTurns,
    weightedRmsTurns: Math.sqrt(chi2 / sum(weights.map((weight) => weight ** 2))),
  };
}

/** Fits F0, F1 and F2 to ToAs, with the pulse numbers that their residuals have. */
export function fitToas(spin: Spin, toas: readonly TimedToa[]): SpinFit {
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
