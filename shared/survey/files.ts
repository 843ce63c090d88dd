import { csvOf } from '../report/csv';
import { surveyTable } from './fields';
import { surveyPage } from './page';
import type { Survey } from './row';

export const SURVEY_ENDINGS = ['csv', 'json', 'html'] as const;
export type SurveyEnding = (typeof SURVEY_ENDINGS)[number];

/** The means to write the table in each of its forms. */
export function surveyFiles(
  survey: Survey,
  folderName: string,
  version: string,
): Record<SurveyEnding, () => string> {
  return {
    csv: () => csvOf(surveyTable(survey.pulsars, survey.changes)),
    json: () => `${JSON.stringify(survey)}\n`,
    html: () => surveyPage(survey, folderName, version),
  };
}
