// Lists of known glitches: ATNF's glitch.db, and Jodrell Bank's table as CSV, TSV or plain columns.
// Saved tables lose, shift and rename their headings, so a row is read from its MJD outwards.
import { InputError, quoted, type Place } from '../base/input-error';
import { isDecimal, placedLines, type TextFile } from './text';

export interface ListedGlitch {
  /** Of its pulsar, as `nameKey` gives them. */
  names: string[];
  mjd: number;
  /** 0 if none is given. */
  mjdError: number;
  /** Δf/f, or null if none is given. */
  fractional: number | null;
  reference: string;
}

export interface Catalogue {
  name: string;
  glitches: ListedGlitch[];
}

/** 1941 to 2132. */
const MJD_RANGE = [30_000, 100_000];
/** Both catalogues give Δf/f in these units. No glitch has passed a thousandth, so smaller numbers are plain. */
const USUAL_UNIT = 1e-9;
const LARGEST_FRACTION = 1e-3;
const MISSING = /^(|-+|\*|X|\?|NaN|N\/?A|None|null|\.{2,3})$/i;
/** As in 53682(15), 46257.228(2) and 55408.8[s]. A limit such as >20 counts as its value. */
const MEASURED =
  /^[~<>]?\s*([^\s(±[]+)\s*(?:\(([\d.]+)\)?|(?:±|\+\/-)\s*([\d.]+))?\s*(?:\[\w+\])?$/;
const HEADINGS = {
  mjd: /mjd|epoch/i,
  size: /(f0?|nu|ν|v)\s*[/_]\s*(f0?|nu|ν|v)(?![a-z\d])|frac|size|ampl/i,
  error: /err|unc|sigma|±|\+\/?-|^e_|(mjd|f)e$/i,
  reference: /ref|note|cit|source/i,
};
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** In upper case, with no "PSR" or spaces. A name with no letter is a J name if it has four digits of declination. */
export function nameKey(name: string): string {
  const key = name.toUpperCase().replace(/^PSR|[\s_]/g, '');
  return /^\d{4}[+-]\d{4}/.test(key) ? `J${key}` : /^\d{4}[+-]\d\d/.test(key) ? `B${key}` : key;
}

function cellsOf(row: string, separator: string | undefined): string[] {
  if (!separator) return [...row.matchAll(/"([^"]*)"|\S+/g)].map(([all, inner]) => inner ?? all);
  const cell = new RegExp(`(?:^|[${separator}]) *(?:"((?:[^"]|"")*)" *|([^${separator}]*))`, 'g');
  // An empty first cell would match with no length, and the separator after it would be passed over.
  return [...` ${row}`.matchAll(cell)].map(([, inner, bare]) =>
    (inner?.replaceAll('""', '"') ?? bare).trim(),
  );
}

interface Row {
  cells: string[];
  place: Place;
}

function rowsOf(file: TextFile): Row[] {
  const lines: { line: string; place: Place }[] = [];
  let isInQuotes = false;
  for (const { line, place } of placedLines(file)) {
    if (isInQuotes) lines[lines.length - 1].line += ` ${line}`;
    else lines.push({ line, place });
    isInQuotes =
      (isInQuotes ? `"${line}` : line.replace(/^\s*#.*/, '')).split('"').length % 2 === 0;
  }
  if (isInQuotes) throw new InputError('a quotation mark is never closed', lines.at(-1)?.place);
  const dated = lines.filter(({ line }) => /\d{5}/.test(line) && !/^\s*#/.test(line));
  const separator = ['\t', ';', '|', ','].find(
    (mark) => 2 * dated.filter(({ line }) => cellsOf(line, mark).some(isMjd)).length > dated.length,
  );
  return lines
    .filter(({ line }) => !/^\s*#.*\d{5}/.test(line))
    .map(({ line, place }) => ({ cells: cellsOf(line.replace(/^\s*#/, ''), separator), place }));
}

/** A number in parentheses counts in the last digits, unless it has a point of its own. */
function measured(cell = ''): { value: number; error: number | null } | null {
  const [, word, digits, plain] = MEASURED.exec(cell.replaceAll(',', '.')) ?? [];
  if (!isDecimal(word)) return null;
  const unit = digits?.includes('.') ? 1 : 10 ** -(/\.(\d*)/.exec(word)?.[1].length ?? 0);
  const error = digits ? Number(digits) * unit : plain ? Number(plain) : null;
  return { value: Number(word.replace(/d/i, 'e')), error };
}

function isMjd(cell: string): boolean {
  const value = measured(cell)?.value ?? 0;
  return value >= MJD_RANGE[0] && value < MJD_RANGE[1];
}

/** How far to the right of the MJD each value is. */
interface Columns {
  mjdError?: number;
  size?: number;
  reference?: number;
  unit?: number;
}

function columnsFromHeadings(headings: string[]): Columns | null {
  const isError = (heading: string): boolean => HEADINGS.error.test(heading);
  const placeOf = (kind: RegExp): number =>
    headings.findIndex((heading) => kind.test(heading) && !isError(heading));
  const [mjd, size, reference] = [HEADINGS.mjd, HEADINGS.size, HEADINGS.reference].map(placeOf);
  if (mjd < 0 || size < 0) return null;
  const named = headings.findIndex((heading) => HEADINGS.mjd.test(heading) && isError(heading));
  const mjdError = named < 0 && isError(headings[mjd + 1] ?? '') ? mjd + 1 : named;
  const written = headings[size].replace(/[⁻⁰¹²³⁴-⁹]/g, (mark) =>
    mark === '⁻' ? '-' : `${SUPERSCRIPTS.indexOf(mark)}`,
  );
  const power = /(?:e|10\^?\{?)-0?(\d+)/i.exec(written)?.[1];
  return {
    mjdError: mjdError < 0 ? undefined : mjdError - mjd,
    size: size - mjd,
    reference: reference < 0 ? undefined : reference - mjd,
    unit: power ? 10 ** -Number(power) : undefined,
  };
}

/** ATNF has its errors in parentheses, and Jodrell Bank in columns of their own. */
function usualColumns(rows: readonly Row[]): Columns {
  const isAtnf = rows.some(({ cells }) => typeof measured(cells.find(isMjd))?.error === 'number');
  const values = ({ cells }: Row): number =>
    cells.slice(cells.findIndex(isMjd) + 1).filter((cell) => measured(cell)).length;
  if (isAtnf || rows.every((row) => values(row) <= 1)) return { size: 1 };
  if (rows.some((row) => values(row) >= 3)) return { mjdError: 1, size: 2 };
  throw new InputError('name the columns in a first row, as in Name,MJD,dF/F', rows[0].place);
}

const isText = (cell: string): boolean => !MISSING.test(cell) && !measured(cell);
const isPulsarName = (cell: string): boolean => /^[BJ]\d{4}[+-]\d{2,4}[A-Z]*$/.test(nameKey(cell));

export function parseCatalogue(file: TextFile): Catalogue {
  const all = rowsOf(file);
  const rows = all.filter(({ cells }) => cells.some(isMjd));
  if (!rows.some(({ cells }) => cells.some(isPulsarName))) {
    const cause = "this is no list of glitches: no row has a pulsar's name and an MJD";
    throw new InputError(cause, { file: file.name });
  }
  const undated = all.find(
    (row) => !rows.includes(row) && row.cells.slice(0, 2).some(isPulsarName),
  );
  if (undated) {
    throw new InputError(`${quoted(undated.cells.join(' '))} has no MJD`, undated.place);
  }
  // Headings of several words cannot be counted where spaces part the columns.
  const headed = all
    .slice(0, all.indexOf(rows[0]))
    .filter(({ cells }) => cells.length <= rows[0].cells.length)
    .flatMap(({ cells }) => columnsFromHeadings(cells) ?? []);
  const columns = headed.at(-1) ?? usualColumns(rows);

  let names: string[] = [];
  const glitches = rows.map(({ cells, place }): ListedGlitch => {
    const at = cells.findIndex(isMjd);
    const cell = (offset?: number): string => (offset ? (cells[at + offset] ?? '') : '');
    const own = cells.some(isPulsarName)
      ? cells.filter(isPulsarName)
      : cells.slice(0, at).filter(isText);
    // Merged cells leave the name on a pulsar's first row alone.
    if (own.length > 0) names = [...new Set(own.map(nameKey))];
    if (isText(cell(columns.size))) {
      throw new InputError(`Δf/f is ${quoted(cell(columns.size))}, which is not a number`, place);
    }
    const { value: mjd = 0, error = null } = measured(cells[at]) ?? {};
    const text = cells.findIndex((one, i) => i > at && /\p{L}{2}/u.test(one) && isText(one));
    return {
      names,
      mjd,
      mjdError: error ?? measured(cell(columns.mjdError))?.value ?? 0,
      fractional: measured(cell(columns.size))?.value ?? null,
      reference: columns.reference
        ? cell(columns.reference)
        : cells
            .slice(text < 0 ? cells.length : text)
            .join(' ')
            .trim(),
    };
  });
  const arePlain = glitches.every(({ fractional }) => Math.abs(fractional ?? 0) < LARGEST_FRACTION);
  const unit = columns.unit ?? (arePlain ? 1 : USUAL_UNIT);
  for (const glitch of glitches) {
    glitch.fractional &&= Number((glitch.fractional * unit).toPrecision(12));
  }
  return { name: file.name, glitches };
}

/** Those of the pulsar that has any of these names, in time order. One row that gives both its names is enough. */
export function listedFor({ glitches }: Catalogue, pulsarNames: readonly string[]): ListedGlitch[] {
  const named = (keys: readonly string[]): ListedGlitch[] =>
    glitches.filter(({ names }) => names.some((name) => keys.includes(name)));
  const aliases = named(pulsarNames.map(nameKey)).flatMap(({ names }) => names);
  return named([...pulsarNames.map(nameKey), ...aliases.filter(isPulsarName)]).sort(
    (a, b) => a.mjd - b.mjd,
  );
}
