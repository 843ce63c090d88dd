import { taylor, taylorTerm } from '../base/numbers';
import { dot, length, type Vector } from '../base/vector';
import { numberOn, type ParFile } from '../formats/par';
import { numericFlag } from '../formats/tim';
import { toDays, YEAR_DAYS } from '../time/mjd';
import { AU_LIGHT_SECONDS, DISPERSION_CONSTANT, PARSEC_LIGHT_SECONDS } from './constants';
import type { Parameter } from './parameter';
import type { Toa } from './toa';

export interface Dispersion {
  /** DM in pc/cm³ and its derivatives by the year, as a Taylor series. */
  dmSeries: number[];
  /** DM_SERIES POLY: as written, the terms have no factorials. */
  isPowerSeries: boolean;
  epochMjd: number;
  /** DMX: offsets that hold over a range of dates. */
  windows: { index: number; startMjd: number; endMjd: number; dm: number }[];
  /** FD1, FD2 and so on: a polynomial in ln(f / 1 GHz). */
  profileSeconds: number[];
  /** Electrons per cm³ at 1 au. */
  solarWindDensity: number;
  /** Whether a convention sets that, whatever NE_SW says. */
  isSolarWindSet: boolean;
}

/** What a term of the par file is multiplied by. Before 2020 tempo2 left the factorials out. */
const seriesFactor = (isPowerSeries: boolean, order: number): number =>
  isPowerSeries ? 1 / taylorTerm(1, order) : 1;

function readSolarWindDensity(par: ParFile, tempo1: boolean): number {
  const written = par.number('NE_SW') ?? (par.writer === 'PINT' ? 0 : 4);
  if (par.flag('IPM') === false) return 0;
  // tempo2 overrides the par file with tempo's density when it emulates tempo.
  return tempo1 ? 9.961 : written;
}

export function readDispersion(par: ParFile, pepochMjd: number, tempo1: boolean): Dispersion {
  const epoch = par.mjd('DMEPOCH');
  const edge = (key: string): number => numberOn(par.required(key, 'every DMX needs its range'));
  const isPowerSeries = /^p/i.test(par.word('DM_SERIES') ?? 'TAYLOR');
  const written = [par.number('DM') ?? 0, ...par.series('DM', 1)];
  return {
    dmSeries: written.map((value, order) => value * seriesFactor(isPowerSeries, order)),
    isPowerSeries,
    epochMjd: epoch ? toDays(epoch) : pepochMjd,
    windows: par.indices('DMX_').map((n) => ({
      index: n,
      startMjd: edge(`DMXR1_${n}`),
      endMjd: edge(`DMXR2_${n}`),
      dm: par.number(`DMX_${n}`) ?? 0,
    })),
    profileSeconds: par.series('FD', 1),
    solarWindDensity: readSolarWindDensity(par, tempo1),
    isSolarWindSet: tempo1 || par.flag('IPM') === false,
  };
}

const holds = ({ startMjd, endMjd }: Dispersion['windows'][number], mjd: number): boolean =>
  mjd > startMjd && mjd < endMjd;

/** The interstellar DM for a ToA. A -dm flag replaces DM and DMX, and -dmo adds to them. */
export function interstellarDm(model: Dispersion, toa: Pick<Toa, 'mjd' | 'flags'>): number {
  const mjd = toDays(toa.mjd);
  let dm = model.dmSeries[0];
  for (const range of model.windows) if (holds(range, mjd)) dm += range.dm;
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
  toa: Pick<Toa, 'mjd' | 'flags'>,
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

export function dispersionParameters(model: Dispersion, direction: Vector): Parameter[] {
  // A delay that is taken off makes the residual early.
  const perDm = (toa: Toa): number =>
    numericFlag(toa, 'dm') === undefined ? -toa.secondsPerDm : 0;
  const years = ({ mjd }: Toa): number => (toDays(mjd) - model.epochMjd) / YEAR_DAYS;
  const logGhz = (toa: Toa): number => Math.log(DISPERSION_CONSTANT / toa.secondsPerDm / 1e6) / 2;
  const series = model.dmSeries.map((_, order): Parameter => {
    if (order === 0) return { name: 'DM', unit: 'pc/cm³', derivative: perDm };
    const factor = seriesFactor(model.isPowerSeries, order);
    return {
      name: `DM${order}`,
      unit: `pc/cm³/yr${order > 1 ? `^${order}` : ''}`,
      derivative: (toa) => -toa.secondsPerDm * factor * taylorTerm(years(toa), order),
    };
  });
  const windows = model.windows.map((range): Parameter => ({
    name: `DMX_${range.index}`,
    unit: 'pc/cm³',
    derivative: (toa) => (holds(range, toDays(toa.mjd)) ? perDm(toa) : 0),
  }));
  const profile = model.profileSeconds.map((_, k): Parameter => ({
    name: `FD${k + 1}`,
    unit: 's',
    derivative: (toa) => (toa.secondsPerDm > 0 ? -(logGhz(toa) ** (k + 1)) : 0),
  }));
  const solarWind: Parameter = {
    name: 'NE_SW',
    unit: '/cm³',
    derivative: (toa, geometry) =>
      geometry ? -toa.secondsPerDm * solarWindDm(1, geometry.sunToSite, direction) : 0,
  };
  return [...series, ...windows, ...profile, ...(model.isSolarWindSet ? [] : [solarWind])];
}
