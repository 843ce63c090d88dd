import { readFile } from 'node:fs/promises';
import type { Design } from '#shared/limits/design';
import type { Experiment } from '#shared/limits/injection';
import type { CurveStore } from '#shared/limits/limits';
import { curveSchema } from '#shared/project/limits-schema';
import { digestOf, programDigest } from '../../files/digest';
import { preparePrefix, writeAtomically } from '../../files/write';
import { WORKER_SCRIPT } from '../paths';
import { printWarnings } from '../terminal';

/** A file for each curve, so that shards can share the folder. Its name says what it is for. */
export async function checkpointsAt(prefix: string): Promise<CurveStore> {
  const program = await programDigest(WORKER_SCRIPT);
  const folder = `${prefix}checkpoints/`;
  await preparePrefix(folder);
  const pathOf = (experiment: Experiment, design: Design): string =>
    `${folder}${digestOf([program, experiment, design]).slice(0, 24)}.json`;
  return {
    async load(experiment, design) {
      const path = pathOf(experiment, design);
      try {
        return curveSchema.parse(JSON.parse(await readFile(path, 'utf8')));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT') {
          printWarnings([`${path} cannot be read, so its trials are run again.`]);
        }
        return undefined;
      }
    },
    save: (experiment, design, curve) =>
      writeAtomically(pathOf(experiment, design), JSON.stringify(curve)),
  };
}
