import { inverse, Matrix, QrDecomposition } from 'ml-matrix';
import { sum, tabulate } from './numbers';

export interface LeastSquares {
  coefficients: number[];
  /** From the given errors alone. */
  errors: number[];
  chi2: number;
}

/** Weighted least squares, with a row of terms for each value. Null if the terms are not all fixed. */
export function fitLinear(
  rows: number[][],
  values: readonly number[],
  errors: readonly number[],
): LeastSquares | null {
  if (rows.length === 0 || rows.length < rows[0].length) return null;
  const design = new Matrix(rows.map((row, i) => row.map((term) => term / errors[i])));
  const qr = new QrDecomposition(design);
  const triangle = qr.upperTriangularMatrix;
  const isFixed = (pivot: number, k: number): boolean =>
    Math.abs(pivot) > 1e-10 * Math.hypot(...triangle.getColumn(k));
  if (!triangle.diag().every(isFixed)) return null;
  const target = Matrix.columnVector(values.map((value, i) => value / errors[i]));
  const solution = qr.solve(target);
  const spread = inverse(triangle);
  const misfits = design.mmul(solution).sub(target).getColumn(0);
  return {
    coefficients: solution.getColumn(0),
    errors: tabulate(spread.rows, (k) => Math.hypot(...spread.getRow(k))),
    chi2: sum(misfits.map((misfit) => misfit ** 2)),
  };
}
