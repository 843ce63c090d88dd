import { InputError, quoted, type Place } from '../base/input-error';
import { length, plus, ZERO } from '../base/vector';
import { baseName, grouped, listed } from '../base/wording';
import {
  isOnEarth,
  parseAliases,
  parseObservatories,
  type Observatory,
} from '../formats/observatories';
import type { Writer } from '../formats/par-origin';
import { decodeTextFile, type TextFile } from '../formats/text';
import type { Folder } from './reference-data';
import { CLOCKED_SITES, DISPUTED_LETTERS, UNCLOCKED_SITES, UTC_SITES } from './site-table';
import { SPACECRAFT, type Spacecraft } from './spacecraft';

export interface Site extends Observatory {
  kind: 'ground' | 'geocentre' | 'barycentre' | 'spacecraft';
  /** In upper case, as clock files name it: UTC(PKS). */
  clock: string;
  /** The published files that lead from that clock towards UTC. Null if its ToAs are expected in UTC. */
  clockFiles: string[] | null;
  spacecraft?: Spacecraft;
}

/** Surveys of one telescope differ by less, which is 30 ns. */
const SAME_PLACE_METRES = 10;

const clockOf = (code: string): string => `UTC(${code.toUpperCase()})`;

/** The files of a clock folder that say where sites are and what they are called. */
export const isSiteFile = (path: string): boolean =>
  /(^|\/)(observatories\.dat|aliases|observatory\/[^/]+\.dat)$/.test(path);

/** Sites by any of their names, in any letter case. */
export class Sites {
  private readonly byName = new Map<string, Site>();

  /** `writer` is that of the par file, which says whose letters the tim file uses. */
  constructor(private readonly writer: Writer | null = null) {
    const add = (
      [name, codes, itrfMetres]: [string, string, Site['itrfMetres'], ...unknown[]],
      rest: Partial<Site>,
    ): void => {
      const [code, ...aliases] = codes.split(' ');
      const site = { name, code, itrfMetres, clock: clockOf(code), clockFiles: null };
      this.add({ kind: 'ground', ...site, ...rest }, aliases);
    };
    for (const row of CLOCKED_SITES) {
      add(row, { clockFiles: row[3].split(' '), ...(row[4] && { clock: clockOf(row[4]) }) });
    }
    for (const row of UNCLOCKED_SITES) add(row, { clockFiles: [] });
    for (const row of UTC_SITES) add(row, {});
    const geocentre = 'coe 0 o geo geocenter geo_nogps geo_gps coe_gps geocenter_gps';
    add(['geocentre', geocentre, ZERO], { kind: 'geocentre' });
    add(['barycentre', '@ bat ssb bary barycenter', ZERO], { kind: 'barycentre' });
    for (const [codes, spacecraft] of Object.entries(SPACECRAFT)) {
      add([codes.split(' ')[0], codes, ZERO], { kind: 'spacecraft', spacecraft });
    }
    this.settleLetters();
  }

  /** The built-in sites, with those of a clock folder's observatories.dat and aliases on top. */
  static async load(folder: Folder | null, writer: Writer | null = null): Promise<Sites> {
    const sites = new Sites(writer);
    if (!folder) return sites;
    const paths = folder.paths.filter(isSiteFile);
    const read = async (path?: string): Promise<TextFile> =>
      decodeTextFile(`${folder.label}/${path}`, path ? await folder.read(path) : new Uint8Array());
    const named = (name: string): string | undefined =>
      paths.find((path) => baseName(path) === name);
    for (const site of parseObservatories(await read(named('observatories.dat')))) {
      sites.addUsers(site);
    }
    // As in tempo2, further lists only add to the first.
    for (const path of paths.filter((other) => !/(observatories\.dat|aliases)$/.test(other))) {
      for (const site of parseObservatories(await read(path))) {
        if (!sites.find(site.code)) sites.addUsers({ ...site, name: site.code });
      }
    }
    for (const [code, ...aliases] of parseAliases(await read(named('aliases')))) {
      const site = sites.find(code);
      if (site) sites.add(site, aliases);
    }
    sites.settleLetters();
    return sites;
  }

  find(name: string): Site | undefined {
    return this.byName.get(name.toLowerCase());
  }

  require(name: string, place?: Place): Site {
    const site = this.find(name);
    if (!site) {
      const mend = 'Add it to a file observatories.dat in the clock folder: X Y Z (m), name, code';
      throw new InputError(`unknown site ${quoted(name)}. ${mend}`, place);
    }
    return site;
  }

  /** One name for a clock, whichever of its site's names a clock file uses. */
  clockNamed(clock: string): string {
    const [, name = ''] = /^UTC\((.+)\)$/.exec(clock) ?? [];
    const own = this.find(name)?.clock;
    return own?.startsWith('UTC(') ? own : clock;
  }

  /** What else a tim file may mean by this name, as a warning. */
  doubtOf(name: string): string | undefined {
    const builtIn = new Sites(this.writer);
    const [site, usual] = [this.require(name), builtIn.find(name)];
    if (!usual || isMisplaced(site)) return undefined;
    const taken = `the site ${quoted(name)} is taken as ${site.name}`;
    const mend = "Write the site's full name to be sure.";
    if (site.code !== usual.code && site.name.toLowerCase() !== usual.name.toLowerCase()) {
      return `${taken}, as the clock folder says. Without that folder it is ${usual.name}. ${mend}`;
    }
    const metres = length(plus(site.itrfMetres, usual.itrfMetres, -1));
    if (metres > SAME_PLACE_METRES) {
      return `the clock folder puts ${site.name} ${grouped(Math.round(metres))} m from its built-in position. The folder's is used.`;
    }
    const letter = DISPUTED_LETTERS[name.toLowerCase()];
    if (!letter || this.usesTempoLetters) return site.spacecraft?.doubt;
    const rival =
      site.code === letter.tempo
        ? `tempo2 it is ${listed(letter.tempo2.map((code) => builtIn.require(code).name))}`
        : `tempo and PINT it is ${builtIn.require(letter.tempo).name}`;
    return `${taken}. To ${rival}. ${mend}`;
  }

  private get usesTempoLetters(): boolean {
    return this.writer === 'tempo' || this.writer === 'PINT';
  }

  private settleLetters(): void {
    if (!this.usesTempoLetters) return;
    for (const [letter, { tempo, tempo2 }] of Object.entries(DISPUTED_LETTERS)) {
      const isTempo2s = tempo2.some((code) => this.find(code) === this.find(letter));
      if (isTempo2s) this.byName.set(letter, this.require(tempo));
    }
  }

  private addUsers(observatory: Observatory): void {
    const { name, code, itrfMetres, clock } = observatory;
    let site = this.find(code);
    if (site?.code.toLowerCase() !== code.toLowerCase()) {
      site = { ...observatory, kind: 'ground', clock: clockOf(code), clockFiles: [] };
    }
    if (site.kind === 'ground') Object.assign(site, { itrfMetres }, clock && { clock });
    this.add(site, [name]);
  }

  private add(site: Site, aliases: string[]): void {
    for (const name of [site.name, site.code, ...aliases]) {
      this.byName.set(name.toLowerCase(), site);
    }
  }
}

/** tempo2's and PINT's lists have such sites: MKIII's X has lost a digit. */
export const isMisplaced = ({ kind, itrfMetres }: Site): boolean =>
  kind === 'ground' && !isOnEarth(itrfMetres);

/** A name that both tempo2 and PINT know. That is the code, but for Hobart's, which PINT lacks. */
export const portableName = ({ code }: Site): string => (code === 'hob' ? 'hobart' : code);
