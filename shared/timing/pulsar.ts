import { InputError } from '../base/input-error';
import { extent, sum } from '../base/numbers';
import { baseName } from '../base/wording';
import { listedFor, type ListedGlitch } from '../formats/catalogue';
import { ParFile } from '../formats/par';
import type { TextFile } from '../formats/text';
import { scanTim, summedFlag, type TimEntry, type TimSummary } from '../formats/tim';
import type { TimSource } from '../formats/tim-source';
import { addSeconds, toDays } from '../time/mjd';
import { prepareArrivals } from './arrivals';
import { barycentricArrival, warnOfDispersion } from './at-barycentre';
import type { Delays } from './barycentre';
import { Geometries } from './geometry';
import { readTimingModel, type TimingModel } from './model';
import { weighedWarnings } from './negligible';
import { neededFiles } from './published';
import type { ReferenceData } from './reference-data';
import { pulseNumberer, toaAt } from './residuals';
import { warnOfUnmatched } from './selections';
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
  /** The names of the published clock files and ephemeris that these ToAs need. */
  neededFiles: string[];
  /** Its glitches in the catalogue. Null if there is no catalogue. */
  listed: ListedGlitch[] | null;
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

/** As `simulate` names its rows, and as an export of them does. */
const SIMULATED_NAME = /^_?sim$/;

/** Applies the offsets that a tim file gives to single ToAs. */
function withOwnOffsets(toa: TimEntry, f0Hz: number): TimEntry {
  const flagged = summedFlag(toa, 'to') + summedFlag(toa, 'addsat');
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
  const sites = await Sites.load(data.clockFolder, par.writer);
  const mjdsBySite = new Map<Site, number[]>();
  const kept: TimEntry[] = [];
  const siteNames = new Set<string>();
  let isSimulated = true;
  const tim = scanTim(files.tim, (toa) => {
    if (kept.length <= KEPT_TOAS) kept.push(toa);
    const site = sites.require(toa.site, toa.place);
    isSimulated &&= SIMULATED_NAME.test(toa.name);
    if (!siteNames.has(toa.site)) {
      const doubt = sites.doubtOf(toa.site);
      if (doubt) par.warn(toa.place, doubt);
      siteNames.add(toa.site);
    }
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
  // `simulate` observes from Hobart unless told otherwise, and with a perfect clock.
  if (isSimulated) sites.require('hob').clockFiles = null;
  const model = readTimingModel(par, tim, sites);
  const arrivals = await prepareArrivals(par, model, sites, mjdsBySite, data);

  const toas: Toa[] = [];
  const geometries = new Geometries(sum([...mjdsBySite.values()].map(({ length }) => length)));
  const number = pulseNumberer(model);
  const unusable = new UnusableRows();
  const add = (written: TimEntry): void => {
    const entry = withOwnOffsets(written, f0Hz);
    const arrival = arrivals?.next(entry, sites.require(entry.site)) ?? null;
    onDelays?.(arrival?.delays ?? null);
    if (arrival) geometries.set(toas.length, arrival.geometry);
    const arrived = arrival ?? barycentricArrival(model, entry);
    const errorUs = model.errorUs(entry);
    const isUsable = unusable.check(entry, errorUs, sites.require(entry.site));
    const toa = toaAt(model, entry, errorUs, arrived);
    toa.excluded ||= !isUsable;
    number(toa, entry);
    const lack = lackOf(toa);
    if (lack) {
      throw new InputError(`the model in ${par.name} gives this ToA no ${lack}`, entry.place);
    }
    toas.push(toa);
  };
  if (kept.length <= KEPT_TOAS) kept.forEach(add);
  else scanTim(files.tim, add);
  warnOfUnmatched(par, tim, sites, toas);
  const barycentric = toas.filter(({ site }) => sites.require(site).kind === 'barycentre');
  warnOfDispersion(par, model, barycentric, barycentric.length === toas.length);

  const given = ['PSRJ', 'PSR', 'PSRB'].flatMap((key) => par.word(key) ?? []);
  const names = given.length > 0 ? given : [baseName(par.name).replace(/\.\w+$/, '')];
  return {
    name: names[0],
    listed: data.catalogue ? listedFor(data.catalogue, names) : null,
    files,
    ephemeris: arrivals?.ephemeris ?? null,
    model,
    toas,
    warnings: [
      ...weighedWarnings(par.warnings, toas),
      ...tim.warnings,
      ...unusable.warningsAmong(toas.length),
    ],
    unclockedMjds: arrivals?.unclockedMjds ?? [],
    neededFiles: neededFiles(par, [...mjdsBySite.keys()]),
    geometries,
    sites,
    tim,
  };
}
