import { InputError } from '../base/input-error';
import { extent } from '../base/numbers';
import { ZERO } from '../base/vector';
import { ParFile } from '../formats/par';
import { linesOf, wordsOf, type TextFile } from '../formats/text';
import { numericFlag, parseTim, type Toa } from '../formats/tim';
import { looksLikeToa } from '../formats/tim-row';
import type { TimSource } from '../formats/tim-source';
import { addSeconds, toDays, type Mjd } from '../time/mjd';
import type { TimeScale } from '../time/scales';
import { barycentre, type Arrival, type Delays, type Observation } from './barycentre';
import { Clocks } from './clocks';
import { interstellarDm, secondsPerDm } from './dispersion';
import { Ephemeris } from './ephemeris';
import type { Glitch } from './glitch';
import { readTimingModel, type TimingModel } from './model';
import { orbitDelaySeconds } from './orbit-delay';
import type { RedNoise } from './red-noise';
import { baseName, type ReferenceData } from './reference-data';
import { residualsOf, type Residual } from './residuals';
import { Sites, type Site } from './sites';
import type { Spin } from './spin';

export interface PulsarFiles {
  par: TextFile;
  tim: TimSource;
}

export interface TimedToa extends Residual {
  /** On the site's clock, after TIME commands and -to flags. */
  mjd: Mjd;
  freqMhz: number;
  /** After every EFAC and EQUAD. */
  errorUs: number;
  writtenErrorUs: number;
  site: string;
  flags: Toa['flags'];
  /** The interstellar DM that was taken off, and what one unit more would take off. */
  dm: number;
  secondsPerDm: number;
  /** At the barycentre and infinite frequency, in the par file's time scale. */
  bat: Mjd;
  /** What to add to `bat` to remove the orbit. */
  binarySeconds: number;
  jumpSeconds: number;
  /** `bat` with the orbit and JUMPs removed, which is what the pulsar's spin alone explains. */
  pulsarTime: Mjd;
  /** Null for a ToA that was barycentric already. */
  delays: Delays | null;
  excluded: boolean;
}

/** A par and a tim file, read and barycentred. It is plain data, so it can cross to any thread. */
export interface Pulsar {
  name: string;
  timFile: string;
  timeScale: TimeScale;
  /** Null where no ToA needed one. */
  ephemeris: string | null;
  spin: Spin;
  /** The par file's own. A search does not use them. */
  glitches: Glitch[];
  /** What the par file says of the timing noise. */
  redNoise: RedNoise | null;
  /** In file order. */
  toas: TimedToa[];
  warnings: string[];
}

function parsePar(file: TextFile): ParFile {
  const par = new ParFile(file);
  const isToa = (line: string): boolean => looksLikeToa(wordsOf(line));
  const line = par.has('PEPOCH') ? 0 : linesOf(file.text).findIndex(isToa) + 1;
  if (line > 0) {
    const cause = 'this is a ToA, not a parameter. Are the par and tim files swapped?';
    throw new InputError(cause, { file: file.name, line });
  }
  return par;
}

/** Applies the offsets that a tim file gives to single ToAs. */
function withOwnOffsets(toa: Toa, f0Hz: number): Toa {
  const flagged = (numericFlag(toa, 'to') ?? 0) + (numericFlag(toa, 'addsat') ?? 0);
  const seconds = flagged + toa.offsetTurns / f0Hz;
  return seconds === 0 ? toa : { ...toa, mjd: addSeconds(toa.mjd, seconds) };
}

const datesOf = (some: Observation[]): number[] => some.map(({ toa }) => toDays(toa.mjd));

async function applyClocks(
  observations: Observation[],
  realisation: string,
  clocks: Clocks,
): Promise<void> {
  for (const site of new Set<Site>(observations.map((observation) => observation.site))) {
    const here = observations.filter((observation) => observation.site === site);
    const seconds = await clocks.siteToUtcSeconds(site, datesOf(here));
    here.forEach((observation, i) => (observation.siteToUtcSeconds = seconds[i]));
  }
  const seconds = await clocks.utcToTtSeconds(realisation, datesOf(observations));
  observations.forEach((observation, i) => (observation.utcToTtSeconds = seconds[i]));
}

interface Barycentring {
  arrive(observation: Observation): Arrival;
  ephemeris: string;
}

