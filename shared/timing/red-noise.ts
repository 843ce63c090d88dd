import { TWO_PI } from '../base/numbers';
import type { PowerLaw } from '../fit/power-law';
import type { ParFile } from '../formats/par';
import { YEAR_SECONDS } from '../time/mjd';

/** tempo's RNAMP is the root of P(f_yr), in µs yr^0.5. */
const RNAMP_PER_A = (1e6 * YEAR_SECONDS) / (TWO_PI * Math.sqrt(3));

/** From TempoNest's TNRedAmp and TNRedGam, or else tempo's RNAMP and RNIDX. */
export function readRedNoise(par: ParFile): PowerLaw | null {
  const [log10A, beta] = [par.number('TNREDAMP'), par.number('TNREDGAM')];
  // To tempo2 an amplitude of zero means that there is no noise.
  if (log10A && beta !== undefined) return { log10A, beta };
  const [amplitude = 0, index] = [par.number('RNAMP'), par.number('RNIDX')];
  if (amplitude <= 0 || index === undefined) return null;
  return { log10A: Math.log10(amplitude / RNAMP_PER_A), beta: -index };
}
