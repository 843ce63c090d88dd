// Weighted least squares for a broken line, and the search for where it should break.
import { lastAtOrBelow, mean, tabulate } from '../base/numbers';
import type { DmPoint } from './model';

export interface BrokenLine {
  mjds: number[];
  dms: number[];
  chi2: number;
}

/** Running sums make a fit cost one step for each knot, however many points there are. */
export class KnotFitter {
  private readonly mjds: number[];
  private readonly originMjd: number;
  private readonly originDm: number;
  /** Σw, Σwx, Σwx², Σwy, Σwxy and Σwy² over the points before each index. */
  private readonly sums: Float64Array[];

  /** The points are in time order. */
  constructor(points: readonly DmPoint[]) {
    this.mjds = points.map(({ mjd }) => mjd);
    this.originMjd = mean(this.mjds);
    this.originDm = mean(points.map(({ dm }) => dm));
    this.sums = tabulate(6, () => new Float64Array(points.length + 1));
    points.forEach(({ mjd, dm, error }, i) => {
      const [x, y] = [mjd - this.originMjd, dm - this.originDm];
      [1, x, x * x, y, x * y, y * y].forEach((term, k) => {
        this.sums[k][i + 1] = this.sums[k][i] + term / error ** 2;
      });
    });
  }

  /** The best values at these knots, which rise strictly. The normal equations are tridiagonal. */
  fit(mjds: number[]): BrokenLine {
    const [w, wx, wxx, wy, wxy, wyy] = this.sums;
    const [count, last] = [this.mjds.length, mjds.length - 1];
    const [diagonal, beside, right] = tabulate(3, () => mjds.map(() => 0));
    // A slight pull between neighbours settles a knot that has no points near it.
    const pull = (1e-9 * w[count]) / count;
    let from = lastAtOrBelow(this.mjds, mjds[0]) + 1;
    diagonal[0] = w[from];
    right[0] = wy[from];
    for (let k = 0; k < last; k++) {
      const to = lastAtOrBelow(this.mjds, mjds[k + 1]) + 1;
      const [start, days] = [mjds[k] - this.originMjd, mjds[k + 1] - mjds[k]];
      // Sums of u, which runs from 0 at this knot to 1 at the next.
      const [s, sx, sy] = [w[to] - w[from], wx[to] - wx[from], wy[to] - wy[from]];
      const su = (sx - start * s) / days;
      const suu = (wxx[to] - wxx[from] - start * (2 * sx - start * s)) / days ** 2;
      const suy = (wxy[to] - wxy[from] - start * sy) / days;
      diagonal[k] += s - 2 * su + suu + pull;
      diagonal[k + 1] += suu + pull;
      beside[k] = su - suu - pull;
      right[k] += sy - suy;
      right[k + 1] += suy;
      from = to;
    }
    diagonal[last] += w[count] - w[from];
    right[last] += wy[count] - wy[from];

    let chi2 = wyy[count];
    for (let k = 0; k <= last; k++) {
      if (k > 0) {
        diagonal[k] -= beside[k - 1] ** 2 / diagonal[k - 1];
        right[k] -= (beside[k - 1] * right[k - 1]) / diagonal[k - 1];
      }
      chi2 -= right[k] ** 2 / diagonal[k];
    }
    for (let k = last; k >= 0; k--) {
      right[k] = (right[k] - (k < last ? beside[k] * right[k + 1] : 0)) / diagonal[k];
    }
    return { mjds, dms: right.map((dm) => dm + this.originDm), chi2: Math.max(0, chi2) };
  }

  /** Lines with 2, 3, 4 knots and so on, the outermost being at the first and last points. */
  *placements(): Generator<BrokenLine> {
    const dates = [...new Set(this.mjds)];
    if (dates.length < 2) return;
    let earlier: BrokenLine | null = null;
    let line = this.fit([dates[0], dates[dates.length - 1]]);
    yield line;
    const inner = dates.slice(1, -1);
    const stride = Math.ceil(inner.length / 400);
    const places = tabulate(inner.length, (i) => i).filter((i) => i % stride === 0);
    while (line.mjds.length < dates.length) {
      const kinks = places.map((i) => [inner[i]]);
      // A step needs two knots at once: neither is of much use alone.
      const steps = places.map((i) => [dates[i], dates[i + 1]]);
      const trials: (BrokenLine | null)[] = [
        this.bestWith(line.mjds, kinks),
        earlier && this.bestWith(earlier.mjds, steps),
      ];
      const settled = trials.flatMap((trial) => (trial ? [this.settled(trial)] : []));
      if (settled.length === 0) return;
      [earlier, line] = [line, settled.reduce(better)];
      yield line;
    }
  }

  private bestWith(mjds: number[], additions: number[][]): BrokenLine | null {
    const lines = additions
      .filter((added) => added.every((mjd) => !mjds.includes(mjd)))
      .map((added) => this.fit([...mjds, ...added].sort((a, b) => a - b)));
    return lines.length > 0 ? lines.reduce(better) : null;
  }

  /** Slides each inner knot to its best date between its neighbours, until nothing is gained. */
  private settled(start: BrokenLine): BrokenLine {
    let line = start;
    for (let pass = 0, gain = Infinity; pass < 20 && gain > 0.05; pass++) {
      const { chi2 } = line;
      for (let k = 1; k < line.mjds.length - 1; k++) line = this.slid(line, k);
      gain = chi2 - line.chi2;
    }
    return line;
  }

  private slid(start: BrokenLine, k: number): BrokenLine {
    const [low, high] = [start.mjds[k - 1], start.mjds[k + 1]];
    const pointsUpTo = (mjd: number): number => lastAtOrBelow(this.mjds, mjd);
    // With no point between two knots, the line there would be free to shoot off.
    const isHeld = (mjd: number): boolean =>
      pointsUpTo(low) < pointsUpTo(mjd) && this.mjds[pointsUpTo(mjd - 1e-9) + 1] < high;
    let line = start;
    for (let days = (high - low) / 4; days > 0.01; days /= 2) {
      for (const mjd of [line.mjds[k] - days, line.mjds[k] + days]) {
        if (isHeld(mjd)) line = better(line, this.fit(line.mjds.with(k, mjd)));
      }
    }
    return line;
  }
}

const better = (a: BrokenLine, b: BrokenLine): BrokenLine => (b.chi2 < a.chi2 ? b : a);
