import { accumulate } from './arrays';
import { Filter, informationAt } from './filter';
import type { Gls } from './gls';
import type { Column } from './problem';
import { mixturesOf } from './smoother';
import { inner, times, type State } from './state';
import { INFORMATION, SCORES } from './terms';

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
      for (let k = 0; k < slopes.length; k++) {
        const at = SCORES * (k >> 1);
        slopes[k] +=
          rows[k][0] * scores[at] + rows[k][1] * scores[at + 1] + rows[k][2] * scores[at + 2];
      }
      return slopes;
    };
    const valuesOf = (column: Column): Float64Array => {
      const own = new Float64Array(count);
      segment.copyColumn(column, own);
      return own;
    };

    const mean = smoothed(valuesOf({ first: 0, values }), segment.data.start);
    const missed = part.columns.map(({ index, start }) => {
      const seen = smoothed(valuesOf(columns[index]), start);
      for (let i = 0; i < count; i++) {
        const own = slopesOf(index, first + i);
        seen[2 * i] = own[0] - seen[2 * i];
        seen[2 * i + 1] = own[1] - seen[2 * i + 1];
      }
      return seen;
    });
    part.columns.forEach(({ index }, j) => accumulate(mean, missed[j], gls.coefficients[index]));
    result.values.set(mean, 2 * first);

    const information = new Float64Array(INFORMATION * count);
    filter.information(information);
    const directions = [
      ...segment.basis.map(({ start }) => smoothed(new Float64Array(count), start)),
      ...mixturesOf(gls, part).map((weights) => {
        const total = new Float64Array(2 * count);
        weights.forEach((weight, j) => accumulate(total, missed[j], weight));
        return total;
      }),
    ];
    rows.forEach((row, k) => {
      const walk = row[1 + (k & 1)] - inner(row, times(informationAt(information, k >> 1), row));
      let variance = Math.max(0, walk);
      for (let j = 0; j < directions.length; j++) variance += directions[j][k] * directions[j][k];
      result.variances[2 * first + k] = variance;
    });
  }
  return result;
}
