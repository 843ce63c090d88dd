// Fitted parameters for reading. The JSON and the par files keep every digit.
import { fromDecimal, subtract, toDecimal, type DoubleDouble } from '../base/double-double';
import { clamp } from '../base/numbers';
import type { Parameters } from './json';

type Fitted = Parameters[string];

const isAngle = (text: string): boolean => text.includes(':');
const powerOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** In the unit of its uncertainty: seconds, for a sexagesimal angle. */
function numberIn(text: string): DoubleDouble {
  if (!isAngle(text)) return fromDecimal(text.replace(/d/i, 'e'));
  const fields = text.replace('-', '').split(':');
  const seconds = fields.reduce((total, field, k) => total + Number(field) * 60 ** (2 - k), 0);
  return [text.startsWith('-') ? -seconds : seconds, 0];
}

/** Rounding may carry into the minutes and beyond. */
function roundedAngle(text: string, decimals: number): string {
  const seconds = Number(Math.abs(numberIn(text)[0]).toFixed(decimals));
  const fields = [seconds / 3600, (seconds / 60) % 60].map((field) =>
    String(Math.floor(field)).padStart(2, '0'),
  );
  const rest = (seconds % 60).toFixed(decimals).padStart(decimals + 3, '0');
  return `${/^[+-]?/.exec(text)?.[0]}${fields.join(':')}:${rest}`;
}

/** As papers give it: 61.485476554373(18) has an uncertainty of 18 in its last two digits. */
export function valueWithUncertainty({ value, uncertainty }: Fitted): string {
  if (!uncertainty) return value;
  const error = Number(uncertainty.toPrecision(2));
  const [number, lastPower] = [numberIn(value), powerOf(error) - 1];
  const digits = (decimals: number, power = 0): string =>
    `(${Math.round(error * 10 ** (decimals - power))})`;
  if (isAngle(value)) {
    const decimals = clamp(-lastPower, 1, 9);
    return roundedAngle(value, decimals) + digits(decimals);
  }
  if (Math.max(Math.abs(number[0]), error) < 1e-3) {
    const power = powerOf(Math.max(Math.abs(number[0]), error / 10));
    const decimals = Math.min(15, power - lastPower);
    return `${(number[0] / 10 ** power).toFixed(decimals)}${digits(decimals, power)}e${power}`;
  }
  const decimals = clamp(-lastPower, 0, 20);
  return (decimals > 0 ? toDecimal(number, decimals) : number[0].toFixed(0)) + digits(decimals);
}

/** How far a fit has moved a parameter, in its new uncertainties. Null if it had no value before. */
export function changeInSigmas({ value, uncertainty }: Fitted, old?: Fitted): number | null {
  if (!old || !uncertainty || isAngle(value) !== isAngle(old.value)) return null;
  return subtract(numberIn(value), numberIn(old.value))[0] / uncertainty;
}
