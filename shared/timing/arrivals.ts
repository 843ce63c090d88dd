import { InputError } from '../base/input-error';
import { extent } from '../base/numbers';
import type { ParFile } from '../formats/par';
import type { TimEntry } from '../formats/tim';
import { barycentre, type Arrival } from './barycentre';
import { Clocks } from './clocks';
import { Ephemeris } from './ephemeris';
import type { TimingModel } from './model';
import { DOWNLOAD_COMMAND, ephemerisFile } from './published';
import type { ReferenceData } from './reference-data';
import type { Site, Sites } from './sites';

export interface Arrivals {
  ephemeris: string;
  unclockedMjds: Clocks['unclockedMjds'];
  /** Takes each site's ToAs in the order of their dates as given. Null for a barycentric one. */
  next(toa: TimEntry, site: Site): Arrival | null;
}

function warnOfOtherEphemeris(par: ParFile, used: string, canDownload: boolean): void {
  const wanted = par.line('EPHEM');
  if (wanted?.words[0] && !wanted.words[0].toUpperCase().includes(used.toUpperCase())) {
    const cause = `EPHEM asks for ${wanted.words[0]}, but ${used} is used`;
    const offer = canDownload ? `${DOWNLOAD_COMMAND} downloads it; or` : 'To use another,';
    const mend = `${offer} name its .bsp file with --ephemeris or in Settings.`;
    par.warn(wanted.place, `${cause}. JPL's modern ephemerides differ by a few µs. ${mend}`);
  }
}

/** It matters only to ToAs that are yet to be barycentred. */
function warnOfUnits(par: ParFile): void {
  if (par.has('UNITS') || par.has('TEMPO1') || par.writer) return;
  const rival = 'tempo and PINT mean TDB, whose F0 is larger by 1.55e-8 of itself.';
  par.warn(undefined, `with no UNITS line TCB is taken, as in tempo2. ${rival} Add the line.`);
}

/** Loads the clocks and the ephemeris for ToAs on these dates. Null if all are barycentric. */
export async function prepareArrivals(
  par: ParFile,
  model: TimingModel,
  sites: Sites,
  mjdsBySite: ReadonlyMap<Site, number[]>,
  data: ReferenceData,
): Promise<Arrivals | null> {
  const local = [...mjdsBySite].filter(([site]) => site.kind !== 'barycentre');
  if (local.length === 0) return null;
  const { astrometry } = model;
  if (!astrometry) {
    const cause = 'RAJ and DECJ (or ELONG and ELAT) are missing: barycentring needs a position';
    throw new InputError(cause, { file: par.name });
  }
  const allMjds = ([] as number[]).concat(...local.map(([, mjds]) => mjds));
  const named = ephemerisFile(par) ?? '';
  const ephemeris = await Ephemeris.load(
    data.downloadedEphemerides?.[named] ?? data.ephemeris,
    extent(allMjds),
  );
  warnOfOtherEphemeris(par, ephemeris.name, Boolean(named && data.downloadedEphemerides));
  warnOfUnits(par);

  const clocks = await Clocks.load(data.clockFolder, sites, allMjds);
  const siteClocks = new Map<Site, { toUtcSeconds: number[]; first: number; done: number }>();
  let first = 0;
  for (const [site, mjds] of local) {
    siteClocks.set(site, {
      toUtcSeconds: await clocks.siteToUtcSeconds(site, mjds),
      first,
      done: 0,
    });
    first += mjds.length;
  }
  const toTtSeconds = await clocks.utcToTtSeconds(model.conventions.clock, allMjds);
  par.warnings.unshift(...clocks.warnings);
  return {
    ephemeris: ephemeris.name,
    unclockedMjds: clocks.unclockedMjds,
    next(toa, site) {
      const clock = siteClocks.get(site);
      if (!clock) return null;
      const index = clock.done++;
      const siteToUtcSeconds = clock.toUtcSeconds[index];
      const utcToTtSeconds = toTtSeconds[clock.first + index];
      return barycentre(
        { toa, site, siteToUtcSeconds, utcToTtSeconds },
        model,
        astrometry,
        ephemeris,
      );
    },
  };
}
