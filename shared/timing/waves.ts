import { TWO_PI } from '../base/numbers';
import { numberOn, type ParFile } from '../formats/par';
import { DAY_SECONDS, secondsBetween, type Mjd } from '../time/mjd';

/** Timing noise written as harmonics of one frequency (Hobbs et al. 2004). */
export interface Waves {
  epoch: Mjd;
  radiansPerDay: number;
  terms: { harmonic: number; sineSeconds: number; cosineSeconds: number }[];
}

/** `first` and `last` are the dates of the ToAs. */
export function readWaves(par: ParFile, pepoch: Mjd, [first, last]: [number, number]): Waves {
  const terms = par.indices('WAVE').map((harmonic) => {
    const line = par.required(`WAVE${harmonic}`, 'write WAVE terms without leading zeros');
    return { harmonic, sineSeconds: numberOn(line, 0), cosineSeconds: numberOn(line, 1) };
  });
  let radiansPerDay = par.number('WAVE_OM') ?? 0;
  if (terms.length > 0 && radiansPerDay === 0) {
    // As tempo2 chooses it: a fundamental somewhat longer than the data.
    radiansPerDay = TWO_PI / ((last - first || 1) * (1 + 4 / terms.length));
  }
  return { epoch: par.mjd('WAVEEPOCH') ?? pepoch, radiansPerDay, terms };
}

export function waveSeconds({ epoch, radiansPerDay, terms }: Waves, bat: Mjd): number {
  const angle = (radiansPerDay * secondsBetween(epoch, bat)) / DAY_SECONDS;
  let seconds = 0;
  for (const { harmonic, sineSeconds, cosineSeconds } of terms) {
    seconds +=
      sineSeconds * Math.sin(harmonic * angle) + cosineSeconds * Math.cos(harmonic * angle);
  }
  return seconds;
}
