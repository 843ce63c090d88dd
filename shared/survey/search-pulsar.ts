import { analyse } from '../analysis/analyse';
import { limitOptionsFor, limitsFor, limitWarnings, type LimitChoices } from '../limits/limits';
import { planSections } from '../analysis/plan';
import type { SetUp } from '../detect/set-up';
import { keepInputError } from '../base/input-error';
import type { OnProgress } from '../base/progress';
import type { TextFile } from '../formats/text';
import { gatherClocks } from '../project/source';
import { limitsJson } from '../report/limits-json';
import { noticedIn } from '../report/notices';
import { candidateJson } from '../report/search-json';
import { spanDaysOf, type Pulsar, type PulsarFiles } from '../timing/pulsar';
import type { ReferenceData } from '../timing/reference-data';
import { emptyRow, type SurveyRow } from './row';

export interface SurveyOptions {
  setUp: SetUp;
  limits: LimitChoices | null;
  blind?: boolean;
}

export interface SearchedPulsar {
  row: SurveyRow;
  /** What its ToAs were barycentred with. */
  clocks: TextFile[];
  ephemeris: string | null;
}

async function searched(
  pulsar: Pulsar,
  options: SurveyOptions,
  onProgress: OnProgress,
): Promise<Partial<SurveyRow>> {
  const plan = planSections(pulsar, [options.setUp], { blind: options.blind });
  const analysis = await analyse(plan);
  const found = {
    warnings: [...pulsar.warnings, ...plan.warnings, ...analysis.warnings],
    sections: analysis.results.map(({ mjds }) => ({
      start: mjds[0],
      end: mjds[mjds.length - 1],
      toas: mjds.length,
    })),
    candidates: analysis.candidates.map((candidate) => candidateJson(candidate)),
    ...noticedIn(plan),
  };
  if (!options.limits) return found;
  const own = limitOptionsFor(options.limits, pulsar.model.redNoise, spanDaysOf(pulsar));
  const limits = await limitsFor(plan.sections, analysis.results, own, { onProgress });
  const warnings = limitWarnings(limits);
  return {
    ...found,
    warnings: [...found.warnings, ...warnings],
    limits: limitsJson({ pulsarName: pulsar.name, options: own, limits, warnings }),
  };
}

/** All the work for one pulsar, on this thread. Files that cannot be read are an InputError. */
export async function searchPulsar(
  { par, tim }: PulsarFiles,
  options: SurveyOptions,
  data: ReferenceData,
  onProgress: OnProgress,
): Promise<SearchedPulsar> {
  const { pulsar, clocks } = await gatherClocks({ par, tims: [tim], clocks: [] }, data);
  const found = await searched(pulsar, options, onProgress).catch((error) => ({
    error: keepInputError(error).message,
    warnings: pulsar.warnings,
  }));
  const row = {
    ...emptyRow({ par: par.name, tim: tim.name }, null),
    pulsar: pulsar.name,
    toas: pulsar.toas.length,
    ...found,
  };
  // So that a fresh row is the very same as one that was kept in a file.
  return { row: JSON.parse(JSON.stringify(row)), clocks, ephemeris: pulsar.ephemeris };
}
