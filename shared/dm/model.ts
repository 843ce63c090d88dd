import { clamp, lastAtOrBelow, taylor } from '../base/numbers';
import { YEAR_DAYS } from '../time/mjd';

/** DM in pc/cm³ against time. It takes the place of the par file's DM, its derivatives and DMX. */
export type DmModel =
  /** A Taylor series by the year, as DM, DM1 and DM2 are: one term is constant, two are linear. */
  | { form: 'polynomial'; epochMjd: number; series: number[] }
  /** Straight between two or more knots in time order, and level beyond the outermost. */
  | { form: 'piecewise'; knots: { mjd: number; dm: number }[] };

export function dmAt(model: DmModel, mjd: number): number {
  if (model.form === 'polynomial') return taylor(model.series, (mjd - model.epochMjd) / YEAR_DAYS);
  const { knots } = model;
  const mjds = knots.map((knot) => knot.mjd);
  const index = clamp(lastAtOrBelow(mjds, mjd), 0, knots.length - 2);
  const [from, to] = [knots[index], knots[index + 1]];
  return from.dm + (to.dm - from.dm) * clamp((mjd - from.mjd) / (to.mjd - from.mjd || 1), 0, 1);
}

/** One observation's DM, from ToAs in two or more bands. */
export interface DmPoint {
  mjd: number;
  dm: number;
  error: number;
}
