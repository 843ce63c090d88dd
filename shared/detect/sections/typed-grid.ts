import { InputError } from '../../base/input-error';
import type { Axis, HmmIni } from '../../formats/ini';
import type { Grid } from '../../hmm/model';
import type { SetUp } from '../set-up';

// Set-ups from a grid that a person has chosen.

export type SteppedRange = [min: number, max: number, step: number];

export function gridOf(f: Axis, fdot: Axis): Grid {
  return {
    fMin: f.min,
    fStep: f.step,
    fCount: f.count,
    fdotMin: fdot.min,
    fdotStep: fdot.step,
    fdotCount: fdot.count,
  };
}

/** The grid over these ranges. It may reach a little past their tops, as ḟ needs an odd count. */
export function gridOver(
  [fMin, fMax, fStep]: SteppedRange,
  [fdotMin, fdotMax, fdotStep]: SteppedRange,
): Grid {
  if (fMax < fMin || fdotMax < fdotMin) {
    throw new InputError('a range must not end below its start');
  }
  if (!(fStep > 0 && fdotStep > 0)) throw new InputError('a step must be above zero');
  // The small allowance keeps rounding error from adding a step.
  const count = (span: number, step: number): number => Math.ceil(span / step - 1e-3) + 1;
  const rows = count(fdotMax - fdotMin, fdotStep);
  const fdotCount = rows % 2 === 1 ? rows : rows + 1;
  return { fMin, fStep, fCount: count(fMax - fMin, fStep), fdotMin, fdotStep, fdotCount };
}

export function setUpFromIni(ini: HmmIni): SetUp {
  return {
    fromMjd: ini.mjdMin,
    toMjd: ini.mjdMax,
    grid: gridOf(ini.f, ini.fdot),
    sigma: ini.sigma,
    minToaGapDays: ini.minToaGapDays ?? 0,
  };
}
