import { InputError } from '../base/input-error';
import { extent } from '../base/numbers';
import { ZERO } from '../base/vector';
import { baseName } from '../base/wording';
import { ParFile } from '../formats/par';
import type { TextFile } from '../formats/text';
import { numericFlag, scanTim, type Toa } from '../formats/tim';
import type { TimSource } from '../formats/tim-source';
import { addSeconds, toDays, type Mjd } from '../time/mjd';
import type { TimeScale } from '../time/scales';
import { prepareArrivals } from './arrivals';
import type { Arrival, Delays } from './barycentre';
import { interstellarDm, secondsPerDm } from './dispersion';
import type { Glitch } from './glitch';
import { readTimingModel, type TimingModel } from './model';
import { orbitDelaySeconds } from './orbit-delay';
import type { RedNoise } from './red-noise';
import type { ReferenceData } from './reference-data';
import { residualsOf, type BarycentredToa, type Residual, type TurnCount } from './residuals';
import { Sites, type Site } from './sites';
import { readSpin, type Spin } from './spin';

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
  /** Shared between ToAs, and so never to be changed. */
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

export function spanDaysOf({ toas }: Pulsar): number {
  const [first, last] = extent(toas.map(({ bat }) => toDays(bat)));
  return last - first;
}

/** Few enough that what is made on the way to a ToA is thrown away while that is still cheap. */
const BATCH_TOAS = 64;
/** Up to this many ToAs, keeping them costs less than reading them again. */
const KEPT_TOAS = 2500;
/** Far below any real error, and far above those whose squares underflow. */
const LEAST_ERROR_US = 1e-20;

/** Applies the offsets that a tim file gives to single ToAs. */
function withOwnOffsets(toa: Toa, f0Hz: number): Toa {
  const flagged = (numericFlag(toa, 'to') ?? 0) + (numericFlag(toa, 'addsat') ?? 0);
  const seconds = flagged + toa.offsetTurns / f0Hz;
  return seconds === 0 ? toa : { ...toa, mjd: addSeconds(toa.mjd, seconds) };
}

interface ArrivedToa extends BarycentredToa {
  arrival: Arrival | null;
  jumpSeconds: number;
}

function arrivedToa(model: TimingModel, toa: Toa, arrival: Arrival | null): ArrivedToa {
  const bat = arrival?.bat ?? toa.mjd;
  const view = { astrometry: model.astrometry, site: arrival?.sitePosition ?? ZERO };
  const binarySeconds = model.orbit ? -orbitDelaySeconds(model.orbit, bat, view) : 0;
  const jumpSeconds = model.jumpSeconds(toa);
  const f0Hz = model.spin.series[0][0];
  const flagged = (numericFlag(toa, 'radd') ?? 0) + (numericFlag(toa, 'padd') ?? 0) / f0Hz;
  return { toa, bat, arrival, binarySeconds, jumpSeconds, offsetSeconds: jumpSeconds + flagged };
}

function timedToa(
  model: TimingModel,
  { toa, bat, arrival, binarySeconds, jumpSeconds, offsetSeconds }: ArrivedToa,
  { residualSeconds, pulseNumber }: Residual,
): TimedToa {
  const shiftSeconds = binarySeconds + offsetSeconds;
  return {
    mjd: toa.mjd,
    freqMhz: toa.freqMhz,
    errorUs: model.errorUs(toa),
    writtenErrorUs: toa.writtenErrorUs,
    site: toa.site,
    flags: toa.flags,
    dm: interstellarDm(model.dispersion, toa),
    secondsPerDm: secondsPerDm(arrival?.freqMhz ?? 0),
    bat,
    binarySeconds,
    jumpSeconds,
    pulsarTime: shiftSeconds === 0 ? bat : addSeconds(bat, shiftSeconds),
    residualSeconds,
    pulseNumber,
    excluded: toa.excluded,
  };
}

/** What a ToA lacks where absurd values have overflowed, or left no digits for its phase. */
function lackOf({ residualSeconds, pulseNumber, errorUs }: TimedToa): string | null {
  if (!Number.isFinite(residualSeconds) || !(Math.abs(pulseNumber) < 2 ** 53)) {
    return 'finite phase';
  }
  return errorUs >= LEAST_ERROR_US && errorUs < Infinity ? null : 'usable error';
}

/**
 * A long tim file is read twice: first for its sites and dates, which say what reference data to load,
 * and then for its ToAs. Holding them from the one reading to the other would double the memory.
 * For the same reason each ToA's delays are not kept, but shown to `onDelays`.
 */
export async function loadPulsar(
  files: PulsarFiles,
  data: ReferenceData,
  onDelays?: (delays: Delays | null) => void,
): Promise<Pulsar> {
  const par = new ParFile(files.par);
  const f0Hz = readSpin(par).series[0][0];
  const sites = await Sites.load(data.clockFolder);
  const mjdsBySite = new Map<Site, number[]>();
  const kept: Toa[] = [];
  const tim = scanTim(files.tim, (toa) => {
    if (kept.length <= KEPT_TOAS) kept.push(toa);
    const site = sites.require(toa.site, toa.place);
    const mjd = toDays(withOwnOffsets(toa, f0Hz).mjd);
    if (!(mjd >= 1e4 && mjd < 1e5)) {
      throw new InputError(
        'with its offsets, this ToA is not between MJD 10000 and 99999',
        toa.place,
      );
    }
    const mjds = mjdsBySite.get(site) ?? [];
    if (mjds.push(mjd) === 1) mjdsBySite.set(site, mjds);
  });
  const model = readTimingModel(par, tim, sites);
  const arrivals = await prepareArrivals(par, model, mjdsBySite, data);

  const toas: TimedToa[] = [];
  const count: TurnCount = { flagShift: 0 };
  const batch: ArrivedToa[] = [];
  const finishBatch = (): void => {
    residualsOf(model, batch, count).forEach((residual, i) => {
      const toa = timedToa(model, batch[i], residual);
      const lack = lackOf(toa);
      if (lack) {
        const cause = `the model in ${par.name} gives this ToA no ${lack}`;
        throw new InputError(cause, batch[i].toa.place);
      }
      toas.push(toa);
    });
    batch.length = 0;
  };
  const add = (written: Toa): void => {
    const toa = withOwnOffsets(written, f0Hz);
    const arrival = arrivals?.next(toa, sites.require(toa.site)) ?? null;
    onDelays?.(arrival?.delays ?? null);
    if (batch.length === BATCH_TOAS) finishBatch();
    batch.push(arrivedToa(model, toa, arrival));
  };
  if (kept.length <= KEPT_TOAS) kept.forEach(add);
  else scanTim(files.tim, add);
  finishBatch();

  const name = par.word('PSRJ') ?? par.word('PSR') ?? par.word('PSRB');
  return {
    name: name ?? baseName(par.name).replace(/\.\w+$/, ''),
    timFile: files.tim.name,
    timeScale: model.conventions.timeScale,
    ephemeris: arrivals?.ephemeris ?? null,
    spin: model.spin,
    glitches: model.glitches,
    redNoise: model.redNoise,
    toas,
    warnings: [...par.warnings, ...tim.warnings],
  };
}
