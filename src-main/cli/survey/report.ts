import { doubtText } from '#shared/report/doubt-text';
import { remarksOf, remarkText } from '#shared/report/notices';
import { changeText } from '#shared/survey/changes';
import type { Change, SurveyRow } from '#shared/survey/row';
import { columnsFor, isDoubted, legendFor, surveyLines, surveySummary } from '#shared/survey/table';
import { gathered } from '#shared/survey/warnings';
import { table, wrapped } from '../terminal';

const headed = (heading: string, texts: string[]): string =>
  texts.length > 0 ? [heading, ...texts.map((text) => wrapped(text, '  '))].join('\n') : '';

function describeDoubts(rows: readonly SurveyRow[]): string {
  const texts = rows.flatMap(({ par, candidates }) =>
    candidates
      .filter(isDoubted)
      .flatMap(({ before, doubts }) =>
        doubts.map((doubt) => `${par}, MJD ${before.toFixed(2)}: ${doubtText(doubt)}`),
      ),
  );
  return headed('Doubts', texts);
}

function describeRemarks(rows: readonly SurveyRow[], verbose: boolean): string {
  const all = rows.flatMap((row) =>
    remarksOf(row).map((remark): [string, string] => [
      remark.title,
      `${row.par}: ${remarkText(remark)}`,
    ]),
  );
  const texts = verbose ? all.map(([, text]) => text) : gathered(all);
  const hint = texts.length < all.length ? ' (one of each kind: --verbose gives all)' : '';
  return headed(`Also in the data${hint}`, texts);
}

export const describeChanges = (changes: readonly Change[]): string =>
  changes.map((change) => wrapped(changeText(change))).join('\n');

export function describeSurvey(
  rows: readonly SurveyRow[],
  verbose = false,
  changes: readonly Change[] = [],
): string {
  if (rows.length === 0) return 'This shard has no pulsars.';
  const columns = columnsFor(rows);
  const lines = table(
    columns.map(({ heading, numeric }) => heading + (numeric ? '' : '<')),
    surveyLines(rows).map((line) => columns.map(({ textOf }) => textOf(line))),
  );
  const failures = rows.flatMap(({ pulsar, error }) =>
    error === null ? [] : `${pulsar} failed: ${error}`,
  );
  return [
    headed('Changes since the last run', changes.map(changeText)),
    `${lines}\n\n${wrapped(legendFor(rows))}`,
    describeDoubts(rows),
    describeRemarks(rows, verbose),
    failures.join('\n'),
    surveySummary(rows),
  ]
    .filter(Boolean)
    .join('\n\n');
}
