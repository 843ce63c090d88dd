import { InputError, located, quoted, type Place } from '../base/input-error';
import { counted, grouped } from '../base/wording';
import { addSeconds, toDays } from '../time/mjd';
import { LIMITS } from './limits';
import { numberOn, type ParLine } from './par';
import { parseNumber } from './text';
import {
  DEFAULT_SETTINGS,
  IDLE_COMMANDS,
  PAR_COMMANDS,
  UNMODELLED_COMMANDS,
  type Settings,
} from './tim-commands';
import { FlagReader, type Flag } from './tim-flags';
import { includedPath, isFormat1, timLines } from './tim-lines';
import { parseTimRow, type TimRow } from './tim-row';
import type { TimInclude, TimSource } from './tim-source';

/** A ToA after the tim file's commands: `mjd` includes TIME, and `errorUs` EQUAD and EFAC. */
export interface TimEntry extends TimRow {
  writtenErrorUs: number;
  /** Whole turns from the PHASE commands above it. */
  addedTurns: number;
  /** Cut by EMIN or EMAX, or marked with an I. As in tempo2 it keeps its row, but no fit or search uses it. */
  excluded: boolean;
  place: Place;
}

/** What a tim file holds besides its ToAs. */
export interface TimSummary {
  /** The first and the last date. */
  rangeMjd: [number, number];
  /** The different flags. Of one that differs in every row, only the first values. */
  flags: Flag[];
  /** Lines that belong in a par file but that tempo2 accepts here too. */
  parLines: ParLine[];
  /** Where each pair of JUMP commands opens. */
  jumpPlaces: Place[];
  warnings: string[];
}

export interface TimFile extends TimSummary {
  toas: TimEntry[];
}

/** By these a par file's JUMP selects the ToAs between two JUMP commands. */
export const JUMP_FLAGS = ['tim_jump', 'jump'];

const PAR_KEYS = /^(PSR[JB]?|RAJ|DECJ|F0|PEPOCH)$/;

/** The name is in lower case, and the file's may be in any. */
export function numericFlag(
  { flags, place }: { flags: readonly Flag[]; place?: Place },
  name: string,
): number | undefined {
  for (let i = 0; i < flags.length; i++) {
    const written = flags[i][0];
    if (written.length === name.length && written.toLowerCase() === name) {
      return parseNumber(flags[i][1], `the flag -${written}`, place);
    }
  }
  return undefined;
}

/** Of a flag that adds to a ToA. As in tempo2, each counts if a row has several. */
export function summedFlag(toa: Parameters<typeof numericFlag>[0], name: string): number {
  let total = 0;
  for (const flag of toa.flags) {
    if (flag[0].length !== name.length) continue;
    total += numericFlag({ flags: [flag], place: toa.place }, name) ?? 0;
  }
  return total;
}

function scaledErrorUs(writtenUs: number, settings: Settings): number {
  const scaled = (settings.SIGMA || Math.hypot(writtenUs, settings.EQUAD)) * settings.EFAC;
  return Math.max(settings.ESET || scaled, settings.EFLOOR);
}

function checkLimit(total: number, limit: number, noun: string, place: Place): void {
  if (total > limit) {
    throw new InputError(`this passes the limit of ${grouped(limit)} ${noun}`, place);
  }
}

class TimReader {
  readonly parLines: ParLine[] = [];
  readonly warnings: string[] = [];
  readonly jumpPlaces: Place[] = [];
  /** The comments that may be meant as ToAs. */
  readonly doubtful: { first?: Place; count: number } = { count: 0 };
  readonly flags = new FlagReader();
  readonly rangeMjd: [number, number] = [Infinity, -Infinity];
  /** A file counts each time that it is included, since a few small ones can multiply without end. */
  readonly totals = { toas: 0, lines: 0, characters: 0, includes: 0 };
  private readonly warned = new Set<string>();
  private addedTurns = 0;
  /** The flags that INFO and an open JUMP give to the rows below them, under PINT's and tempo2's names. */
  private infoFlags: Flag[] = [];
  private jumpFlags: Flag[] = [];
  /** An included file that ended with a TIME in force. */
  private openTime: Place | null = null;
  /** One string for a run of rows from a site, in place of a copy in each. */
  private site = '';

  constructor(private readonly visit: (toa: TimEntry) => void) {}

  read(source: TimSource): Settings {
    const format1 = isFormat1(source.text);
    const includes = new Map(source.includes.map((include) => [include.path, include]));
    const settings = { ...DEFAULT_SETTINGS };
    for (const { line, place, words, command, role } of timLines(source)) {
      this.totals.lines++;
      this.totals.characters += line.length;
      this.checkTotals(place);
      if (role === 'doubtful') {
        this.doubtful.first ??= place;
        this.doubtful.count++;
      }
      if (role !== 'read') continue;
      if (line.startsWith('C')) {
        const rival = 'To tempo2 they are comments.';
        this.warnOnce(
          place,
          `every row here begins with C, so they are read, as in PINT. ${rival}`,
        );
      }
      if (command === 'INCLUDE') this.include(includes, line, place, settings);
      else if (!command || !this.obey({ key: command, words: words.slice(1), place }, settings)) {
        this.add(parseTimRow(line, words, format1, place, this.flags), settings, place);
      }
    }
    return settings;
  }

  private include(
    includes: Map<string, TimInclude>,
    line: string,
    place: Place,
    settings: Settings,
  ): void {
    const path = includedPath(line);
    if (!path) throw new InputError('INCLUDE names no file', place);
    const found = includes.get(path);
    this.totals.includes++;
    this.checkTotals(place);
    if (!found || 'problem' in found) {
      const problem = found?.problem ?? 'it was not supplied';
      throw new InputError(`cannot include ${quoted(path)}: ${problem}`, place);
    }
    const keys = Object.keys(settings) as (keyof Settings)[];
    const inForce = keys.find((key) => settings[key] !== DEFAULT_SETTINGS[key]);
    if (inForce) this.warnOfScope(inForce, place);
    if (this.read(found.source).TIME !== 0) this.openTime = place;
  }

