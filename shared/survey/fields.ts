import type { Interval } from '../base/interval';
import type { Table } from '../figures/figure';
import { intervalFields, type Field } from '../report/csv';
import type { Candidate } from '../report/json';
import type { SurveyRow } from './row';
import { surveyLines, standingOf, spanOf, vetoedBy, type Line } from './table';

const interval = (
  heading: string,
  of: (candidate: Candidate) => Interval | null | undefined,
): Field<Line>[] => intervalFields(heading, ({ candidate }) => candidate && of(candidate));

const FIELDS: Field<Line>[] = [
  ['pulsar', ({ row }) => row.pulsar],
  ['par', ({ row }) => row.par],
  ['tim', ({ row }) => row.tim],
  ['toas', ({ row }) => row.toas],
  ['start_mjd', ({ row }) => spanOf(row)?.[0]],
  ['end_mjd', ({ row }) => spanOf(row)?.[1]],
  ['status', standingOf],
  ['before_mjd', ({ candidate }) => candidate?.before],
  ['after_mjd', ({ candidate }) => candidate?.after],
  ['kind', ({ candidate }) => candidate?.kind],
  ['ln_k', ({ candidate }) => candidate?.lnK],
  ['vetoed_by', ({ candidate }) => candidate && vetoedBy(candidate).join(' ')],
  ...interval('delta_f_hz', ({ deltaF }) => deltaF),
  ...interval('delta_f_over_f', ({ fractionalDeltaF }) => fractionalDeltaF),
  ...interval('delta_fdot_hz_s', ({ deltaFdot }) => deltaFdot),
  ...interval('delta_fdot_over_fdot', ({ fractionalDeltaFdot }) => fractionalDeltaFdot),
  ...interval('tau_days', ({ recovery }) => recovery?.tauDays),
  ['median_limit_over_f', ({ row }) => row.limits?.medianFractional],
  ['error', ({ row }) => row.error],
  ['warnings', ({ row }) => row.warnings.join(' | ')],
  ['project', ({ row }) => row.project],
];

/** For programs: the columns are always the same, and numbers keep all their digits. */
export function surveyTable(rows: readonly SurveyRow[]): Table {
  return {
    columns: FIELDS.map(([heading]) => heading),
    rows: surveyLines(rows).map((line) => FIELDS.map(([, of]) => of(line) ?? null)),
  };
}
