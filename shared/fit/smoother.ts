// What a fit says at each point, with all its columns and resets left free.
import { tabulate } from '../base/numbers';
import { accumulate, dot } from './arrays';
import { Cholesky } from './cholesky';
import { Filter, INFORMATION, informationAt, scoreAt, SCORES } from './filter';
import type { Gls, Part } from './gls';
import type { Problem } from './problem';
import { inner, times, type Covariance, type State, type Walks } from './state';

/** The derivative of the log evidence by a log variance is (χ² − freedom) / 2. */
export interface Tally {
  chi2: number;
  freedom: number;
}

/**
 * The likelihood of a further step x in the state at a point is exp(r·x − x·N·x/2), and that of a
 * displacement d of the point alone is exp(u d − D d²/2).
 */
export class Smoother {
  private readonly scores: Float64Array;
  private readonly information: Float64Array;

  constructor(gls: Gls) {
    const count = gls.problem.values.length;
    this.scores = new Float64Array(SCORES * count);
    this.information = new Float64Array(INFORMATION * count);
    const own = new Float64Array(SCORES * count);
    const spreads = gls.problem.columns.map((_, j) => gls.spreadOf(j));
    for (const part of gls.parts) {
      const { filter, first, end, basis } = part.segment;
      const information = this.information.subarray(INFORMATION * first, INFORMATION * end);
      filter.scores(part.residuals, this.scores.subarray(SCORES * first));
      filter.information(information);
      const columns = part.columns.map(({ rest }) => rest);
      for (const direction of [
        ...basis.map(({ rest }) => rest),
        ...mixed(part, spreads, columns),
      ]) {
        filter.scores(direction, own);
        takeOut(information, own);
      }
    }
  }

  r(point: number): State {
    return scoreAt(this.scores, point);
  }

  n(point: number): Covariance {
    return informationAt(this.information, point);
  }

  u(point: number): number {
    return this.scores[SCORES * point + 3];
  }

  d(point: number): number {
    return this.information[INFORMATION * point + 6];
  }

  /** For each walk at σ = 1, the sums of r·Q·r and of tr(Q N) over the gaps, with Q as in `predict`. */
  walkTallies({ seconds, resets }: Problem): Record<keyof Walks, Tally> {
    const { scores, information: n } = this;
    const [f, fdot] = tabulate(2, () => ({ chi2: 0, freedom: 0 }));
    for (let i = 1, next = 1; i < seconds.length; i++) {
      if (i === resets[next]) {
        next++;
        continue;
      }
      const z = seconds[i] - seconds[i - 1];
      const z2 = z * z;
      const a = scores[SCORES * i] * z;
      const b = scores[SCORES * i + 1];
      const c = scores[SCORES * i + 2];
      const at = INFORMATION * i;
      f.chi2 += z * ((a * a) / 3 + a * b + b * b);
      f.freedom += z * ((z2 * n[at]) / 3 + z * n[at + 1] + n[at + 3]);
      fdot.chi2 +=
        z * (z2 * ((a * a) / 20 + (a * b) / 4 + (b * b) / 3) + z * c * (a / 3 + b) + c * c);
      fdot.freedom +=
        z * z2 * ((z2 * n[at]) / 20 + (z * n[at + 1]) / 4 + (n[at + 2] + n[at + 3]) / 3) +
        z * (z * n[at + 4] + n[at + 5]);
    }
    return { f, fdot };
  }
}

/** Takes from N and D what the fit of one more direction would absorb. */
function takeOut(information: Float64Array, scores: Float64Array): void {
  for (let at = 0, from = 0; at < information.length; at += INFORMATION, from += SCORES) {
    const a = scores[from];
    const b = scores[from + 1];
    const c = scores[from + 2];
    information[at] -= a * a;
    information[at + 1] -= a * b;
    information[at + 2] -= a * c;
    information[at + 3] -= b * b;
    information[at + 4] -= b * c;
    information[at + 5] -= c * c;
    information[at + 6] -= scores[from + 3] * scores[from + 3];
  }
}

/** Sums of vectors, one for each of a part's columns, whose amounts are independent with unit variance. */
function mixed(
  { columns }: Part,
  spreads: Float64Array[],
  vectors: Float64Array[],
): Float64Array[] {
  const covariance = columns.map((a, i) =>
    tabulate(i + 1, (k) => dot(spreads[a.index], spreads[columns[k].index])),
  );
  const { rows } = new Cholesky(covariance);
  return rows.flatMap((row, k) => {
    if (row[k] === Infinity) return [];
    const total = new Float64Array(vectors[k].length);
    for (let i = k; i < rows.length; i++) accumulate(total, vectors[i], rows[i][k]);
    return [total];
  });
}

/** The first two derivatives at each point, side by side. */
export interface Slopes {
  values: Float64Array;
  variances: Float64Array;
}

/**
 * The slope and the curvature of the smoothed values, with their variances. `slopesOf` gives those of
 * a column that is part of the signal, and zeros for one that is not.
 */
export function smoothedSlopes(
  gls: Gls,
  slopesOf: (column: number, point: number) => [number, number],
): Slopes {
  const { seconds, values, variances, walks, columns } = gls.problem;
  const result = {
    values: new Float64Array(2 * values.length),
    variances: new Float64Array(2 * values.length),
  };
  const spreads = columns.map((_, j) => gls.spreadOf(j));
  for (const part of gls.parts) {
    const { segment } = part;
    const { first, end } = segment;
    const count = end - first;
    const rows: State[] = [];
    const filter = new Filter(
      seconds.subarray(first, end),
      variances.subarray(first, end),
      walks,
      seconds[end - 1],
      (p) => rows.push([p.p01, p.p11, p.p12], [p.p02, p.p12, p.p22]),
    );
    const scores = new Float64Array(SCORES * count);
    /** x̂ = a + P r, for values whose state starts as given. */
    const smoothed = (own: Float64Array, start: State): Float64Array => {
      const slopes = new Float64Array(2 * count);
      filter.whiten(own, start, slopes);
      filter.scores(own, scores);
      return slopes.map((value, k) => value + inner(rows[k], scoreAt(scores, k >> 1)));
    };

    const mean = smoothed(segment.valuesOf({ first: 0, values }), part.data.start);
    const missed = part.columns.map(({ index, start }) => {
      const seen = smoothed(segment.valuesOf(columns[index]), start);
      return seen.map((value, k) => slopesOf(index, first + (k >> 1))[k & 1] - value);
    });
    part.columns.forEach(({ index }, j) => accumulate(mean, missed[j], gls.coefficients[index]));
    result.values.set(mean, 2 * first);

    const information = new Float64Array(INFORMATION * count);
    filter.information(information);
    const directions = [
      ...segment.basis.map(({ start }) => smoothed(new Float64Array(count), start)),
      ...mixed(part, spreads, missed),
    ];
    rows.forEach((row, k) => {
      const walk = row[1 + (k & 1)] - inner(row, times(informationAt(information, k >> 1), row));
      result.variances[2 * first + k] = directions.reduce(
        (total, one) => total + one[k] ** 2,
        Math.max(0, walk),
      );
    });
  }
  return result;
}
