import { extent } from '../base/numbers';
import { baseName, counted } from '../base/wording';
import { clockTableFor, isClockFile, parseClockHeader } from '../formats/clock';
import { decodeTextFile } from '../formats/text';
import { chainsToUtc, type ClockChain, type ClockLink } from '../time/clock-chain';
import { covers, offsetSeconds, type ClockTable } from '../time/clock-table';
import { LAST_LEAP_MJD, taiMinusUtcSeconds, TT_MINUS_TAI_SECONDS } from '../time/leap-seconds';
import { DOWNLOAD_COMMAND, realisationFile, realisationNamed } from './published';
import { isDownloaded, type Folder } from './reference-data';
import type { Site, Sites } from './sites';

export const HEADER_BYTES = 4096;
const WHERE_TO_GET =
  `${DOWNLOAD_COMMAND} downloads clock files from https://ipta.github.io/pulsar-clock-corrections; ` +
  'or name a folder of them with --clock-dir or in Settings.';

const askObservatory = ({ clock }: Site): string =>
  `Neither tempo2 nor the IPTA has one. If the observatory does, head it "# ${clock} UTC(GPS)", ` +
  'and name its folder with --clock-dir or in Settings.';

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
    private readonly mjds: readonly number[],
  ) {}

  /** Reads only the headers: tempo2's folder is large, and few of its files are needed. */
  static async load(folder: Folder | null, sites: Sites, mjds: readonly number[]): Promise<Clocks> {
    if (!folder) return new Clocks(null, [], mjds);
    const linkIn = async (path: string): Promise<ClockLink[]> => {
      const start = decodeTextFile(baseName(path), await folder.read(path, HEADER_BYTES));
      const link = parseClockHeader(start);
      if (!link) return [];
      const [from, to] = [link.from, link.to].map((clock) => sites.clockNamed(clock));
      return [{ ...link, file: path, from, to }];
    };
    const links = await Promise.all(folder.paths.filter(isClockFile).map(linkIn));
    return new Clocks(folder, links.flat(), mjds);
  }

  /** UTC minus the site's clock, for each date. */
  async siteToUtcSeconds(site: Site, mjds: number[]): Promise<number[]> {
    const seconds = mjds.map(() => 0);
    let pending = mjds.map((_, index) => index);
    // A download serves only where the user's own files do not, and never a site that needs no clock.
    const isSpare = ({ steps }: ClockChain): boolean => isDownloaded(steps[0]?.link.file ?? '');
    const all = chainsToUtc(site.clock, this.links);
    const chains = [
      ...all.filter((chain) => !isSpare(chain)),
      ...(site.clockFiles ? all.filter(isSpare) : []),
    ];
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
    if (pending.length > 0 && site.clockFiles) {
      const unclocked = pending.map((index) => mjds[index]);
      const risk = 'The clock is taken as UTC, and a step in it can pass for a glitch.';
      const mend = site.clockFiles.length > 0 ? WHERE_TO_GET : askObservatory(site);
      this.warnings.push(`${await this.lack(site, chains[0], unclocked)}. ${risk} ${mend}`);
      this.unclockedMjds.push(extent(unclocked));
    }
    return seconds;
  }

  /** The file that keeps these dates from reaching UTC. */
  private async lack(site: Site, best: ClockChain | undefined, mjds: number[]): Promise<string> {
    for (const { link } of best?.steps ?? []) {
      const table = await this.table(link);
      if (mjds.every((mjd) => covers(table, mjd))) continue;
      return `The clock file ${link.file} does not cover all ToAs from ${site.name} (${describeDates(mjds)})`;
    }
    const held = this.links.map(({ file }) => baseName(file));
    const file = site.clockFiles?.find((name) => !held.includes(name));
    return `The clock file ${file ? `${file} ` : ''}for ${site.name} is ${this.missing()}`;
  }

  /** TT minus UTC for each date, in the realisation of TT that a par file's CLK names. */
  async utcToTtSeconds(realisation: string, mjds: number[]): Promise<number[]> {
    const taiMinusUtc = await this.leapSeconds();
    const refinement = await this.refinement(realisationNamed(realisation), mjds);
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
      const file = realisationFile(name);
      const cause = file
        ? `CLK ${name} needs the clock file ${file}, which is ${this.missing()}`
        : `CLK ${name} is in no clock file, here or in the IPTA's collection`;
      const effect = 'TT(TAI) is used instead, which differs by a nearly constant 30 µs or less.';
      this.warnings.push(`${cause}. ${effect}${file ? ` ${WHERE_TO_GET}` : ''}`);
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

  private async table({ file }: ClockLink, mjds = this.mjds): Promise<ClockTable> {
    let table = this.tables.get(file);
    if (!table) {
      const bytes = (await this.folder?.read(file)) ?? new Uint8Array();
      table = clockTableFor(decodeTextFile(`${this.folder?.label}/${file}`, bytes), mjds);
      this.tables.set(file, table);
    }
    return table;
  }
}
