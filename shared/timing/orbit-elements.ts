import { InputError, quoted } from '../base/input-error';
import { TWO_PI } from '../base/numbers';
import { mjdOn, numberOn, type ParFile } from '../formats/par';
import { DAY_SECONDS, YEAR_SECONDS, type Mjd } from '../time/mjd';
import { DEGREE, SUN_MASS_SECONDS } from './constants';

/** A binary orbit. Rates are per second, angles are in radians and masses are GM/c³. */
export interface Orbit {
  /** Blandford & Teukolsky 1976, Damour & Deruelle 1986, or Lange et al. 2001. */
  form: 'BT' | 'DD' | 'ELL1';
  /** T0, or TASC for ELL1. */
  epoch: Mjd;
  /** The orbital frequency and its derivatives. */
  frequencySeriesHz: number[];
  axisLightSeconds: number;
  axisRate: number;
  eccentricity: number;
  eccentricityRate: number;
  periastronRadians: number;
  periastronRate: number;
  /** ELL1's e sin ω and e cos ω. */
  eps: [number, number];
  epsRates: [number, number];
  gammaSeconds: number;
  companionMassSeconds: number;
  sinInclination: number;
  /** The relativistic deformations δ_r and δ_θ. */
  deformation: [radial: number, angular: number];
  aberrationSeconds: [a0: number, b0: number];
  /** KIN and KOM, for Kopeikin's terms. */
  orientationRadians: { inclination: number; node: number } | null;
}

/** Models that are not built, each with the one that it extends. Their extra terms get warnings. */
const NEAREST_MODEL: Record<string, string> = {
  BTX: 'BT',
  BTJ: 'BT',
  ELL1H: 'ELL1',
  ELL1K: 'ELL1',
  DDK: 'DD',
  DDH: 'DD',
  MSS: 'DD',
};
const MODELS = ['BT', 'DD', 'DDS', 'DDGR', 'ELL1', 'T2'];

/** By tempo's custom a rate too large to be real is in units of 1e-12. */
function smallRate(par: ParFile, key: string): number {
  const value = par.number(key) ?? 0;
  return Math.abs(value) > 1e-7 ? value * 1e-12 : value;
}

function readFrequencySeries(par: ParFile): number[] {
  const [fb0, ...derivatives] = par.series('FB', 0);
  const frequency = fb0 || 1 / (DAY_SECONDS * numberOn(par.required('PB', 'an orbit needs it')));
  if (!(frequency > 0 && frequency < Infinity)) {
    const line = par.line(fb0 ? 'FB0' : 'PB');
    throw new InputError('the orbital period must be above zero', line?.place);
  }
  if (derivatives.some((value) => value !== 0)) return [frequency, ...derivatives];
  return [frequency, -(smallRate(par, 'PBDOT') + smallRate(par, 'XPBDOT')) * frequency ** 2];
}

function readSinInclination(par: ParFile, model: string): number {
  if (model === 'DDS' || (model === 'T2' && par.has('SHAPMAX'))) {
    return 1 - Math.exp(-(par.number('SHAPMAX') ?? 0));
  }
  if (par.word('SINI')?.toUpperCase() === 'KIN') {
    return Math.sin(DEGREE * numberOn(par.required('KIN', 'SINI refers to it')));
  }
  return Math.min(1, par.number('SINI') ?? 0);
}

