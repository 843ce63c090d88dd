// tempo and PINT take dispersion off a ToA that is given at the barycentre, and tempo2 does not.
import { extent } from '../base/numbers';
import type { ParFile } from '../formats/par';
import { addSeconds, type Mjd } from '../time/mjd';
import { interstellarDm, secondsPerDm } from './dispersion';
import type { TimingModel } from './model';
import type { Toa } from './toa';

type Given = Pick<Toa, 'mjd' | 'freqMhz' | 'flags'>;

const NOTICEABLE_SECONDS = 1e-6;

const delaySeconds = ({ dispersion }: TimingModel, toa: Given): number =>
  toa.freqMhz === 0 ? 0 : interstellarDm(dispersion, toa) * secondsPerDm(toa.freqMhz);

export function barycentricArrival(
  model: TimingModel,
  toa: Given,
): { bat: Mjd; freqMhz: number; geometry: null } {
  return model.conventions.dispersedAtBarycentre
    ? { bat: addSeconds(toa.mjd, -delaySeconds(model, toa)), freqMhz: toa.freqMhz, geometry: null }
    : { bat: toa.mjd, freqMhz: 0, geometry: null };
}

/** Says which was done, unless the delay is the same for all ToAs and only moves the zero of phase. */
export function warnOfDispersion(
  par: ParFile,
  model: TimingModel,
  barycentric: readonly Given[],
  areAll: boolean,
): void {
  if (barycentric.length === 0) return;
  const [least, most] = extent(barycentric.map((toa) => delaySeconds(model, toa)));
  if (most - (areAll && !model.orbit ? least : 0) < NOTICEABLE_SECONDS) return;
  const delay = `dispersion of up to ${most.toPrecision(3)} s`;
  const done = model.conventions.dispersedAtBarycentre
    ? `${delay} is taken off the barycentric ToAs, since PINT wrote this file. tempo2 takes none off`
    : `no dispersion is taken off barycentric ToAs, as in tempo2. tempo and PINT would take off ${delay}`;
  par.warn(undefined, `${done}. Give ToAs that are already dedispersed a frequency of 0.`);
}