  private warnOfScope(key: string, place: Place): void {
    const rival = 'tempo and PINT carry it across an INCLUDE.';
    this.warnOnce(place, `${key} acts only within its own file, as in tempo2. ${rival}`);
  }

  /** Returns false if the line is no command. */
  private obey(line: ParLine, settings: Settings): boolean {
    const { key, place } = line;
    if (Object.hasOwn(settings, key)) {
      const value = numberOn(line);
      if (key === 'TIME') settings.TIME += value;
      else settings[key as keyof Settings] = value;
    } else if (key === 'PHASE') {
      const turns = numberOn(line);
      this.addedTurns += Math.trunc(turns);
      if (!Number.isInteger(turns)) {
        this.warnOnce(place, 'PHASE counts whole turns, as in tempo2; use -padd for a fraction.');
      }
    } else if (key === 'JUMP') {
      const opens = this.jumpFlags.length === 0;
      if (opens) this.jumpPlaces.push(place);
      this.jumpFlags = opens ? JUMP_FLAGS.map((name) => [name, `${this.jumpPlaces.length}`]) : [];
    } else if (key === 'INFO') {
      const [label = '#'] = line.words;
      const names = /^\d+$/.test(label) ? ['info', 'i'] : ['info'];
      this.infoFlags = /^(#|-1$)/.test(label) ? [] : names.map((name) => [name, label]);
    } else if (PAR_COMMANDS.includes(key)) this.parLines.push(line);
    else if (UNMODELLED_COMMANDS.includes(key)) this.warnOnce(place, `${key} is not modelled.`);
    else if (PAR_KEYS.test(key)) {
      throw new InputError(`${key} belongs in a par file. Are the two files swapped?`, place);
    } else return IDLE_COMMANDS.includes(key);
    return true;
  }

  private add(row: ReturnType<typeof parseTimRow>, settings: Settings, place: Place): void {
    if (row.warning) this.warnOnce(place, row.warning);
    if (this.openTime) this.warnOfScope('TIME', this.openTime);
    if (row.freqMhz < settings.FMIN || row.freqMhz > settings.FMAX) return;
    const errorUs = scaledErrorUs(row.errorUs, settings);
    const leastUs = Math.min(row.errorUs, errorUs);
    if (leastUs < 0) {
      throw new InputError(`the ToA error is ${leastUs} µs; it must be above zero`, place);
    }
    if (errorUs < settings.EMIN) {
      const rival = 'tempo raises its error to EMIN, as EFLOOR does here.';
      this.warnOnce(place, `a ToA under EMIN is left out, as in tempo2 and PINT. ${rival}`);
    }
    this.totals.toas++;
    this.checkTotals(place);
    if (row.site !== this.site) this.site = row.site;
    const mjd = addSeconds(row.mjd, settings.TIME);
    this.rangeMjd[0] = Math.min(this.rangeMjd[0], toDays(mjd));
    this.rangeMjd[1] = Math.max(this.rangeMjd[1], toDays(mjd));
    this.visit({
      name: row.name,
      freqMhz: row.freqMhz,
      mjd,
      errorUs,
      site: this.site,
      flags: this.flags.withImplied(
        this.flags.withImplied(row.flags, this.infoFlags),
        this.jumpFlags,
      ),
      offsetTurns: row.offsetTurns,
      writtenErrorUs: row.errorUs,
      addedTurns: this.addedTurns,
      excluded: row.isDeleted || errorUs < settings.EMIN || errorUs > settings.EMAX,
      place,
    });
  }

  private checkTotals(place: Place): void {
    const { toas, lines, characters, includes } = this.totals;
    checkLimit(toas, LIMITS.toas, 'ToAs', place);
    checkLimit(this.flags.newCount, LIMITS.flagValues, 'different flag values', place);
    checkLimit(lines, LIMITS.tableLines, 'lines', place);
    checkLimit(characters, LIMITS.textBytes, 'characters', place);
    checkLimit(this.parLines.length, LIMITS.settingLines, 'lines of the timing model', place);
    checkLimit(includes, LIMITS.includedFiles, 'included files', place);
  }

  private warnOnce(place: Place, text: string): void {
    if (!this.warned.has(text)) this.warnings.push(located(place, text));
    this.warned.add(text);
  }
}

/** Hands over the ToAs of a tim file and its includes one by one, in file order, and keeps none. */
export function scanTim(source: TimSource, visit: (toa: TimEntry) => void): TimSummary {
  const reader = new TimReader(visit);
  reader.read(source);
  const { rangeMjd, flags, parLines, jumpPlaces, warnings, doubtful } = reader;
  const comments =
    'a line that begins with C is a comment, as in tempo2, though PINT may read it as a ToA. ' +
    `That leaves out ${counted(doubtful.count, 'row')}. Put an _ before the name of each that is a ToA, or # before a comment`;
  if (reader.totals.toas === 0) {
    const cause = `the tim file holds no ToAs${doubtful.first ? `: ${comments}` : ''}`;
    throw new InputError(cause, doubtful.first ?? { file: source.name });
  }
  if (doubtful.first) warnings.push(located(doubtful.first, `${comments}.`));
  return { rangeMjd, flags: flags.seen(), parLines, jumpPlaces, warnings };
}

/** The same, with the ToAs in a list. */
export function parseTim(source: TimSource): TimFile {
  const toas: TimEntry[] = [];
  return { ...scanTim(source, (toa) => toas.push(toa)), toas };
}
