import { taylor } from '../base/numbers';
import { dot, length, type Vector } from '../base/vector';
import { numberOn, type ParFile } from '../formats/par';
import { numericFlag, type Toa } from '../formats/tim';
import { toDays, YEAR_DAYS } from '../time/mjd';
import { AU_LIGHT_SECONDS, DISPERSION_CONSTANT, PARSEC_LIGHT_SECONDS } from './constants';

export interface Dispersion {
  /** DM in pc/cm³ and its derivatives by the year, as a Taylor series. */
  dmSeries: number[];
  epochMjd: number;
  /** DMX: offsets that hold over a range of dates. */
  windows: { startMjd: number; endMjd: number; dm: number }[];
  /** FD1, FD2 and so on: a polynomial in ln(f / 1 GHz). */
  profileSeconds: number[];
  /** Electrons per cm³ at 1 au. */
  solarWindDensity: number;
}

function readDmSeries(par: ParFile): number[] {
  const series = [par.number('DM') ?? 0, ...par.series('DM', 1)];
  if (!/^p/i.test(par.word('DM_SERIES') ?? 'TAYLOR')) return series;
  // Before 2020 tempo2 left the factorials out, and DM_SERIES POLY asks for that.
  let factorial = 1;
  return series.map((value, k) => value * (factorial *= Math.max(k, 1)));
}

function readSolarWindDensity(par: ParFile, tempo1: boolean): number {
  const written = par.number('NE_SW') ?? 4;
  if (par.flag('IPM') === false) return 0;
  // tempo2 overrides the par file with tempo's density when it emulates tempo.
  return tempo1 ? 9.961 : written;
}

export function readDispersion(par: ParFile, pepochMjd: number, tempo1: boolean): Dispersion {
  const epoch = par.mjd('DMEPOCH');
  const edge = (key: string): number => numberOn(par.required(key, 'every DMX needs its range'));
  return {
    dmSeries: readDmSeries(par),
    epochMjd: epoch ? toDays(epoch) : pepochMjd,
    windows: par.indices('DMX_').map((n) => ({
      startMjd: edge(`DMXR1_${n}`),
      endMjd: edge(`DMXR2_${n}`),
      dm: par.number(`DMX_${n}`) ?? 0,
    })),
    profileSeconds: par.series('FD', 1),
    solarWindDensity: readSolarWindDensity(par, tempo1),
  };
}

/** The interstellar DM for a ToA. A -dm flag replaces DM and DMX, and -dmo adds to them. */
export function interstellarDm(model: Dispersion, toa: Toa): number {
  const mjd = toDays(toa.mjd);
  let dm = model.dmSeries[0];
  for (const range of model.windows) if (mjd > range.startMjd && mjd < range.endMjd) dm += range.dm;
  const drift = taylor(model.dmSeries, (mjd - model.epochMjd) / YEAR_DAYS) - model.dmSeries[0];
  return (numericFlag(toa, 'dm') ?? dm) + (numericFlag(toa, 'dmo') ?? 0) + drift;
}

/** The DM of a wind whose density falls as 1/r² (Edwards, Hobbs & Manchester 2006). */
function solarWindDm(density: number, sunToSite: Vector, direction: Vector): number {
  const distance = length(sunToSite);
  const angle = Math.acos(dot(sunToSite, direction) / distance);
  const path = (AU_LIGHT_SECONDS ** 2 / distance) * (angle > 0 ? angle / Math.sin(angle) : 1);
  return (density * path) / PARSEC_LIGHT_SECONDS;
}

/** The delay that one pc/cm³ gives at a barycentric frequency. Zero stands for infinite. */
export function secondsPerDm(freqMhz: number): number {
  return freqMhz === 0 ? 0 : DISPERSION_CONSTANT / freqMhz ** 2;
}

/** The delay at a barycentric frequency, against infinite frequency. */
export function dispersionSeconds(
  model: Dispersion,
  toa: Toa,
  freqMhz: number,
  sunToSite: Vector,
  direction: Vector,
): number {
  if (freqMhz === 0) return 0;
  const dm = interstellarDm(model, toa) + solarWindDm(model.solarWindDensity, sunToSite, direction);
  const logGhz = Math.log(freqMhz / 1000);
  const profile = model.profileSeconds.reduceRight((total, term) => (total + term) * logGhz, 0);
  return dm * secondsPerDm(freqMhz) + profile;
}
