import { inverse, Matrix } from 'ml-matrix';
import { InputError } from '../base/input-error';
import { extent, sum, tabulate } from '../base/numbers';
import { counted } from '../base/wording';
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
 * Rotates one more equation into the triangle of a QR factorisation (Givens). Its last column is the
 * right-hand side. Unlike a whole design matrix, this takes no more memory for a million ToAs.
 */
function addEquation(triangle: Float64Array[], equation: Float64Array): void {
  triangle.forEach((row, k) => {
    if (equation[k] === 0) return;
    const size = Math.sqrt(row[k] * row[k] + equation[k] * equation[k]);
    const cos = row[k] / size;
    const sin = equation[k] / size;
    for (let j = k; j < row.length; j++) {
      const above = row[j];
      row[j] = cos * above + sin * equation[j];
      equation[j] = cos * equation[j] - sin * above;
    }
  });
}

/**
 * Weighted least squares for a phase offset and the first `termCount` of F0, F1, F2.
 * With the pulses numbered the problem is linear, so one step is exact.
 */
export function fitSpin(spin: Spin, points: readonly PhasePoint[], termCount = 3): SpinFit {
  const size = termCount + 1;
  const seconds = points.map(({ time }) => secondsBetween(spin.epoch, time));
  const distinct = new Set<number>();
  if (!seconds.some((t) => distinct.add(t).size > size)) {
    const cause = `a fit of ${counted(termCount, 'spin term')} needs ${size + 1} ToAs or more`;
    throw new InputError(`${cause}, and has ${distinct.size}`);
  }
  // The fit is made about the data's middle, since PEPOCH may be far from them.
  const [first, last] = extent(seconds);
  const [middle, half] = [(first + last) / 2, (last - first) / 2];
  const xs = seconds.map((t) => (t - middle) / half);
  const weights = points.map(({ errorTurns }) => 1 / errorTurns);
  const triangle = tabulate(size, () => new Float64Array(size + 1));
  const equation = new Float64Array(size + 1);
  points.forEach(({ residualTurns }, i) => {
    for (let j = 0, term = weights[i]; j < size; j++, term *= xs[i]) equation[j] = term;
    equation[size] = residualTurns * weights[i];
    addEquation(triangle, equation);
  });
  const rInverse = inverse(triangle.map((row) => [...row.subarray(0, size)]));
  const solution = rInverse.mmul(Matrix.columnVector(triangle.map((row) => row[size])));

  const coefficients = solution.getColumn(0);
  const residualTurns = points.map(
    (point, i) =>
      point.residualTurns - coefficients.reduceRight((total, c) => total * xs[i] + c, 0),
  );
  const chi2 = sum(residualTurns.map((turns, i) => (turns * weights[i]) ** 2));
  const degreesOfFreedom = points.length - size;

  const toEpoch = derivativesAtEpoch(size, middle, half);
  const spread = toEpoch.mmul(rInverse);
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
