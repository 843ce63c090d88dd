/** L of a positive definite matrix L Lᵀ. ml-matrix's is ten times slower, and a fit needs hundreds. */
export class Cholesky {
  /** ln det L, or NaN if the matrix is not positive definite. */
  readonly lnDeterminant: number;
  private readonly rows: Float64Array[] = [];

  /** Takes the rows of the lower triangle, and what to add to the diagonal. */
  constructor(lower: readonly Float64Array[], diagonal: ArrayLike<number>) {
    const { rows } = this;
    const store = new Float64Array((lower.length * (lower.length + 1)) / 2);
    let lnDeterminant = 0;
    lower.forEach((given, i) => {
      const row = store.subarray((i * (i + 1)) / 2, ((i + 1) * (i + 2)) / 2);
      row.set(given);
      this.substitute(row, i);
      let left = given[i] + diagonal[i];
      for (let k = 0; k < i; k++) left -= row[k] * row[k];
      row[i] = Math.sqrt(left);
      lnDeterminant += Math.log(row[i]);
      rows.push(row);
    });
    this.lnDeterminant = lnDeterminant;
  }

  /** L⁻¹ b. */
  solve(b: ArrayLike<number>): Float64Array {
    const x = new Float64Array(b);
    this.substitute(x, x.length);
    return x;
  }

  /** L⁻ᵀ b. */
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
