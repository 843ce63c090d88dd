import type { Interval } from '../base/interval';
import { clamp } from '../base/numbers';
import type { Measurement } from '../solution/measurement';
import { fUnit, type Unit } from './units';

/** A value and its distances to the interval's ends, as text with the same decimals. */
interface RoundedInterval {
  value: string;
  plus: string;
  /** Null where it is near enough to `plus` for one ± to serve. */
  minus: string | null;
}

export function scaledInterval({ value, low, high }: Interval, factor: number): Interval {
  const [a, b] = [low * factor, high * factor];
  return { value: value * factor, low: Math.min(a, b), high: Math.max(a, b) };
}

/** Two significant digits in the smaller side, and the value to match. */
export function roundedInterval({ value, low, high }: Interval): RoundedInterval {
  const [below, above] = [value - low, high - value];
  const wider = Math.max(below, above);
  // What the user has pinned has no width to round by.
  if (wider < 1e-14 * Math.abs(value)) {
    return { value: String(Number(value.toPrecision(12))), plus: '0', minus: null };
  }
  // A median at the very edge of its interval must not ask for endless digits.
  const scale = Math.max(Math.min(below, above), wider / 10) || 1;
  const decimals = 1 - Math.floor(Math.log10(Number(scale.toPrecision(2))));
  const text = (x: number): string => {
    const rounded = Math.round(x * 10 ** decimals) / 10 ** decimals;
    return (rounded || 0).toFixed(clamp(decimals, 0, 100));
  };
  const isEven = Math.abs(above - below) <= 0.15 * wider;
  return isEven
    ? { value: text(value), plus: text((above + below) / 2), minus: null }
    : { value: text(value), plus: text(above), minus: text(below) };
}

/** "9.24 ± 0.80 nHz", or "17.5 +3.1 −2.2" where the interval is lopsided. */
export function formatInterval(interval: Interval, unit: Unit = { size: 1, label: '' }): string {
  const { value, plus, minus } = roundedInterval(scaledInterval(interval, 1 / unit.size));
  const numbers = `${value.replace('-', '−')} ${minus === null ? `± ${plus}` : `+${plus} −${minus}`}`;
  return unit.label.startsWith('10')
    ? `(${numbers}) × ${unit.label}`
    : `${numbers} ${unit.label}`.trim();
}

export const formatEpoch = ({ epochMjd, epochInterval }: Measurement): string =>
  formatInterval({ value: epochMjd, ...epochInterval });

/** A step in f, in the unit that suits it. */
export const formatSize = (size: Interval): string =>
  formatInterval(size, fUnit(Math.abs(size.value)));
