import { InputError, quoted } from '../base/input-error';
import type { PowerLaw } from '../fit/power-law';
import { numberOn, type ParFile } from '../formats/par';
import type { TimSummary, TimEntry } from '../formats/tim';
import { toDays } from '../time/mjd';
import type { TimeScale } from '../time/scales';
import { readAstrometry, type Astrometry } from './astrometry';
import { readDispersion, type Dispersion } from './dispersion';
import { readGlitches, type Glitch } from './glitch';
import { readIfunc, type Ifunc } from './ifunc';
import { readOrbit, type Orbit } from './orbit-elements';
import { readRedNoise } from './red-noise';
import { readErrorScaling, readJumps, type Selection } from './selections';
import type { Sites } from './sites';
import { readSpin, type Spin } from './spin';
import { warnOfUnmodelled } from './unmodelled';
import { readWaves, type Waves } from './waves';

export interface Conventions {
  timeScale: TimeScale;
  /** The realisation of TT, as CLK names it. */
  clock: string;
  dilateFrequency: boolean;
  sunShapiro: boolean;
  planetShapiro: boolean;
  troposphere: boolean;
  /** Whether ToAs that are given at the barycentre still have their dispersion. */
  dispersedAtBarycentre: boolean;
}

/** All that a par file says about when pulses arrive. */
export interface TimingModel {
  conventions: Conventions;
  astrometry: Astrometry | null;
  dispersion: Dispersion;
  orbit: Orbit | null;
  spin: Spin;
  glitches: Glitch[];
  waves: Waves;
  ifunc: Ifunc | null;
  redNoise: PowerLaw | null;
  /** TRACK -2: the -pn flags count the turns. */
  trustsPulseNumbers: boolean;
  jumps: Selection[];
  errorUs(toa: TimEntry): number;
}

function emulatesTempo1(par: ParFile): boolean {
  const version = par.word('EPHVER')?.toUpperCase();
  return version ? version === 'TEMPO1' || Number(version) < 5 : par.all('TEMPO1').length > 0;
}

function readTimeScale(par: ParFile): TimeScale {
  const line = par.line('UNITS');
  if (!line) return par.writer === 'tempo' || par.writer === 'PINT' ? 'TDB' : 'TCB';
  const units = line.words[0]?.toUpperCase();
  if (units === 'TDB') return 'TDB';
  if (units === 'TCB' || units === 'SI') return 'TCB';
  throw new InputError(`UNITS is ${quoted(units ?? '')}; it must be TCB or TDB`, line.place);
}

function readConventions(par: ParFile, tempo1: boolean): Conventions {
  const timeScale = readTimeScale(par);
  const isOn = (key: string): boolean => (par.flag(key) ?? true) && !tempo1;
  return {
    timeScale: tempo1 ? 'TDB' : timeScale,
    clock: par.word('CLK') ?? 'TT(TAI)',
    dilateFrequency: isOn('DILATEFREQ'),
    sunShapiro: !par.flag('NO_SS_SHAPIRO'),
    planetShapiro: isOn('PLANET_SHAPIRO'),
    troposphere: isOn('CORRECT_TROPOSPHERE'),
    dispersedAtBarycentre: par.writer === 'PINT',
  };
}

function readsPulseNumbers(par: ParFile, tim: TimSummary): boolean {
  const line = par.line('TRACK') ?? tim.parLines.find(({ key }) => key === 'TRACK');
  const track = line ? numberOn(line) : 0;
  if (track !== 0 && track !== -2) {
    par.warn(line?.place, `TRACK ${track} is not modelled: residuals wrap at half a turn.`);
  }
  return track === -2;
}

export function readTimingModel(par: ParFile, tim: TimSummary, sites: Sites): TimingModel {
  const tempo1 = emulatesTempo1(par);
  const spin = readSpin(par);
  const pepochMjd = toDays(spin.epoch);
  const model: TimingModel = {
    conventions: readConventions(par, tempo1),
    astrometry: readAstrometry(par, pepochMjd, tempo1),
    dispersion: readDispersion(par, pepochMjd, tempo1),
    orbit: readOrbit(par),
    spin,
    glitches: readGlitches(par),
    waves: readWaves(par, spin.epoch, tim.rangeMjd),
    ifunc: readIfunc(par),
    redNoise: readRedNoise(par),
    trustsPulseNumbers: readsPulseNumbers(par, tim),
    jumps: readJumps(par, sites, tim.flags),
    errorUs: readErrorScaling(par, tim.parLines, sites, tim.flags),
  };
  warnOfUnmodelled(par);
  return model;
}
