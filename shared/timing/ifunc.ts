// IFUNC: timing noise as offsets at listed dates, between which tempo2 interpolates.
import { InputError } from '../base/input-error';
import { lastAtOrBelow, sum } from '../base/numbers';
import { numberOn, type ParFile } from '../formats/par';
import { offsetSeconds, type ClockTable } from '../time/clock-table';
import { toDays } from '../time/mjd';
import type { Toa } from './toa';

/** In the order of SIFUNC's values. */
const INTERPOLATIONS = ['steps', 'sinc', 'linear'] as const;

export interface Ifunc extends ClockTable {
  interpolation: (typeof INTERPOLATIONS)[number];
}

/** As in tempo2, the terms count only with a SIFUNC line. */
export function readIfunc(par: ParFile): Ifunc | null {
  const choice = par.line('SIFUNC');
  const lines = choice ? par.indices('IFUNC').flatMap((n) => par.line(`IFUNC${n}`) ?? []) : [];
  if (!choice || lines.length === 0) return null;
  const interpolation = INTERPOLATIONS[numberOn(choice)];
  if (!interpolation) throw new InputError('SIFUNC must be 0, 1 or 2', choice.place);
  if (interpolation === 'sinc' && lines.length < 2) {
    throw new InputError('SIFUNC 1 needs two IFUNC terms or more', choice.place);
  }
  const mjds = lines.map((line) => numberOn(line, 0));
  const early = lines.find((_, i) => mjds[i] <= mjds[i - 1]);
  if (early) throw new InputError(`${early.key} must be later than the term before`, early.place);
  return { interpolation, mjds, seconds: lines.map((line) => numberOn(line, 1)) };
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** tempo2 looks up the sinc at the pulsar's date, and the other two at the site's. */
export function ifuncSeconds(ifunc: Ifunc, toa: Toa): number {
  const { interpolation, mjds, seconds } = ifunc;
  if (interpolation === 'linear') return offsetSeconds(ifunc, toDays(toa.mjd));
  if (interpolation === 'steps') return seconds[Math.max(0, lastAtOrBelow(mjds, toDays(toa.mjd)))];
  const [mjd, radiansPerDay] = [toDays(toa.bat), Math.PI / (mjds[1] - mjds[0])];
  return sum(seconds.map((value, k) => value * sinc(radiansPerDay * (mjd - mjds[k]))));
}
