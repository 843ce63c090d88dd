import { subtract } from '../base/double-double';
import { ParFile } from '../formats/par';
import type { TextFile } from '../formats/text';
import { addSeconds } from '../time/mjd';
import { astrometryParameters } from './astrometry';
import { barycentricArrival } from './at-barycentre';
import { lineOfSight } from './barycentre';
import { dispersionParameters } from './dispersion';
import { glitchParameters } from './glitch';
import { readTimingModel, type TimingModel } from './model';
import { orbitParameters, withKopeikinTerms } from './orbit-parameters';
import type { Parameter } from './parameter';
import type { Pulsar } from './pulsar';
import { modelTurns, toaAt } from './residuals';
import { jumpParameters } from './selections';
import { spinParameters } from './spin';
import type { Toa } from './toa';

/** A pulsar's ToAs under another par file. Its clocks, ephemeris and time scale are the pulsar's own. */
export class Retiming {
  readonly model: TimingModel;

  constructor(
    private readonly pulsar: Pulsar,
    readonly par: TextFile,
  ) {
    this.model = readTimingModel(new ParFile(par), pulsar.tim, pulsar.sites);
  }

  /** All that could be fitted. Where two do the same, the earlier is the one to keep free. */
  parameters(): Parameter[] {
    const { par, model } = this;
    const { spin, astrometry, dispersion, jumps } = model;
    return [
      ...spinParameters(spin),
      ...(astrometry
        ? astrometryParameters(astrometry).map((one) =>
            withKopeikinTerms(one, astrometry, model.orbit),
          )
        : []),
      ...orbitParameters(par, astrometry, this.pulsar.tim.rangeMjd),
      ...jumpParameters(jumps),
      ...dispersionParameters(dispersion, astrometry?.direction ?? [1, 0, 0]),
      ...glitchParameters(new ParFile(par), spin.series[0][0]),
    ];
  }

  /** ToA `index` with this pulse number. `changes` stand in for what its line in the tim file says. */
  toa(index: number, pulseNumber: number, changes?: Pick<Toa, 'flags'>): Toa {
    const { model, pulsar } = this;
    const old = pulsar.toas[index];
    const entry = changes ? { ...old, ...changes } : old;
    const geometry = pulsar.geometries.get(index);
    const arrival = geometry
      ? { bat: old.bat, freqMhz: 0, geometry }
      : barycentricArrival(model, entry);
    if (geometry && model.astrometry && pulsar.model.astrometry) {
      const before = lineOfSight(old, geometry, pulsar.model, pulsar.model.astrometry);
      const after = lineOfSight(entry, geometry, model, model.astrometry);
      const [early, late] = [before, after].map(
        (sight) => sight.roemerSeconds - sight.shapiroSeconds - sight.dispersionSeconds,
      );
      arrival.bat = addSeconds(old.bat, late - early);
      arrival.freqMhz = after.freqMhz;
    }
    const toa = toaAt(model, entry, old.errorUs, arrival);
    const [high, low] = subtract(modelTurns(model, toa), [pulseNumber, 0]);
    toa.pulseNumber = pulseNumber;
    toa.residualSeconds = (high + low) / model.spin.series[0][0];
    return toa;
  }
}
