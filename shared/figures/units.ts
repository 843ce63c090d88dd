/** A way to show one quantity: divide by `size`, and label it so. */
export interface Unit {
  size: number;
  label: string;
}

const PREFIXES = ['', 'm', 'µ', 'n', 'p'];
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** The multiple of three at or below the value's power of ten. */
const engineeringPower = (value: number): number =>
  value === 0 ? 0 : 3 * Math.floor(Math.log10(Math.abs(value)) / 3);

export function powerOfTen(power: number): string {
  const digits = String(Math.abs(power)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${power < 0 ? '⁻' : ''}${digits}`;
}

/** nHz, µs and the like, for values up to about this size. */
export function prefixedUnit(largest: number, base: 'Hz' | 's'): Unit {
  const step = Math.min(PREFIXES.length - 1, Math.max(0, -engineeringPower(largest) / 3));
  return { size: 1000 ** -step, label: PREFIXES[step] + base };
}

export const fUnit = (largest: number): Unit => prefixedUnit(largest, 'Hz');

export function fdotUnit(largest: number): Unit {
  const power = engineeringPower(largest || 1e-15);
  return { size: 10 ** power, label: `${powerOfTen(power)} Hz/s` };
}

/** A number to a few significant digits, with a true minus sign and no rounding dust. */
export function readable(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits))).replace('-', '−');
}

export function inUnit(value: number, unit: Unit, digits = 3): string {
  const scaled = value / unit.size;
  const times = unit.label.startsWith('10') ? '× ' : '';
  return `${readable(Math.abs(scaled) < 1e-9 ? 0 : scaled, digits)} ${times}${unit.label}`;
}

export function formatHz(value: number, digits = 3): string {
  return inUnit(value, prefixedUnit(Math.max(Math.abs(value), 1e-9), 'Hz'), digits);
}

/** As glitch catalogues give Δf/f. */
export function formatFraction(value: number): string {
  return `${readable(value * 1e9)} × ${powerOfTen(-9)}`;
}

export function formatLnK(lnK: number): string {
  return lnK.toFixed(Math.abs(lnK) < 1000 ? 1 : 0).replace('-', '−');
}
