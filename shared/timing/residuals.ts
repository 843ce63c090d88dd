import { add, splitWhole, subtract, type DoubleDouble } from '../base/double-double';
import { numericFlag, type Toa } from '../formats/tim';
import { addSeconds, type Mjd } from '../time/mjd';
import { glitchTurns } from './glitch';
import type { TimingModel } from './model';
import { spinTurns } from './spin';
import { waveSeconds } from './waves';

/** A barycentred ToA, with what lies between it and the pulsar's own time. */
export interface BarycentredToa {
  toa: Toa;
  bat: Mjd;
  /** Minus the orbit's delay. */
  binarySeconds: number;
  /** JUMPs, and the flags -padd and -radd. */
  offsetSeconds: number;
}

export interface Residual {
  residualSeconds: number;
  /** Whole turns since PEPOCH. */
  pulseNumber: number;
}

/** Where the count of turns stands, so that it can go on in the next batch of pulses. */
export interface TurnCount {
  zeroTurns?: number;
  flagOrigin?: number;
  flagShift: number;
}

function modelTurns(model: TimingModel, pulse: BarycentredToa): DoubleDouble {
  const time = addSeconds(pulse.bat, pulse.binarySeconds);
  const extraSeconds = pulse.offsetSeconds + waveSeconds(model.waves, pulse.bat);
  const extraTurns = glitchTurns(model.glitches, time) + model.spin.series[0][0] * extraSeconds;
  return add(spinTurns(model.spin, time), [extraTurns, 0]);
}

/**
 * Residuals from the whole model, the first being zero. They wrap at half a turn unless -pn flags
 * count the turns, which they do from the first ToA that has one.
 */
export function residualsOf(
  model: TimingModel,
  pulses: BarycentredToa[],
  count: TurnCount = { flagShift: 0 },
): Residual[] {
  const f0 = model.spin.series[0][0];
  const zeroTurns = (count.zeroTurns ??= splitWhole(modelTurns(model, pulses[0])).fraction);
  return pulses.map((pulse) => {
    const { whole, fraction } = splitWhole(subtract(modelTurns(model, pulse), [zeroTurns, 0]));
    let pulseNumber = whole;
    if (model.trustsPulseNumbers) {
      count.flagShift += numericFlag(pulse.toa, 'pnadd') ?? 0;
      const flagged = numericFlag(pulse.toa, 'pn');
      if (flagged !== undefined) {
        count.flagOrigin ??= whole - flagged - count.flagShift;
        pulseNumber = count.flagOrigin + flagged + count.flagShift;
      }
    }
    pulseNumber -= pulse.toa.addedTurns;
    return { residualSeconds: (whole - pulseNumber + fraction) / f0, pulseNumber };
  });
}