/** The post-Keplerian terms that general relativity gives two masses (Taylor & Weisberg 1989). */
function relativisticTerms(par: ParFile, orbit: Orbit): Partial<Orbit> {
  const line = par.required('MTOT', 'BINARY DDGR needs it');
  const total = numberOn(line) * SUN_MASS_SECONDS;
  const m2 = orbit.companionMassSeconds;
  const m1 = total - m2;
  if (!(m1 > 0 && m2 > 0)) throw new InputError('MTOT must exceed M2, and M2 zero', line.place);
  const [frequency] = orbit.frequencySeriesHz;
  const n = TWO_PI * frequency;
  const e2 = orbit.eccentricity ** 2;
  const newtonian = Math.cbrt(total / n ** 2);
  let axis = newtonian;
  for (let pass = 0; pass < 3; pass++) {
    axis = newtonian * (1 + (((m1 * m2) / total ** 2 - 9) * total) / (2 * axis)) ** (2 / 3);
  }
  const enhancement = (1 + (73 / 24) * e2 + (37 / 96) * e2 ** 2) / (1 - e2) ** 3.5;
  const decay =
    (-(192 * Math.PI) / 5) * n ** (5 / 3) * enhancement * ((m1 * m2) / Math.cbrt(total));
  const extraAdvance = ((par.number('XOMDOT') ?? 0) * DEGREE) / YEAR_SECONDS;
  const deformation = (weight: number): number =>
    (weight * m1 ** 2 + 6 * m1 * m2 + 2 * m2 ** 2) / (axis * total);
  return {
    frequencySeriesHz: [frequency, -(decay + smallRate(par, 'XPBDOT')) * frequency ** 2],
    periastronRate: (3 * n * total) / (axis * (1 - e2)) + extraAdvance,
    gammaSeconds: (orbit.eccentricity * m2 * (m1 + 2 * m2)) / (n * axis * total),
    sinInclination: Math.min(1, (orbit.axisLightSeconds * total) / (axis * m2)),
    deformation: [deformation(3), deformation(3.5)],
  };
}

function readModelName(par: ParFile): string | null {
  const line = par.line('BINARY');
  if (!line) return null;
  const written = (line.words[0] ?? '').toUpperCase();
  if (MODELS.includes(written)) return written;
  const nearest = NEAREST_MODEL[written];
  if (!nearest) {
    throw new InputError(
      `BINARY ${quoted(written)} is not one of ${MODELS.join(', ')}`,
      line.place,
    );
  }
  par.warn(line.place, `BINARY ${written} is not modelled in full; ${nearest} is used.`);
  return nearest;
}

function formOf(par: ParFile, model: string): Orbit['form'] {
  if (model === 'T2') return par.has('ECC') || !par.has('TASC') ? 'DD' : 'ELL1';
  return model === 'BT' || model === 'ELL1' ? model : 'DD';
}

/** Asks only for the keys that the model uses, so that any other is reported as not modelled. */
export function readOrbit(par: ParFile): Orbit | null {
  const model = readModelName(par);
  if (!model) return null;
  const form = formOf(par, model);
  const eccentric = form !== 'ELL1';
  const value = (used: boolean, key: string): number => (used ? (par.number(key) ?? 0) : 0);
  const rate = (used: boolean, key: string): number => (used ? smallRate(par, key) : 0);
  const oriented = model === 'T2' && par.has('KIN') && par.has('KOM');
  const orbit: Orbit = {
    form,
    epoch: mjdOn(par.required(eccentric ? 'T0' : 'TASC', `BINARY ${model} needs it`)),
    frequencySeriesHz: readFrequencySeries(par),
    axisLightSeconds: numberOn(par.required('A1', 'an orbit needs it')),
    axisRate: smallRate(par, 'XDOT'),
    eccentricity: value(eccentric, 'ECC'),
    eccentricityRate: rate(eccentric, 'EDOT'),
    periastronRadians: value(eccentric, 'OM') * DEGREE,
    periastronRate: (value(eccentric, 'OMDOT') * DEGREE) / YEAR_SECONDS,
    eps: [value(!eccentric, 'EPS1'), value(!eccentric, 'EPS2')],
    epsRates: [rate(!eccentric, 'EPS1DOT'), rate(!eccentric, 'EPS2DOT')],
    gammaSeconds: value(eccentric, 'GAMMA'),
    companionMassSeconds: value(form !== 'BT', 'M2') * SUN_MASS_SECONDS,
    sinInclination: form === 'BT' ? 0 : readSinInclination(par, model),
    deformation: [value(form === 'DD', 'DR'), value(form === 'DD', 'DTH')],
    aberrationSeconds: [value(form === 'DD', 'A0'), value(form === 'DD', 'B0')],
    orientationRadians: oriented
      ? { inclination: value(true, 'KIN') * DEGREE, node: value(true, 'KOM') * DEGREE }
      : null,
  };
  if (orbit.eccentricity < 0 || orbit.eccentricity >= 1) {
    throw new InputError('ECC must be from 0 up to 1', par.line('ECC')?.place);
  }
  const relativistic = model === 'DDGR' || (model === 'T2' && eccentric && par.has('MTOT'));
  return relativistic ? { ...orbit, ...relativisticTerms(par, orbit) } : orbit;
}
