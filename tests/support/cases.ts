import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { planSections } from '#shared/analysis/plan';
import { modelOf } from '#shared/detect/sections/hmm-model';
import { gridOf, setUpFromIni } from '#shared/detect/sections/typed-grid';
import { parseHmmIni } from '#shared/formats/ini';
import { loadPulsar } from '#shared/timing/pulsar';
import { readPulsarFiles, readTextFile } from '../../src-main/files/read';
import { SHARED } from './paths';
import { bundledData, readJson } from './pulsars';

export const caseNames = () => readdirSync(join(SHARED, 'cases'));
export const casePath = (name: string, file: string) => join(SHARED, 'cases', name, file);

/** A folder of ../shared/cases as a model, with glitch_hmm's answers. `whole` has a solution unless `scanOnly`. */
export async function loadCase(name: string, scanOnly = true) {
  const files = await readPulsarFiles(casePath(name, 'case.par'), casePath(name, 'case.tim'));
  const pulsar = await loadPulsar(files, await bundledData());
  const ini = parseHmmIni(await readTextFile(casePath(name, 'case.ini')));
  const whole = planSections(pulsar, [setUpFromIni(ini)], {}, { scanOnly });
  const [plan] = whole.sections;
  const model = modelOf(plan, plan.observations, {
    grid: gridOf(ini.f, ini.fdot),
    sigma: ini.sigma,
  });
  return { pulsar, whole, plan, model, expected: readJson(casePath(name, 'expected.json')) };
}
