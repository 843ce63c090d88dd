import type { Interval } from '../base/interval';
import type { Table } from '../figures/figure';
import { listingWord } from '../report/completeness-text';
import { doubtFields, intervalFields, type Field } from '../report/csv';
import { lnKOf } from '../report/glitch-table';
import type { Candidate } from '../report/json';
import { remarksOf, remarkText } from '../report/notices';
import type { Change, SurveyRow } from './row';
import { listingIn, surveyLines, standingOf, spanOf, vetoedBy, type Line } from './table';

const interval = (
  heading: string,
  of: (candidate: Candidate) => Interval | null | undefined,
): Field<Line>[] => intervalFields(heading, ({ candidate }) => candidate && of(candidate));

const FIELDS: Field<Line & { changes: Change[] }>[] = [
  ['pulsar', ({ row }) => row.pulsar],
  ['par', ({ row }) => row.par],
  ['tim', ({ row }) => row.tim],
  ['toas', ({ row }) => row.toas],
  ['start_mjd', ({ row }) => spanOf(row)?.[0]],
  ['end_mjd', ({ row }) => spanOf(row)?.[1]],
  ['status', (line) => line.candidate?.status ?? standingOf(line)],
  ['before_mjd', ({ candidate }) => candidate?.before],
  ['after_mjd', ({ candidate }) => candidate?.after],
  ['kind', ({ candidate }) => candidate?.kind],
  ['ln_k', ({ candidate }) => candidate && lnKOf(candidate)],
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
  // Later columns go last, so that a script which counts them still works.
  ...doubtFields<Line>(({ candidate }) => candidate?.doubts ?? []),
  ['notices', ({ row }) => [...new Set(row.notices.map(({ code }) => code))].join(' ')],
  [
    'notices_text',
    ({ row }) =>
      remarksOf({ ...row, marginal: [], catalogueMissed: [] })
        .map(remarkText)
        .join(' | '),
  ],
  ['marginal_mjds', ({ row }) => row.marginal.map(({ before }) => before).join(' ')],
  ['result', standingOf],
  ['verdict', ({ candidate }) => candidate?.verdict],
  ['changes', ({ changes }) => changes.map(({ code }) => code).join(' ')],
  ['catalogue', (line) => listingWord(listingIn(line))],
  ['catalogue_delta_f_over_f', ({ candidate }) => candidate?.catalogue?.fractional],
  ['catalogue_missed_mjds', ({ row }) => row.catalogueMissed?.map(({ mjd }) => mjd).join(' ')],
  ['delta_f_90_hz', ({ row }) => row.deltaF90],
];

/** A new candidate is a change of its own line, and the rest are of all the pulsar's. */
const isAbout = ({ row, candidate }: Line, { par, code, before }: Change): boolean =>
  par === row.par && (code !== 'new-candidate' || before === candidate?.before);

/** For programs: the columns are always the same, and numbers keep all their digits. */
export function surveyTable(rows: readonly SurveyRow[], changes: readonly Change[] = []): Table {
  return {
    columns: FIELDS.map(([heading]) => heading),
    rows: surveyLines(rows)
      .map((line) => ({ ...line, changes: changes.filter((one) => isAbout(line, one)) }))
      .map((line) => FIELDS.map(([, of]) => of(line) ?? null)),
  };
}
