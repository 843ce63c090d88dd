import { logAdd } from '../base/log-space';
import type { Gap, Grid } from './model';
import { drift, type Wander } from './wander';

// A jump takes (k, i) to column i + D of every row, for −N ≤ D < N, with weight
//   G(k, D) ∝ Σ q(b, a) [ drift(k + b) − 2h ≤ D − a < N ].

/** The rows k + b that a jump passes through: up to K − 1 either side of the middle row. */
export function jumpRows({ fdotCount }: Grid): [first: number, last: number] {
  const beyond = (fdotCount - 1) / 2;
  return [-beyond, fdotCount - 1 + beyond];
}

/** Calls back with each term of G(row, ·): its weight ln q and the range of D that it covers. */
function forEachTerm(
  grid: Grid,
  gap: Gap,
  { halfWidth: h, halfHeight, lnQ }: Wander,
  row: number,
  visit: (lnWeight: number, leastD: number, mostD: number) => void,
): void {
  const [first, last] = jumpRows(grid);
  const n = grid.fCount;
  for (let b = Math.max(-halfHeight, first - row); b <= Math.min(halfHeight, last - row); b++) {
    const shift = drift(grid, gap, row + b) - 2 * h;
    for (let a = -h; a <= h; a++) {
      const [leastD, mostD] = [Math.max(-n, shift + a), Math.min(n - 1, n - 1 + a)];
      if (leastD <= mostD) visit(lnQ[a + h][b + halfHeight], leastD, mostD);
    }
  }
}

/** The logarithm of the sum over all k and D, by which G is divided. */
export function lnJumpTotal(grid: Grid, gap: Gap, wander: Wander): number {
  let total = -Infinity;
  for (let row = 0; row < grid.fdotCount; row++) {
    forEachTerm(grid, gap, wander, row, (lnWeight, leastD, mostD) => {
      total = logAdd(total, lnWeight + Math.log(mostD - leastD + 1));
    });
  }
  // Where every row drifts further than the grid is wide there is no jump to make.
  return total === -Infinity ? Infinity : total;
}

/** ln G(row, D) at index D + N, not yet divided by the total. */
export function lnJumpWeights(grid: Grid, gap: Gap, wander: Wander, row: number): Float64Array {
  const n = grid.fCount;
  const weights = new Float64Array(2 * n).fill(-Infinity);
  // Every term that starts by this D reaches it, so up to here G is a running sum.
  const plateauEnd = n - 1 - wander.halfWidth;
  const ending = new Float64Array(2 * n).fill(-Infinity);
  const late = new Float64Array(2 * n).fill(-Infinity);
  forEachTerm(grid, gap, wander, row, (lnWeight, leastD, mostD) => {
    if (leastD <= plateauEnd) {
      weights[leastD + n] = logAdd(weights[leastD + n], lnWeight);
      ending[mostD + n] = logAdd(ending[mostD + n], lnWeight);
    } else for (let d = leastD; d <= mostD; d++) late[d + n] = logAdd(late[d + n], lnWeight);
  });
  for (let i = 1; i <= plateauEnd + n; i++) weights[i] = logAdd(weights[i], weights[i - 1]);
  for (let i = 2 * n - 1, running = -Infinity; i > plateauEnd + n; i--) {
    running = logAdd(running, ending[i]);
    weights[i] = logAdd(running, late[i]);
  }
  return weights;
}
