import { InputError } from '../base/input-error';
import { extent, sum } from '../base/numbers';
import { baseName } from '../base/wording';
import { ParFile } from '../formats/par';
import type { TextFile } from '../formats/text';
import { numericFlag, scanTim, type TimEntry, type TimSummary } from '../formats/tim';
import type { TimSource } from '../formats/tim-source';
import { addSeconds, toDays } from '../time/mjd';
import { prepareArrivals } from './arrivals';
import type { Delays } from './barycentre';
import { Geometries } from './geometry';
import { readTimingModel, type TimingModel } from './model';
import type { ReferenceData } from './reference-data';
import { pulseNumberer, toaAt } from './residuals';
import { Sites, type Site } from './sites';
import { readSpin } from './spin';
import type { Toa } from './toa';
import { UnusableRows } from './unusable';

export interface PulsarFiles {
  par: TextFile;
  tim: TimSource;
}

/** A par and a tim file, read and barycentred. */
export interface Pulsar {
  name: string;
  files: PulsarFiles;
  /** Null where no ToA needed one. */
  ephemeris: string | null;
  /** The par file's. */
  model: TimingModel;
  /** In file order. */
  toas: Toa[];
  warnings: string[];
  /** The first and last dates at which each site lacks its clock file. */
  unclockedMjds: [from: number, to: number][];
  /** What `retimed` needs, to try another par file on the same ToAs. */
  geometries: Geometries;
  sites: Sites;
  tim: TimSummary;
}

export function spanDaysOf({ toas }: Pulsar): number {
  const [first, last] = extent(toas.map(({ bat }) => toDays(bat)));
  return last - first;
}

/** Up to this many ToAs, keeping them costs less than reading them again. */
const KEPT_TOAS = 2500;
/** Far below any real error, and far above those whose squares underflow. */
const LEAST_ERROR_US = 1e-20;

/** Applies the offsets that a tim file gives to single ToAs. */
function withOwnOffsets(toa: TimEntry, f0Hz: number): TimEntry {
  const flagged = (numericFlag(toa, 'to') ?? 0) + (numericFlag(toa, 'addsat') ?? 0);
  const seconds = flagged + toa.offsetTurns / f0Hz;
  return seconds === 0 ? toa : { ...toa, mjd: addSeconds(toa.mjd, seconds) };
}

/** What a ToA lacks where absurd values have overflowed, or left no digits for its phase. */
function lackOf({ residualSeconds, pulseNumber, errorUs }: Toa): string | null {
  if (!Number.isFinite(residualSeconds) || !(Math.abs(pulseNumber) < 2 ** 53)) {
    return 'finite phase';
  }
  return (errorUs === 0 || errorUs >= LEAST_ERROR_US) && errorUs < Infinity ? null : 'usable error';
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
  const kept: TimEntry[] = [];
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

  const toas: Toa[] = [];
  const geometries = new Geometries(sum([...mjdsBySite.values()].map(({ length }) => length)));
  const number = pulseNumberer(model);
  const unusable = new UnusableRows();
  const add = (written: TimEntry): void => {
    const entry = withOwnOffsets(written, f0Hz);
    const arrival = arrivals?.next(entry, sites.require(entry.site)) ?? null;
    onDelays?.(arrival?.delays ?? null);
    if (arrival) geometries.set(toas.length, arrival.geometry);
    const arrived = arrival ?? { bat: entry.mjd, freqMhz: 0, geometry: null };
    const errorUs = model.errorUs(entry);
    const isUsable = unusable.check(entry, errorUs, sites.require(entry.site));
    const excluded = entry.excluded || !isUsable;
    const toa = toaAt(model, { ...entry, excluded }, errorUs, arrived);
    number(toa, entry);
    const lack = lackOf(toa);
    if (lack) {
      throw new InputError(`the model in ${par.name} gives this ToA no ${lack}`, entry.place);
    }
    toas.push(toa);
  };
  if (kept.length <= KEPT_TOAS) kept.forEach(add);
  else scanTim(files.tim, add);

  const name = par.word('PSRJ') ?? par.word('PSR') ?? par.word('PSRB');
  return {
    name: name ?? baseName(par.name).replace(/\.\w+$/, ''),
    files,
    ephemeris: arrivals?.ephemeris ?? null,
    model,
    toas,
    warnings: [...par.warnings, ...tim.warnings, ...unusable.warningsAmong(toas.length)],
    unclockedMjds: arrivals?.unclockedMjds ?? [],
    geometries,
    sites,
    tim,
  };
}
