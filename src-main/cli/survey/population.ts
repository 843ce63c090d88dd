import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  POPULATION_FIGURES,
  populationFigures,
  SEVERAL_GLITCHES,
} from '#shared/figures/population-figures';
import { csvOf } from '#shared/report/csv';
import { svgOf } from '#shared/report/svg';
import { glitchHistoryOf } from '#shared/survey/population';
import type { SurveyRow } from '#shared/survey/row';
import { writeFiles } from '../../files/write';

/** With too few glitches, those of an earlier run go, as they no longer hold. */
async function writeFigures(
  prefix: string,
  rows: readonly SurveyRow[],
  least: number,
): Promise<void> {
  const histories = rows.map(glitchHistoryOf);
  if (histories.flatMap(({ glitches }) => glitches).length < least) {
    const names = POPULATION_FIGURES.flatMap((name) => [`${name}.svg`, `${name}.csv`]);
    await Promise.all(names.map((name) => rm(prefix + name, { force: true })));
    return;
  }
  const files = populationFigures(histories).flatMap((figure) => [
    [`${figure.name}.svg`, svgOf(figure)],
    [`${figure.name}.csv`, csvOf(figure.table())],
  ]);
  await writeFiles(prefix, Object.fromEntries(files));
}

/** The whole survey's figures, and those of each pulsar that has several glitches. */
export async function writePopulation(out: string, rows: readonly SurveyRow[]): Promise<void> {
  const sound = rows.filter(({ error }) => error === null);
  await writeFigures(join(out, 'population', 'survey-'), sound, 1);
  for (const row of sound) {
    const prefix = join(out, 'population', 'pulsars', `${row.par.replace(/\.par$/, '')}-`);
    await writeFigures(prefix, [row], SEVERAL_GLITCHES);
  }
}
