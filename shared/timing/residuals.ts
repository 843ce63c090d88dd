import { add, splitWhole, subtract, type DoubleDouble } from '../base/double-double';
import { ZERO } from '../base/vector';
import { numericFlag, summedFlag, type TimEntry } from '../formats/tim';
import { addSeconds, type Mjd } from '../time/mjd';
import { interstellarDm, secondsPerDm } from './dispersion';
import type { Geometry } from './geometry';
import { glitchTurns } from './glitch';
import { ifuncSeconds } from './ifunc';
import type { TimingModel } from './model';
import { orbitDelaySeconds } from './orbit-delay';
import { jumpSecondsOf } from './selections';
import { spinTurns } from './spin';
import type { Toa } from './toa';
import { waveSeconds } from './waves';

/** A ToA that has reached the barycentre, carried on to the pulsar. It is yet to be numbered. */
export function toaAt(
  model: TimingModel,
  entry: TimEntry | Toa,
  errorUs: number,
  { bat, freqMhz, geometry }: { bat: Mjd; freqMhz: number; geometry: Geometry | null },
): Toa {
  const view = { astrometry: model.astrometry, site: geometry?.site ?? ZERO };
  const binarySeconds = model.orbit ? -orbitDelaySeconds(model.orbit, bat, view) : 0;
  const jumpSeconds = jumpSecondsOf(model.jumps, entry);
  const f0Hz = model.spin.series[0][0];
  const flagged = summedFlag(entry, 'radd') + summedFlag(entry, 'padd') / f0Hz;
  const shiftSeconds = binarySeconds + jumpSeconds + flagged;
  return {
    name: entry.name,
    mjd: entry.mjd,
    freqMhz: entry.freqMhz,
    errorUs,
    timErrorUs: 'timErrorUs' in entry ? entry.timErrorUs : entry.errorUs,
    writtenErrorUs: entry.writtenErrorUs,
    site: entry.site,
    flags: entry.flags,
    excluded: entry.excluded,
    dm: interstellarDm(model.dispersion, entry),
    secondsPerDm: secondsPerDm(freqMhz),
    bat,
    binarySeconds,
    jumpSeconds,
    pulsarTime: shiftSeconds === 0 ? bat : addSeconds(bat, shiftSeconds),
    pulseNumber: 0,
    residualSeconds: 0,
  };
}

/** The model's phase at a ToA. As in tempo2, JUMP, WAVE and IFUNC count at F0, whatever the spin is then. */
export function modelTurns(model: TimingModel, toa: Toa): DoubleDouble {
  const f0Hz = model.spin.series[0][0];
  const time = addSeconds(toa.bat, toa.binarySeconds);
  const noise =
    waveSeconds(model.waves, toa.bat) + (model.ifunc ? ifuncSeconds(model.ifunc, toa) : 0);
  const seconds = toa.jumpSeconds + summedFlag(toa, 'radd') + noise;
  const turns = glitchTurns(model.glitches, time) + summedFlag(toa, 'padd');
  return add(spinTurns(model.spin, time), [turns + f0Hz * seconds, 0]);
}

/**
 * Numbers ToAs in file order, and gives each its residual, the first being zero. Residuals wrap at
 * half a turn unless -pn flags number the pulses, which they do from the first ToA that has one.
 */
export function pulseNumberer(model: TimingModel): (toa: Toa, entry: TimEntry) => void {
  const f0Hz = model.spin.series[0][0];
  let zeroTurns: number | undefined;
  let flagOrigin: number | undefined;
  let flagShift = 0;
  return (toa, entry) => {
    const turns = modelTurns(model, toa);
    zeroTurns ??= splitWhole(turns).fraction;
    const { whole, fraction } = splitWhole(subtract(turns, [zeroTurns, 0]));
    let pulseNumber = whole;
    if (model.trustsPulseNumbers) {
      flagShift += numericFlag(entry, 'pnadd') ?? 0;
      const flagged = numericFlag(entry, 'pn');
      if (flagged !== undefined) {
        flagOrigin ??= whole - flagged - flagShift;
        pulseNumber = flagOrigin + flagged + flagShift;
      }
    }
    toa.pulseNumber = pulseNumber - entry.addedTurns;
    toa.residualSeconds = (whole - toa.pulseNumber + fraction) / f0Hz;
  };
}
