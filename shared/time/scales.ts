import { DAY_SECONDS, J2000_MJD, YEAR_DAYS } from './mjd';
import { TDB_TERMS } from './tdb-terms';

/** The time scale of a par file. */
export type TimeScale = 'TDB' | 'TCB';

/** TCB runs faster than TDB by the factor 1 + L (Irwin & Fukushima 1999). */
export const TCB_RATE_EXCESS = 1.55051979176e-8;
const COMMON_EPOCH_MJD = 43144.0003725;
const TDB_OFFSET_SECONDS = 65.564518e-6;

/** TDB − TT at the geocentre, good to about 0.2 µs. */
export function tdbMinusTtSeconds(ttMjd: number): number {
  const millennia = (ttMjd - J2000_MJD) / (1000 * YEAR_DAYS);
  let totalUs = 0;
  for (let power = TDB_TERMS.length - 1; power >= 0; power--) {
    totalUs *= millennia;
    for (const term of TDB_TERMS[power]) {
      totalUs += term[0] * Math.sin(term[1] * millennia + term[2]);
    }
  }
  return totalUs * 1e-6;
}

/** TCB − TT, given TDB − TT at the same place and time. */
export function tcbMinusTtSeconds(ttMjd: number, tdbMinusTt: number): number {
  const drift = TCB_RATE_EXCESS * (ttMjd - COMMON_EPOCH_MJD) * DAY_SECONDS;
  return drift + (1 + TCB_RATE_EXCESS) * (tdbMinusTt + TDB_OFFSET_SECONDS);
}
