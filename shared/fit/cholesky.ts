/**
 * L of a positive definite matrix L Lᵀ. Unlike ml-matrix's it goes on past a row that depends on
 * those before it, which it leaves out. It is ten times faster too, and a search needs thousands.
 */
export class Cholesky {
  /** ln det L, over the rows that are kept. */
  readonly lnDeterminant: number = 0;
  /** The rows that were left out. They solve to zero. */
  readonly dropped: number[] = [];
  readonly rows: Float64Array[] = [];

  /** Takes the rows of the lower triangle, and for each the pivot² at or below which it is left out. */
  constructor(lower: readonly ArrayLike<number>[], leastPivot?: (row: number) => number) {
    const { rows } = this;
    const store = new Float64Array((lower.length * (lower.length + 1)) / 2);
    for (let i = 0, at = 0; i < lower.length; at += ++i) {
      const row = store.subarray(at, at + i + 1);
      for (let k = 0; k <= i; k++) row[k] = lower[i][k];
      this.substitute(row, i);
      let left = row[i];
      for (let k = 0; k < i; k++) left -= row[k] * row[k];
      const isKept = left > (leastPivot?.(i) ?? 0);
      row[i] = isKept ? Math.sqrt(left) : Infinity;
      if (isKept) this.lnDeterminant += Math.log(row[i]);
      else this.dropped.push(i);
      rows.push(row);
    }
  }

  /** L⁻¹ b. */
  solve(b: ArrayLike<number>): Float64Array {
    const x = new Float64Array(b);
    this.substitute(x, x.length);
    return x;
  }

  /** L⁻ᵀ b. A short b solves the leading rows alone. */
  solveTransposed(b: ArrayLike<number>): Float64Array {
    const x = new Float64Array(b);
    for (let i = x.length - 1; i >= 0; i--) {
      const row = this.rows[i];
      const value = (x[i] /= row[i]);
      for (let k = 0; k < i; k++) x[k] -= row[k] * value;
    }
    return x;
  }

  private substitute(x: Float64Array, count: number): void {
    for (let i = 0; i < count; i++) {
      const row = this.rows[i];
      let left = x[i];
      for (let k = 0; k < i; k++) left -= row[k] * x[k];
      x[i] = left / row[i];
    }
  }
}