async function prepareBarycentring(
  par: ParFile,
  model: TimingModel,
  observations: Observation[],
  data: ReferenceData,
): Promise<Barycentring> {
  const { astrometry } = model;
  if (!astrometry) {
    const cause = 'RAJ and DECJ (or ELONG and ELAT) are missing: barycentring needs a position';
    throw new InputError(cause, { file: par.name });
  }
  const rangeMjd = extent(datesOf(observations));
  const ephemeris = await Ephemeris.load(data.ephemeris, rangeMjd);
  const wanted = par.line('EPHEM');
  if (wanted?.words[0] && !wanted.words[0].toUpperCase().includes(ephemeris.name.toUpperCase())) {
    const cause = `EPHEM asks for ${wanted.words[0]}, but ${ephemeris.name} is used`;
    const mend = 'To use another, name its .bsp file with --ephemeris or in Settings.';
    par.warn(wanted.place, `${cause}. JPL's modern ephemerides differ by a few µs. ${mend}`);
  }
  const clocks = await Clocks.load(data.clockFolder, rangeMjd);
  await applyClocks(observations, model.conventions.clock, clocks);
  par.warnings.unshift(...clocks.warnings);
  return {
    arrive: (observation) => barycentre(observation, model, astrometry, ephemeris),
    ephemeris: ephemeris.name,
  };
}

export async function loadPulsar(files: PulsarFiles, data: ReferenceData): Promise<Pulsar> {
  const par = parsePar(files.par);
  const tim = parseTim(files.tim);
  const sites = await Sites.load(data.clockFolder);
  const model = readTimingModel(par, tim, sites);
  const f0Hz = model.spin.series[0][0];

  const observations = tim.toas.map((toa) => ({
    toa: withOwnOffsets(toa, f0Hz),
    site: sites.require(toa.site, toa.place),
    siteToUtcSeconds: 0,
    utcToTtSeconds: 0,
  }));
  const local = observations.filter(({ site }) => site.kind !== 'barycentre');
  const barycentring = local.length ? await prepareBarycentring(par, model, local, data) : null;

  const pulses = observations.map((observation) => {
    const { toa, site } = observation;
    const arrival = site.kind === 'barycentre' ? undefined : barycentring?.arrive(observation);
    const bat = arrival?.bat ?? toa.mjd;
    const view = { astrometry: model.astrometry, site: arrival?.sitePosition ?? ZERO };
    const binarySeconds = model.orbit ? -orbitDelaySeconds(model.orbit, bat, view) : 0;
    const jumpSeconds = model.jumpSeconds(toa);
    const flagged = (numericFlag(toa, 'radd') ?? 0) + (numericFlag(toa, 'padd') ?? 0) / f0Hz;
    const delays = arrival?.delays ?? null;
    const offsetSeconds = jumpSeconds + flagged;
    const freqMhz = arrival?.freqMhz ?? 0;
    return { toa, bat, freqMhz, delays, binarySeconds, jumpSeconds, offsetSeconds };
  });

  const toas = residualsOf(model, pulses).map(({ residualSeconds, pulseNumber }, i): TimedToa => {
    const { toa, bat, delays, binarySeconds, jumpSeconds, offsetSeconds } = pulses[i];
    if (!Number.isFinite(residualSeconds)) {
      throw new InputError(`the model in ${par.name} gives this ToA no finite phase`, toa.place);
    }
    return {
      mjd: toa.mjd,
      freqMhz: toa.freqMhz,
      errorUs: model.errorUs(toa),
      writtenErrorUs: toa.writtenErrorUs,
      site: toa.site,
      flags: toa.flags,
      dm: interstellarDm(model.dispersion, toa),
      secondsPerDm: secondsPerDm(pulses[i].freqMhz),
      bat,
      binarySeconds,
      jumpSeconds,
      pulsarTime: addSeconds(bat, binarySeconds + offsetSeconds),
      delays,
      residualSeconds,
      pulseNumber,
      excluded: toa.excluded,
    };
  });
  const name = par.word('PSRJ') ?? par.word('PSR') ?? par.word('PSRB');
  return {
    name: name ?? baseName(par.name).replace(/\.\w+$/, ''),
    timFile: files.tim.name,
    timeScale: model.conventions.timeScale,
    ephemeris: barycentring?.ephemeris ?? null,
    spin: model.spin,
    glitches: model.glitches,
    redNoise: model.redNoise,
    toas,
    warnings: [...par.warnings, ...tim.warnings],
  };
}
