// The one table of a survey: a line for each candidate, and one for each pulsar that has none.

import { extent } from '../base/numbers';
import { counted, grouped } from '../base/wording';
import { formatInterval } from '../figures/intervals';
import { readable } from '../figures/units';
import { LISTED_HEADING, listingCell } from '../report/completeness-text';
import { doubtQueries, DOUBTS_LEGEND, outcomeOf } from '../report/doubt-text';
import { lnKText } from '../report/fit-text';
import { lnKOf } from '../report/glitch-table';
import type { Candidate } from '../report/json';
import { epochMjdOf, isStanding, newestNotice, type SurveyRow } from './row';
import { ownWarnings } from './warnings';

export interface Line {
  row: SurveyRow;
  candidate: Candidate | null;
}

export function surveyLines(rows: readonly SurveyRow[]): Line[] {
  return rows.flatMap((row): Line[] =>
    row.candidates.length > 0
      ? row.candidates.map((candidate) => ({ row, candidate }))
      : [{ row, candidate: null }],
  );
}

/** In the order in which they deserve a look. */
const OUTCOMES = [
  'passed',
  'doubted',
  'untested',
  'failed',
  'vetoed',
  'rejected',
  'quiet',
] as const;

export function standingOf({ row, candidate }: Line): (typeof OUTCOMES)[number] {
  if (candidate?.verdict === 'reject') return 'rejected';
  if (candidate) return outcomeOf(candidate.status, candidate.doubts);
  return row.error === null ? 'quiet' : 'failed';
}

export const isDoubted = (candidate: Candidate): boolean =>
  isStanding(candidate) && candidate.doubts.length > 0;

export const listingIn = ({ candidate }: Line): Candidate['catalogue'] =>
  candidate && isStanding(candidate) ? candidate.catalogue : undefined;

export const isNotable = (line: Line): boolean =>
  line.candidate
    ? isStanding(line.candidate)
    : line.row.error !== null || newestNotice(line.row) !== undefined;

export const spanOf = ({ sections }: SurveyRow): [start: number, end: number] | null =>
  sections.length > 0 ? extent(sections.flatMap(({ start, end }) => [start, end])) : null;

export const vetoedBy = ({ vetoes }: Candidate): string[] =>
  vetoes.flatMap(({ name, result }) => (result === 'vetoed' ? name : []));

/** As people read it: in the terminal, on the page and in the window. */
export interface Column {
  heading: string;
  numeric: boolean;
  /** Characters that most of its cells fit in. */
  width: number;
  /** What it is sorted by. */
  keyOf(line: Line): number | string | null;
  textOf(line: Line): string;
}

function numbers(
  heading: string,
  width: number,
  of: (line: Line) => number | null | undefined,
  format: (value: number) => string,
): Column {
  const keyOf = (line: Line): number | null => of(line) ?? null;
  const textOf = (line: Line): string => {
    const value = keyOf(line);
    return value === null ? '' : format(value);
  };
  return { heading, numeric: true, width, keyOf, textOf };
}

export const PULSAR: Column = {
  heading: 'Pulsar',
  width: 12,
  numeric: false,
  keyOf: ({ row }) => row.pulsar,
  textOf: ({ row }) => row.pulsar,
};

/** What follows a line's outcome. */
export function qualifiersOf({ row, candidate }: Line): string {
  if (!candidate) return newestNotice(row) ? 'till now' : '';
  const kind = candidate.kind === 'glitch' ? '' : candidate.kind;
  const doubts = isDoubted(candidate) && doubtQueries(candidate.doubts);
  return [kind, doubts, candidate.verdict === 'accept' && '(accepted)'].filter(Boolean).join(' ');
}

export const OUTCOME: Column = {
  heading: 'Result',
  width: 18,
  numeric: false,
  keyOf: (line) => OUTCOMES.indexOf(standingOf(line)),
  textOf: (line) => `${standingOf(line)} ${qualifiersOf(line)}`.trim(),
};

export const PAR_FILE: Column = {
  heading: 'Par file',
  width: 20,
  numeric: false,
  keyOf: ({ row }) => row.par,
  textOf: ({ row }) => row.par,
};

