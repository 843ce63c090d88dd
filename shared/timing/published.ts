// Which published files some ToAs need: clock files from the IPTA's collection, and JPL's ephemerides.
import type { ParFile } from '../formats/par';
import type { Site } from './sites';

/** The name of any such file. It has no folder in it. */
export const PUBLISHED_NAME = /^(\w+\.clk|time_\w+\.dat|de\d{3}t?\.bsp)$/;

export interface Download {
  name: string;
  status: 'downloaded' | 'kept' | 'not published';
}

export const unpublishedWarnings = (downloads: readonly Download[]): string[] =>
  downloads
    .filter(({ status }) => status === 'not published')
    .map(({ name }) => `The server has no file ${name}.`);

export const DOWNLOAD_COMMAND = '`glitchscope clocks`';

const BUNDLED_EPHEMERIS = 'de405.bsp';
/** What TT(BIPM), with no year, is downloaded as. */
const LATEST_BIPM_YEAR = 2025;
/** Before 2010 there was no realisation in most years. */
const EARLY_BIPM: Record<string, string> = {
  1992: '92',
  2001: '01',
  2003: '2003',
  2004: '2004',
  2005: '05',
  2006: '06',
};

/** A CLK in upper case, with any year in four digits. */
export const realisationNamed = (clock: string): string =>
  clock.toUpperCase().replace(/(?<=BIPM)\d\d(?=\))/, (year) => (year < '50' ? '20' : '19') + year);

/** The file that refines TT(TAI) to a realisation, if one is published. */
export function realisationFile(name: string): string | undefined {
  if (name.includes('UTC(NIST)')) return 'nist2utc.clk';
  const [isBipm, year = String(LATEST_BIPM_YEAR)] = /^TT\(BIPM(\d{4})?\)$/.exec(name) ?? [];
  const written = Number(year) >= 2010 ? year : EARLY_BIPM[year];
  return isBipm && written && `tai2tt_bipm${written}.clk`;
}

/** That of the ephemeris that a par file names, unless it is the bundled one. */
export function ephemerisFile(par: ParFile): string | undefined {
  const series = /(?:^|\/)DE-?(\d{3}t?)(\.\w+)?$/i.exec(par.word('EPHEM') ?? '')?.[1];
  const name = series && `de${series.toLowerCase()}.bsp`;
  return name === BUNDLED_EPHEMERIS ? undefined : name;
}

export function neededFiles(par: ParFile, used: readonly Site[]): string[] {
  if (used.every(({ kind }) => kind === 'barycentre')) return [];
  const own = used.flatMap(({ clockFiles }) => clockFiles ?? []);
  const names = [
    ...own,
    own.length > 0 ? 'gps2utc.clk' : undefined,
    realisationFile(realisationNamed(par.word('CLK') ?? '')),
    ephemerisFile(par),
  ];
  return [...new Set(names)].filter((name) => name !== undefined);
}
