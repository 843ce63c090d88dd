// The one table of a survey: a line for each candidate, and one for each pulsar that has none.

import { extent } from '../base/numbers';
import { counted, grouped } from '../base/wording';
import { formatInterval } from '../figures/intervals';
import { formatLnK, readable } from '../figures/units';
import type { Candidate } from '../report/json';
import type { SurveyRow } from './row';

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
const OUTCOMES = ['passed', 'untested', 'failed', 'vetoed', 'quiet'] as const;

export function standingOf({ row, candidate }: Line): (typeof OUTCOMES)[number] {
  return candidate?.status ?? (row.error === null ? 'quiet' : 'failed');
}

const isStanding = ({ status }: Candidate): boolean => status !== 'vetoed';

export const isNotable = (line: Line): boolean => !['quiet', 'vetoed'].includes(standingOf(line));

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

export const OUTCOME: Column = {
  heading: 'Result',
  width: 15,
  numeric: false,
  keyOf: (line) => OUTCOMES.indexOf(standingOf(line)),
  textOf: (line) =>
    standingOf(line) + (line.candidate?.kind === 'anti-glitch' ? ' anti-glitch' : ''),
};

export const PAR_FILE: Column = {
  heading: 'Par file',
  width: 20,
  numeric: false,
  keyOf: ({ row }) => row.par,
  textOf: ({ row }) => row.par,
};

const SIZE: Column = {
  heading: 'Δf/f (10⁻⁹)',
  width: 16,
  numeric: true,
  keyOf: ({ candidate }) => candidate?.fractionalDeltaF?.value ?? null,
  textOf: ({ candidate }) =>
    candidate?.fractionalDeltaF
      ? formatInterval(candidate.fractionalDeltaF, { size: 1e-9, label: '' })
      : '',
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
      ({ candidate }) => candidate?.before,
      (mjd) => mjd.toFixed(2),
    ),
    numbers('ln K', 7, ({ candidate }) => candidate?.lnK, formatLnK),
    SIZE,
    ...(rows.some(({ limits }) => limits) ? [limit] : []),
    numbers('Warnings', 9, ({ row }) => row.warnings.length || null, String),
    PAR_FILE,
  ];
}

export function legendFor(rows: readonly SurveyRow[]): string {
  const confidence = rows.find(({ limits }) => limits)?.limits?.confidence;
  const limit = confidence
    ? ` The limit is the Δf/f that would be found ${readable(100 * confidence, 4)}% of the time, in the median section.`
    : '';
  return `MJD is that of the last ToA before a candidate. Sizes have 90% intervals.${limit}`;
}

export function surveySummary(rows: readonly SurveyRow[]): string {
  const candidates = rows.flatMap((row) => row.candidates);
  const standing = candidates.filter(isStanding).length;
  const hosts = rows.filter((row) => row.candidates.some(isStanding)).length;
  const failed = rows.filter(({ error }) => error !== null).length;
  const parts = [
    standing > 0
      ? `${counted(standing, 'candidate')} in ${grouped(hosts)} of them`
      : 'no candidates',
    candidates.length > standing &&
      `${grouped(candidates.length - standing)}${standing > 0 ? ' more' : ''} vetoed`,
    failed > 0 && `${counted(failed, 'pulsar')} failed`,
  ];
  return `${counted(rows.length, 'pulsar')}: ${parts.filter(Boolean).join(', ')}.`;
}
