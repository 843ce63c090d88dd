import type { OnProgress } from '../base/progress';
import type { ReferenceData } from '../timing/reference-data';
import { HelperPool } from './helpers';
import type { JobContext } from './handlers';
import { runJob, type JobMessage } from './jobs';
import { outcomeOf, type WorkerMessage } from './messages';
import { packed, unpacked } from './packing';
import type { Spawn } from './pool';

const PROGRESS_INTERVAL_MS = 40;

/** Passes on every new stage, but otherwise no more than the eye can follow. */
function throttled(onProgress: OnProgress): OnProgress {
  let last = { stage: '', ms: 0 };
  return (progress) => {
    const ms = performance.now();
    if (progress.stage === last.stage && ms - last.ms < PROGRESS_INTERVAL_MS) return;
    last = { stage: progress.stage, ms };
    onProgress(progress);
  };
}

/** The life of a job worker in any host. Returns the listener for its messages. */
export function serveJobs<Sources>(
  post: (message: WorkerMessage) => void,
  openSources: (sources: Sources) => Promise<ReferenceData>,
  spawnHelper: Spawn,
): (message: JobMessage<Sources>) => Promise<void> {
  const { helpers } = new HelperPool(spawnHelper);
  return async ({ name, request, sources }) => {
    const context: JobContext = {
      onProgress: throttled((progress) => post({ progress })),
      referenceData: () => openSources(sources),
      helpers,
    };
    post({
      outcome: await outcomeOf(async () => packed(await runJob(name, unpacked(request), context))),
    });
  };
}
