import type { SurveyRow } from '#shared/survey/row';
import { columnsFor, legendFor, surveyLines, surveySummary } from '#shared/survey/table';
import { table } from '../terminal';

export function describeSurvey(rows: readonly SurveyRow[]): string {
  if (rows.length === 0) return 'This shard has no pulsars.';
  const columns = columnsFor(rows);
  const lines = table(
    columns.map(({ heading, numeric }) => heading + (numeric ? '' : '<')),
    surveyLines(rows).map((line) => columns.map(({ textOf }) => textOf(line))),
  );
  const failures = rows.flatMap(({ pulsar, error }) =>
    error === null ? [] : `${pulsar} failed: ${error}`,
  );
  return [`${lines}\n\n${legendFor(rows)}`, failures.join('\n'), surveySummary(rows)]
    .filter(Boolean)
    .join('\n\n');
}