const LN_K: Column = {
  heading: 'ln K',
  width: 7,
  numeric: true,
  keyOf: ({ candidate }) => candidate && lnKOf(candidate),
  textOf: ({ candidate }) => (candidate ? lnKText(candidate) : ''),
};

const tally = (heading: string, of: (row: SurveyRow) => unknown[]): Column =>
  numbers(heading, heading.length + 1, ({ row }) => of(row).length || null, String);

const SIZE: Column = {
  heading: 'Δf/f (10⁻⁹)',
  width: 18,
  numeric: true,
  keyOf: ({ candidate }) => candidate?.fractionalDeltaF?.value ?? null,
  textOf: ({ candidate }) =>
    candidate?.fractionalDeltaF
      ? formatInterval(candidate.fractionalDeltaF, { size: 1e-9, label: '' }) +
        (isDoubted(candidate) ? ' ?' : '')
      : '',
};

const LISTED: Column = {
  heading: LISTED_HEADING,
  width: 13,
  numeric: true,
  keyOf: (line) => (listingIn(line) === null ? 0 : (listingIn(line)?.fractional ?? null)),
  textOf: (line) => listingCell(listingIn(line)),
};

export function columnsFor(rows: readonly SurveyRow[]): Column[] {
  const limit = numbers(
    'Limit (10⁻⁹)',
    11,
    ({ row }) => row.limits?.medianFractional,
    (fraction) => readable(fraction / 1e-9, 2),
  );
  return [
    PULSAR,
    numbers('ToAs', 6, ({ row }) => row.toas, grouped),
    OUTCOME,
    numbers(
      'MJD',
      8,
      ({ candidate }) => candidate && epochMjdOf(candidate),
      (mjd) => mjd.toFixed(2),
    ),
    LN_K,
    SIZE,
    ...(rows.some(({ catalogueMissed }) => catalogueMissed) ? [LISTED] : []),
    ...(rows.some(({ limits }) => limits) ? [limit] : []),
    ...(rows.some(({ marginal }) => marginal.length > 0)
      ? [tally('Marginal', ({ marginal }) => marginal)]
      : []),
    tally('Notices', ({ notices }) => notices),
    tally('Warnings', ownWarnings),
    PAR_FILE,
  ];
}

export function legendFor(rows: readonly SurveyRow[]): string {
  const confidence = rows.find(({ limits }) => limits)?.limits?.confidence;
  const limit = confidence
    ? ` The limit is the Δf/f that would be found ${readable(100 * confidence, 4)}% of the time, in the median section.`
    : '';
  const doubts = rows.some(({ candidates }) => candidates.some(isDoubted))
    ? ` ${DOUBTS_LEGEND}`
    : '';
  const newest = rows.some((row) => row.candidates.length === 0 && newestNotice(row))
    ? ' A pulsar that is quiet till now has newest ToAs that do not fit.'
    : '';
  return `MJD is a candidate's epoch. Sizes have 90% intervals.${doubts}${newest}${limit}`;
}

export function surveySummary(rows: readonly SurveyRow[]): string {
  const candidates = rows.flatMap((row) => row.candidates);
  const standing = candidates.filter(isStanding).length;
  const doubted = candidates.filter(isDoubted).length;
  const rejected = candidates.filter(({ verdict }) => verdict === 'reject').length;
  const vetoed = candidates.length - standing - rejected;
  const hosts = rows.filter((row) => row.candidates.some(isStanding)).length;
  const failed = rows.filter(({ error }) => error !== null).length;
  const parts = [
    standing > 0
      ? `${counted(standing, 'candidate')} in ${grouped(hosts)} of them${doubted > 0 ? ` (${grouped(doubted)} with doubts)` : ''}`
      : 'no candidates',
    vetoed > 0 && `${grouped(vetoed)}${standing > 0 ? ' more' : ''} vetoed`,
    rejected > 0 && `${grouped(rejected)} rejected`,
    failed > 0 && `${counted(failed, 'pulsar')} failed`,
  ];
  return `${counted(rows.length, 'pulsar')}: ${parts.filter(Boolean).join(', ')}.`;
}
