import * as dd from '../base/double-double';
import { InputError } from '../base/input-error';
import { taylor, taylorTerm } from '../base/numbers';
import { exactNumberOn, mjdOn, numberOn, type ParFile } from '../formats/par';
import { exactSecondsBetween, secondsBetween, type Mjd } from '../time/mjd';
import type { Parameter } from './parameter';

/** The secular spin: F0, F1, F2 and so on at PEPOCH, in Hz, Hz/s, Hz/s². */
export interface Spin {
  epoch: Mjd;
  series: dd.DoubleDouble[];
}

const EXACT_ZERO: dd.DoubleDouble = [0, 0];

function seriesFromPeriod(par: ParFile): dd.DoubleDouble[] {
  const f0 = dd.divide([1, 0], exactNumberOn(par.required('P0', 'the spin needs it')));
  const p1 = par.number('P1') ?? 0;
  // tempo wrote P1 in units of 1e-15; no pulsar's true value comes near this size.
  const pdot = Math.abs(p1) > 1e-7 ? p1 * 1e-15 : p1;
  return [f0, [-pdot * f0[0] ** 2, 0]];
}

export function readSpin(par: ParFile): Spin {
  const byPeriod = !par.has('F0') && par.has('P0');
  const first = byPeriod ? 'P0' : 'F0';
  const firstLine = par.required(first, 'a par file needs the spin frequency');
  if (!(numberOn(firstLine) > 0)) {
    throw new InputError(`${first} must be above zero`, firstLine.place);
  }
  const series = byPeriod ? seriesFromPeriod(par) : [];
  const f0Hz = byPeriod ? series[0][0] : numberOn(firstLine);
  if (!(f0Hz >= 1e-6 && f0Hz <= 1e5)) {
    throw new InputError(
      `${first} gives a spin of ${f0Hz} Hz, which no pulsar has`,
      firstLine.place,
    );
  }
  for (const order of par.indices('F')) {
    const line = par.line(`F${order}`);
    if (line) series[order] = exactNumberOn(line);
  }
  return {
    epoch: mjdOn(par.required('PEPOCH', 'a par file needs the epoch of its spin')),
    series: Array.from(series, (term) => term ?? EXACT_ZERO),
  };
}

/** Turns since the epoch. Only F0 needs two parts: in doubles the rest is good to a nanosecond. */
export function spinTurns({ epoch, series }: Spin, time: Mjd): dd.DoubleDouble {
  const seconds = exactSecondsBetween(epoch, time);
  let meanChangeHz = 0;
  for (let k = series.length - 1; k > 0; k--) {
    meanChangeHz = ((series[k][0] + meanChangeHz) * seconds[0]) / (k + 1);
  }
  return dd.multiply(dd.add(series[0], [meanChangeHz, 0]), seconds);
}

/** The frequency at a time, or its derivative of the given order. */
export function spinFrequencyHz({ epoch, series }: Spin, time: Mjd, order = 0): number {
  const terms = series.slice(order).map(([high]) => high);
  return taylor(terms, secondsBetween(epoch, time));
}

/** The spin with these amounts added to F0, F1 and so on. */
export function adjustedSpin(spin: Spin, changes: readonly number[]): Spin {
  const length = Math.max(spin.series.length, changes.length);
  return {
    epoch: spin.epoch,
    series: Array.from({ length }, (_, k) =>
      dd.add(spin.series[k] ?? EXACT_ZERO, [changes[k] ?? 0, 0]),
    ),
  };
}

/** Hz, Hz/s, Hz/s^2 and so on. */
export const spinUnit = (order: number): string => ['Hz', 'Hz/s'][order] ?? `Hz/s^${order}`;

export function spinParameters({ epoch, series }: Spin): Parameter[] {
  return series.map((_, order) => ({
    name: `F${order}`,
    unit: spinUnit(order),
    derivative: ({ pulsarTime }) =>
      taylorTerm(secondsBetween(epoch, pulsarTime), order + 1) / series[0][0],
  }));
}
