import { lastAtOrBelow } from '../base/numbers';

export const TT_MINUS_TAI_SECONDS = 32.184;

/** The MJDs on which TAI − UTC became 10 s, 11 s and so on (IERS Bulletin C). */
const LEAP_MJDS = [
  41317, 41499, 41683, 42048, 42413, 42778, 43144, 43509, 43874, 44239, 44786, 45151, 45516, 46247,
  47161, 47892, 48257, 48804, 49169, 49534, 50083, 50630, 51179, 53736, 54832, 56109, 57204, 57754,
];

export const LAST_LEAP_MJD = LEAP_MJDS[LEAP_MJDS.length - 1];

/** TAI − UTC. It holds from 1966, before the first pulsar was timed. */
export function taiMinusUtcSeconds(utcMjd: number): number {
  const leaps = lastAtOrBelow(LEAP_MJDS, utcMjd);
  if (leaps >= 0) return 10 + leaps;
  // Until 1972 UTC ran slow against TAI, with one step in February 1968.
  return (utcMjd < 39887 ? 4.31317 : 4.21317) + (utcMjd - 39126) * 0.002592;
}
