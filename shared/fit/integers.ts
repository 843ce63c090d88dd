// Integer least squares, as satellite navigation has it for the carrier phase. Values are known only up to
// whole numbers, but for the first few. The likeliest are kept from one point to the next.
import { logSum } from '../base/log-space';
import { LN_ROOT_TWO_PI } from '../base/gaussian';
import { Cholesky } from './cholesky';

const KEPT = 24;
const SIGMAS = 3.5;
const DEPTH_NATS = 15;

export interface Count {
  /** The whole numbers to add to the values after the sure ones. */
  shifts: number[];
  /** Summed over all that were kept. */
  lnEvidence: number;
}

interface Branch {
  /** The branch of the value before. */
  parent: Branch | null;
  shift: number;
  innovation: number;
  lnWeight: number;
}

function shiftsOf(branch: Branch): number[] {
  const shifts: number[] = [];
  for (let own = branch; own.parent; own = own.parent) shifts.push(own.shift);
  return shifts.reverse();
}

/**
 * The best count with none of the unsure values, with the first, the first two, and so on. The values
 * have zero mean, and `covariance` is the lower triangle of theirs.
 */
export function countsOf(
  values: readonly number[],
  covariance: readonly ArrayLike<number>[],
  sure: number,
  kept = KEPT,
): Count[] {
  const factor = new Cholesky(covariance);
  const known = factor.solve(values.slice(0, sure));
  const lnDensity = (innovation: number, i: number): number =>
    -(innovation ** 2) / 2 - Math.log(factor.rows[i][i]) - LN_ROOT_TWO_PI;
  const lnWeight = known.reduce((total, innovation, i) => total + lnDensity(innovation, i), 0);
  let branches: Branch[] = [{ parent: null, shift: 0, innovation: 0, lnWeight }];
  const counts: Count[] = [{ shifts: [], lnEvidence: lnWeight }];
  for (let i = sure; i < values.length && factor.rows[i][i] < kept; i++) {
    const row = factor.rows[i];
    const common = known.reduce((total, innovation, k) => total + row[k] * innovation, -values[i]);
    const reach = Math.max(0.5, SIGMAS * row[i]);
    const next: Branch[] = [];
    const lnPeak = lnDensity(0, i);
    for (const parent of branches) {
      let wanted = common;
      for (let own = parent, k = i - 1; own.parent; own = own.parent) {
        wanted += row[k--] * own.innovation;
      }
      for (let shift = Math.ceil(wanted - reach); shift <= wanted + reach; shift++) {
        const innovation = (shift - wanted) / row[i];
        const own = parent.lnWeight + lnPeak - (innovation * innovation) / 2;
        next.push({ parent, shift, innovation, lnWeight: own });
      }
    }
    if (next.length === 0) break;
    next.sort((a, b) => b.lnWeight - a.lnWeight);
    branches = next.slice(0, kept).filter((one) => one.lnWeight > next[0].lnWeight - DEPTH_NATS);
    counts.push({ shifts: shiftsOf(next[0]), lnEvidence: logSum(next.map((one) => one.lnWeight)) });
  }
  return counts;
}
