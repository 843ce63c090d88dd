import { toDecimal } from '../base/double-double';
import { formatMjd } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import type { SpinFit } from '../timing/spin-fit';
import type { Toa } from '../timing/toa';
import type * as Json from './json';

export interface ToasOutcome {
  pulsar: Pulsar;
  /** Those in the range that was asked for. */
  toas: Toa[];
  fit: SpinFit | null;
}

function toaJson(toa: Toa): Json.Toa {
  return {
    mjd: formatMjd(toa.mjd),
    freqMhz: toa.freqMhz,
    errorUs: toa.errorUs,
    writtenErrorUs: toa.writtenErrorUs,
    site: toa.site,
    bat: formatMjd(toa.bat),
    binarySeconds: toa.binarySeconds,
    jumpSeconds: toa.jumpSeconds,
    residualSeconds: toa.residualSeconds,
    pulseNumber: toa.pulseNumber,
    excluded: toa.excluded,
  };
}

/** F0 needs more digits than a double has, so all three are text. */
export function spinValue({ spin }: SpinFit, order: number): string {
  return order === 0 ? toDecimal(spin.series[0], 19) : spin.series[order][0].toExponential(14);
}

export const weightedRmsUs = (fit: SpinFit): number =>
  (1e6 * fit.weightedRmsTurns) / fit.spin.series[0][0];

function fitJson(fit: SpinFit): Json.SpinFit {
  const [F0, F1, F2] = fit.errors.map((uncertainty, order) => ({
    value: spinValue(fit, order),
    uncertainty,
    formalUncertainty: fit.formalErrors[order],
  }));
  return {
    pepoch: formatMjd(fit.spin.epoch),
    F0,
    F1,
    F2,
    chi2: fit.chi2,
    degreesOfFreedom: fit.degreesOfFreedom,
    weightedRmsUs: weightedRmsUs(fit),
  };
}

export function toasJson({ pulsar, toas, fit }: ToasOutcome): Json.ToasResult {
  const { name, warnings, model, ephemeris } = pulsar;
  return {
    pulsar: name,
    warnings,
    timeScale: model.conventions.timeScale,
    ephemeris,
    toas: toas.map(toaJson),
    fit: fit ? fitJson(fit) : undefined,
  };
}

/** The same as text, in pieces: for a million ToAs it is a quarter of a gigabyte. */
export function* toasJsonPieces(outcome: ToasOutcome): Generator<string> {
  // Within a JSON string the quotes would be escaped, so this is the key itself.
  const [head, tail] = JSON.stringify(toasJson({ ...outcome, toas: [] })).split('"toas":[');
  yield `${head}"toas":[`;
  for (const [i, toa] of outcome.toas.entries()) {
    yield `${i > 0 ? ',' : ''}${JSON.stringify(toaJson(toa))}`;
  }
  yield `${tail}\n`;
}
