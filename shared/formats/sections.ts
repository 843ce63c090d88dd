import { InputError, quoted } from '../base/input-error';
import { isDecimal, placedLines, type TextFile } from './text';

export interface DateRange {
  fromMjd: number;
  toMjd: number;
}

/** 1941 to 2132. Any other number in a row is something else, such as a count of ToAs. */
const MJD_RANGE = [30_000, 100_000];
/** A spreadsheet's #REF! and the like are values that went wrong, and no comments. */
const COMMENT = /^\s*%.*|#(?!N\/A|[A-Z/0]{3,6}[!?]).*/;
const RANGE_DASH = /(?<=[\d\s"'])-{1,3}(?=[\s"']*\d)/g;
const FIELD_WITH_COMMAS = /[^\s;|"'“”()[\]]+/g;
const FIELD_BETWEEN_COMMAS = /"[^"]*"|[^\s;|"'“”()[\],]+/g;
/** Commas as both the separator and the decimal point. */
const AMBIGUOUS = /^\s*\d{5},\d+,\s*\d{5}/;

function datesIn(row: string, field: RegExp): number[] {
  return (row.replace(RANGE_DASH, ' ').match(field) ?? [])
    .map((word) => word.replaceAll('"', '').trim().replace(',', '.'))
    .filter(isDecimal)
    .map((word) => Number(word.replace(/d/i, 'e')))
    .filter((value) => value >= MJD_RANGE[0] && value < MJD_RANGE[1]);
}

/** A comma is a decimal point if that gives the row its two dates, and otherwise a separator. */
function datesOf(row: string): number[] {
  const withDecimalCommas = datesIn(row, FIELD_WITH_COMMAS);
  return withDecimalCommas.length === 2 ? withDecimalCommas : datesIn(row, FIELD_BETWEEN_COMMAS);
}

/** A list of sections, a first and a last MJD to a row. Titles and other columns are passed over. */
export function parseSectionList(file: TextFile): DateRange[] {
  const sections: DateRange[] = [];
  for (const { line, place } of placedLines(file)) {
    const row = line.replace(COMMENT, '');
    if (!/[\p{L}\d]/u.test(row)) continue;
    const dates = datesOf(row);
    const isTitle = sections.length === 0 && dates.length === 0 && /\p{L}/u.test(row);
    if (isTitle) continue;
    if (dates.length !== 2 || AMBIGUOUS.test(row)) {
      const cause = `${quoted(line.trim())} is not a first and a last MJD`;
      throw new InputError(`${cause}; write it as 57000.5, 57200.5`, place);
    }
    const [fromMjd, toMjd] = dates;
    if (toMjd <= fromMjd) {
      throw new InputError(`the section ends at ${toMjd}, which is not after ${fromMjd}`, place);
    }
    sections.push({ fromMjd, toMjd });
  }
  if (sections.length === 0) {
    throw new InputError('the list holds no sections, such as 57000, 57200', { file: file.name });
  }
  return sections;
}
