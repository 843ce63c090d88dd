import { copyOf, zeros } from './arrays';

/**
 * L of a positive definite matrix L Lᵀ. Unlike ml-matrix's it goes on past a row that depends on
 * those before it, which it leaves out. It is ten times faster too, and a search needs thousands.
 */
export class Cholesky {
  /** ln det L, over the rows that are kept. */
  readonly lnDeterminant: number = 0;
  /** The rows that were left out. They solve to zero. */
  readonly dropped: number[] = [];
  readonly rows: number[][] = [];

  /** Takes the rows of the lower triangle, and for each the pivot² at or below which it is left out. */
  constructor(lower: readonly ArrayLike<number>[], leastPivot?: (row: number) => number) {
    const { rows } = this;
    for (let i = 0; i < lower.length; i++) {
      const row = copyOf(lower[i], i + 1);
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
  solve(b: ArrayLike<number>): number[] {
    const x = copyOf(b, b.length);
    this.substitute(x, x.length);
    return x;
  }

  /** One column of L⁻¹. */
  inverseColumn(column: number): number[] {
    const x = zeros(this.rows.length);
    x[column] = 1;
    this.substitute(x, x.length);
    return x;
  }

  /** The columns of L, but for those that were left out. */
  keptColumns(): number[][] {
    const { rows } = this;
    const columns: number[][] = [];
    for (let k = 0; k < rows.length; k++) {
      if (rows[k][k] === Infinity) continue;
      const column = zeros(rows.length);
      for (let i = k; i < rows.length; i++) column[i] = rows[i][k];
      columns.push(column);
    }
    return columns;
  }

  /** L⁻ᵀ b. A short b solves the leading rows alone. */
  solveTransposed(b: ArrayLike<number>): number[] {
    const x = copyOf(b, b.length);
    for (let i = x.length - 1; i >= 0; i--) {
      const row = this.rows[i];
      const value = (x[i] /= row[i]);
      for (let k = 0; k < i; k++) x[k] -= row[k] * value;
    }
    return x;
  }

  private substitute(x: number[], count: number): void {
    // A late glitch has nothing to do with the early ones' columns.
    let first = 0;
    while (first < count && x[first] === 0) first++;
    for (let i = first; i < count; i++) {
      const row = this.rows[i];
      let left = x[i];
      for (let k = first; k < i; k++) left -= row[k] * x[k];
      x[i] = left / row[i];
    }
  }
}
