import { extent } from '../base/numbers';
import { baseName, counted } from '../base/wording';
import { parseClockHeader, parseClockTable } from '../formats/clock';
import { decodeTextFile } from '../formats/text';
import { chainsToUtc, type ClockLink } from '../time/clock-chain';
import { covers, offsetSeconds, type ClockTable } from '../time/clock-table';
import { LAST_LEAP_MJD, taiMinusUtcSeconds, TT_MINUS_TAI_SECONDS } from '../time/leap-seconds';
import type { Folder } from './reference-data';
import type { Site } from './sites';

export const HEADER_BYTES = 4096;
const WHERE_TO_GET =
  'Clock files are at https://ipta.github.io/pulsar-clock-corrections and in $TEMPO2/clock; ' +
  'name their folder with --clock-dir or in Settings.';

function describeDates(mjds: number[]): string {
  const [first, last] = extent(mjds);
  return `${counted(mjds.length, 'ToA')}, MJD ${Math.floor(first)} to ${Math.ceil(last)}`;
}

/** Carries times from a site's clock to TT through the files of a clock folder. */
export class Clocks {
  readonly warnings: string[] = [];
  /** The first and last dates at which each site's clock is taken as UTC. */
  readonly unclockedMjds: [from: number, to: number][] = [];
  private readonly tables = new Map<string, ClockTable>();

  private constructor(
    private readonly folder: Folder | null,
    private readonly links: ClockLink[],
    private readonly rangeMjd: [number, number],
  ) {}

  /** Reads only the headers: tempo2's folder is large, and few of its files are needed. */
  static async load(folder: Folder | null, rangeMjd: [number, number]): Promise<Clocks> {
    if (!folder) return new Clocks(null, [], rangeMjd);
    const linkIn = async (path: string): Promise<ClockLink[]> => {
      const start = decodeTextFile(baseName(path), await folder.read(path, HEADER_BYTES));
      const link = parseClockHeader(start);
      return link ? [{ ...link, file: path }] : [];
    };
    const links = await Promise.all(
      folder.paths.filter((path) => /\.clk$/i.test(path)).map(linkIn),
    );
    return new Clocks(folder, links.flat(), rangeMjd);
  }

  /** UTC minus the site's clock, for each date. */
  async siteToUtcSeconds(site: Site, mjds: number[]): Promise<number[]> {
    const seconds = mjds.map(() => 0);
    let pending = mjds.map((_, index) => index);
    const chains = chainsToUtc(`UTC(${site.code.toUpperCase()})`, this.links);
    for (const chain of chains) {
      if (pending.length === 0) break;
      const tables = await Promise.all(chain.steps.map(({ link }) => this.table(link)));
      const inReach = (index: number): boolean => tables.every((t) => covers(t, mjds[index]));
      const served = pending.filter(inReach);
      pending = pending.filter((index) => !inReach(index));
      for (const index of served) {
        chain.steps.forEach(({ sign }, step) => {
          seconds[index] += sign * offsetSeconds(tables[step], mjds[index]);
        });
      }
      if (!chain.reachesUtc && served.length > 0) {
        const dates = describeDates(served.map((index) => mjds[index]));
        const cause = `No clock file such as gps2utc.clk links ${site.name}'s clock to UTC (${dates})`;
        this.warnings.push(`${cause}. That step is under 1 µs, and is left out. ${WHERE_TO_GET}`);
      }
    }
    if (pending.length > 0 && site.clockFile) {
      const dates = describeDates(pending.map((index) => mjds[index]));
      const first = chains[0]?.steps[0].link.file;
      const cause = first
        ? `The clock file ${first} does not cover all ToAs from ${site.name} (${dates})`
        : `The clock file ${site.clockFile} for ${site.name} is ${this.missing()}`;
      this.unclockedMjds.push(extent(pending.map((index) => mjds[index])));
      const risk = 'The clock is taken as UTC, and a step in it can pass for a glitch.';
      this.warnings.push(`${cause}. ${risk} ${WHERE_TO_GET}`);
    }
    return seconds;
  }

  /** TT minus UTC for each date, in the realisation of TT that a par file's CLK names. */
  async utcToTtSeconds(realisation: string, mjds: number[]): Promise<number[]> {
    const taiMinusUtc = await this.leapSeconds();
    const refinement = await this.refinement(realisation.toUpperCase(), mjds);
    return mjds.map((mjd) => taiMinusUtc(mjd) + TT_MINUS_TAI_SECONDS + refinement(mjd));
  }

  /** A folder's own table may know of leap seconds that are newer than this program. */
  private async leapSeconds(): Promise<(mjd: number) => number> {
    const link = this.links.find(({ from, to }) => from === 'UTC' && to === 'TAI');
    const table = link && (await this.table(link, [LAST_LEAP_MJD, Infinity]));
    if (!table || offsetSeconds(table, LAST_LEAP_MJD) !== taiMinusUtcSeconds(LAST_LEAP_MJD)) {
      return taiMinusUtcSeconds;
    }
    return (mjd) => (mjd > LAST_LEAP_MJD ? offsetSeconds(table, mjd) : taiMinusUtcSeconds(mjd));
  }

  /** The named realisation minus TT(TAI). */
  private async refinement(name: string, mjds: number[]): Promise<(mjd: number) => number> {
    if (['TT(TAI)', 'TAI', 'UTC', 'UNCORR'].includes(name)) return () => 0;
    const nist = name === 'UTC(NIST)' || name === 'TT(UTC(NIST))';
    const matches = ({ from, to }: ClockLink): boolean => {
      if (nist) return from === 'UTC(NIST)' && to === 'UTC';
      return from === 'TAI' && (name === 'TT(BIPM)' ? /^TT\(BIPM\d{4}\)$/.test(to) : to === name);
    };
    const link = this.links
      .filter(matches)
      .sort((a, b) => a.to.localeCompare(b.to))
      .at(-1);
    if (!link) {
      const file = nist ? 'nist2utc' : `tai2tt_${name.replace(/^TT\(|\)$/g, '').toLowerCase()}`;
      const cause = `CLK ${name} needs the clock file ${file}.clk, which is ${this.missing()}`;
      const effect = 'TT(TAI) is used instead, which differs by a nearly constant 30 µs or less.';
      this.warnings.push(`${cause}. ${effect} ${WHERE_TO_GET}`);
      return () => 0;
    }
    const table = await this.table(link);
    const outside = mjds.filter((mjd) => !covers(table, mjd));
    if (outside.length > 0) {
      const cause = `The clock file ${link.file} does not cover ${describeDates(outside)}`;
      this.warnings.push(`${cause}; its nearest value is used. ${WHERE_TO_GET}`);
    }
    if (nist) return (mjd) => -offsetSeconds(table, mjd);
    return (mjd) => offsetSeconds(table, mjd) - TT_MINUS_TAI_SECONDS;
  }

  private missing(): string {
    return this.folder ? `missing from ${this.folder.label}` : 'missing: no clock folder is set';
  }

  private async table({ file }: ClockLink, rangeMjd = this.rangeMjd): Promise<ClockTable> {
    let table = this.tables.get(file);
    if (!table) {
      const bytes = (await this.folder?.read(file)) ?? new Uint8Array();
      table = parseClockTable(decodeTextFile(`${this.folder?.label}/${file}`, bytes), rangeMjd);
      this.tables.set(file, table);
    }
    return table;
  }
}
