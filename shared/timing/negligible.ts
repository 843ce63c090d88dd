import { median } from '../base/numbers';
import { CANNOT_MATTER, warningOf, type WarningCode } from '../base/warning';
import type { Toa } from './toa';

/**
 * The most that each lack can leave in the residuals, once the spin and position are fitted. A clock
 * standard's 30 µs is nearly all a constant, which no fit sees.
 */
const EFFECTS_US: Partial<Record<WarningCode, number>> = {
  ephemeris: 3,
  'gps-clock': 1,
  'clock-standard': 3,
};
/** An effect is lost in errors that are this many times larger. */
const MARGIN = 3;

/** The same warnings, with a word on each that cannot matter at these ToAs' precision. */
export function weighedWarnings(warnings: readonly string[], toas: readonly Toa[]): string[] {
  const errorUs = median(toas.filter(({ excluded }) => !excluded).map((toa) => toa.errorUs));
  return warnings.map((text) => {
    const effectUs = EFFECTS_US[warningOf(text).code] ?? Infinity;
    return errorUs > MARGIN * effectUs ? `${text} ${CANNOT_MATTER}` : text;
  });
}
