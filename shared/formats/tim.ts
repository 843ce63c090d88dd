import { InputError, located, quoted, type Place } from '../base/input-error';
import { addSeconds } from '../time/mjd';
import type { ParLine } from './par';
import { linesOf, parseNumber, wordsOf } from './text';
import { looksLikeToa, parseTimRow, type TimRow } from './tim-row';
import { includedPath, type TimSource } from './tim-source';

/** A ToA after the tim file's commands: `mjd` includes TIME, and `errorUs` EQUAD and EFAC. */
export interface Toa extends TimRow {
  writtenErrorUs: number;
  /** Whole turns from the PHASE commands above it. */
  addedTurns: number;
  /** Cut by EMIN or EMAX. As in tempo2 it keeps its row, but no fit or search uses it. */
  excluded: boolean;
  place: Place;
}

export interface TimFile {
  toas: Toa[];
  /** Lines that belong in a par file but that tempo2 accepts here too. */
  parLines: ParLine[];
  warnings: string[];
}

/** Commands that set a number. Like tempo2, each file starts afresh, whatever includes it. */
const DEFAULT_SETTINGS = {
  EFAC: 1,
  EQUAD: 0,
  SIGMA: 0,
  ESET: 0,
  EFLOOR: 0,
  EMIN: 0,
  EMAX: Infinity,
  FMIN: 0,
  FMAX: Infinity,
  TIME: 0,
};
type Settings = typeof DEFAULT_SETTINGS;

const PAR_COMMANDS = ['T2EFAC', 'T2EQUAD', 'GLOBAL_EFAC', 'TRACK'];
const IDLE_COMMANDS = ['FORMAT', 'MODE', 'INFO', 'NOSKIP', 'PROFILE_DIR'];
const UNMODELLED_COMMANDS = ['PHA1', 'PHA2', 'DITHER', 'SEARCH', 'SIM'];
const PAR_KEYS = /^(PSR[JB]?|RAJ|DECJ|F0|PEPOCH)$/;

export function numericFlag({ flags, place }: Toa, name: string): number | undefined {
  for (let i = 0; i < flags.length; i++) {
    if (flags[i][0] === name) return parseNumber(flags[i][1], `the flag -${name}`, place);
  }
  return undefined;
}

function scaledErrorUs(writtenUs: number, settings: Settings): number {
  const scaled = (settings.SIGMA || Math.hypot(writtenUs, settings.EQUAD)) * settings.EFAC;
  return Math.max(settings.ESET || scaled, settings.EFLOOR);
}

class TimReader {
  readonly result: TimFile = { toas: [], parLines: [], warnings: [] };
  private readonly warned = new Set<string>();
  private addedTurns = 0;

  read(source: TimSource): void {
    const lines = linesOf(source.text);
    const format1 = lines.some((line) => /^\s*FORMAT\s+1\b/i.test(line));
    const settings = { ...DEFAULT_SETTINGS };
    let skipping = false;
    for (const [index, line] of lines.entries()) {
      const words = wordsOf(line);
      if (words.length === 0) continue;
      const place = { file: source.name, line: index + 1 };
      const command = looksLikeToa(words) ? '' : words[0].toUpperCase();
      if (command === 'SKIP' || command === 'NOSKIP') skipping = command === 'SKIP';
      if (skipping || this.isComment(line, words, place)) continue;
      if (command === 'END') return;
      if (command === 'INCLUDE') this.include(source, line, place);
      else if (!this.obey({ key: command, words: words.slice(1), place }, settings)) {
        this.add(parseTimRow(line, words, format1, place), settings, place);
      }
    }
  }

  private isComment(line: string, words: string[], place: Place): boolean {
    if (words[0].startsWith('#')) return true;
    if (!line.startsWith('C')) return /^c$/i.test(words[0]) && !looksLikeToa(words);
    if (words[0] !== 'C' && looksLikeToa(words)) {
      const mend = 'Put a space before it if it is a ToA whose name begins with C.';
      this.warnOnce(place, `a line that begins with C is a comment, as in tempo2. ${mend}`);
    }
    return true;
  }

  private include(source: TimSource, line: string, place: Place): void {
    const path = includedPath(line);
    if (!path) throw new InputError('INCLUDE names no file', place);
    const found = source.includes.find((include) => include.path === path);
    if (found && 'source' in found) return this.read(found.source);
    const problem = found?.problem ?? 'it was not supplied';
    throw new InputError(`cannot include ${quoted(path)}: ${problem}`, place);
  }

  /** Returns false if the line is no command. */
  private obey(line: ParLine, settings: Settings): boolean {
    const { key, words, place } = line;
    if (Object.hasOwn(settings, key)) {
      const value = parseNumber(words[0], key, place);
      if (key === 'TIME') settings.TIME += value;
      else settings[key as keyof Settings] = value;
    } else if (key === 'PHASE') {
      const turns = parseNumber(words[0], key, place);
      this.addedTurns += Math.trunc(turns);
      if (!Number.isInteger(turns)) {
        this.warnOnce(place, 'PHASE counts whole turns, as in tempo2; use -padd for a fraction.');
      }
    } else if (key === 'JUMP') {
      const mend =
        'Flag the ToAs and give the offset in the par file, as in JUMP -flag value 0.001.';
      this.warnOnce(place, `a JUMP in a tim file has no offset, so none is applied. ${mend}`);
    } else if (PAR_COMMANDS.includes(key)) this.result.parLines.push(line);
    else if (UNMODELLED_COMMANDS.includes(key)) this.warnOnce(place, `${key} is not modelled.`);
    else if (PAR_KEYS.test(key)) {
      throw new InputError(`${key} belongs in a par file. Are the two files swapped?`, place);
    } else return IDLE_COMMANDS.includes(key);
    return true;
  }

  private add(row: TimRow, settings: Settings, place: Place): void {
    if (row.freqMhz < settings.FMIN || row.freqMhz > settings.FMAX) return;
    const errorUs = scaledErrorUs(row.errorUs, settings);
    if (row.errorUs < 0 || errorUs <= 0) {
      const bad = Math.min(row.errorUs, errorUs);
      throw new InputError(`the ToA error is ${bad} µs; it must be above zero`, place);
    }
    this.result.toas.push({
      name: row.name,
      freqMhz: row.freqMhz,
      mjd: addSeconds(row.mjd, settings.TIME),
      errorUs,
      site: row.site,
      flags: row.flags,
      offsetTurns: row.offsetTurns,
      writtenErrorUs: row.errorUs,
      addedTurns: this.addedTurns,
      excluded: errorUs < settings.EMIN || errorUs > settings.EMAX,
      place,
    });
  }

  private warnOnce(place: Place, text: string): void {
    if (!this.warned.has(text)) this.result.warnings.push(located(place, text));
    this.warned.add(text);
  }
}

/** The ToAs of a tim file and its includes, in file order. */
export function parseTim(source: TimSource): TimFile {
  const reader = new TimReader();
  reader.read(source);
  if (reader.result.toas.length === 0) {
    throw new InputError('the tim file holds no ToAs', { file: source.name });
  }
  return reader.result;
}
