import type { OnProgress } from '../base/progress';
import { compileKernel } from '../hmm/fast/kernel';
import type { Helper } from '../hmm/fast/tasks';
import type { ReferenceData } from '../timing/reference-data';
import { runJob, type JobContext, type JobRequest } from './jobs';
import { outcomeOf, type JobMessage, type WorkerMessage } from './messages';
import { WorkerPool, type Spawn } from './pool';

const PROGRESS_INTERVAL_MS = 40;

/** The threads that one worker shares a search with. */
export class HelperThreads {
  private readonly pool: WorkerPool<null>;

  constructor(spawn: Spawn<null>) {
    this.pool = new WorkerPool(
      spawn,
      () => Infinity,
      () => null,
    );
  }

  readonly ready: JobContext['helpers'] = (count) => {
    const helper = (
      model: JobRequest<'task'>['model'],
      task: JobRequest<'task'>['task'],
    ): unknown => this.pool.run('task', { model, task });
    return new Array<Helper>(this.pool.warm(count)).fill(helper as Helper);
  };

  close(): void {
    this.pool.close();
  }
}

/** Passes on every new stage, but otherwise no more than the eye can follow. */
export function throttled(onProgress: OnProgress): OnProgress {
  let last = { stage: '', ms: 0 };
  return (progress) => {
    const ms = performance.now();
    if (progress.stage === last.stage && ms - last.ms < PROGRESS_INTERVAL_MS) return;
    last = { stage: progress.stage, ms };
    onProgress(progress);
  };
}

/** The life of a worker in any host. Returns the listener for its messages. */
export function serveJobs<Sources>(
  post: (message: WorkerMessage) => void,
  openSources: (sources: Sources) => Promise<ReferenceData>,
  spawnHelper: Spawn<null>,
): (message: JobMessage<Sources>) => Promise<void> {
  const helpers = new HelperThreads(spawnHelper);
  // A failure to compile is reported by the first job that needs the kernel.
  compileKernel().then(
    () => post({ type: 'ready' }),
    () => {},
  );
  return async ({ name, request, sources }) => {
    const context: JobContext = {
      onProgress: throttled((progress) => post({ type: 'progress', progress })),
      referenceData: () => openSources(sources),
      helpers: helpers.ready,
    };
    const outcome = await outcomeOf(() =>
      runJob(name, request as JobRequest<typeof name>, context),
    );
    post({ type: 'done', outcome });
  };
}
