import type { Steps } from '#shared/analysis/analyse';
import type { TrialRunner } from '#shared/limits/runner';
import { inTurn } from '#shared/base/async';
import { keepInputError } from '#shared/base/input-error';
import type { OnProgress } from '#shared/base/progress';
import type { EngineName } from '#shared/hmm/create-engine';
import { compileKernel } from '#shared/hmm/fast/kernel';
import { HelperPool } from '#shared/protocol/helpers';
import { runJob, type JobName, type JobRequest, type JobResult } from '#shared/protocol/jobs';
import { CancelledError } from '#shared/protocol/messages';
import { WorkerPool } from '#shared/protocol/pool';
import { runInPool, threadsForEach } from '#shared/protocol/run-in-pool';
import { spawnThread } from '../workers/threads';
import { coresFor, referenceDataFor, type CommonOptions } from './options';
import { HELPER_SCRIPT, WORKER_SCRIPT } from './paths';
import { progressBar } from './terminal';

/** With fewer jobs than this, this thread does its share, since it is warm and others have yet to start. */
const LEAST_POOLED = 4;

/** Runs the command line's jobs: side by side in threads, or a lone one on this thread. */
export class LocalJobs {
  private readonly cores: number;
  private readonly helperPool = new HelperPool(spawnThread(HELPER_SCRIPT));
  private readonly pool = new WorkerPool(spawnThread(WORKER_SCRIPT), () => this.cores);
  private readonly kernelReady: Promise<unknown>;
  private closed = false;

  constructor(private readonly options: CommonOptions) {
    this.cores = coresFor(options);
    this.kernelReady = compileKernel();
  }

  steps(engine: EngineName): Steps {
    return {
      search: (plans) => {
        const threads = threadsForEach(plans.length, this.cores);
        const requests = plans.map((plan, i) => ({
          key: String(i),
          plan,
          engine,
          threads,
        }));
        return this.all('search', 'Section', requests, (job) => job);
      },
      vet: (requests) => this.all('vet', 'Vetoing candidate', requests, (job) => job),
      measure: (requests) =>
        this.all('measure', 'Fitting glitch', requests, (job) => job.catch(keepInputError)),
    };
  }

  /** Trials always go to threads, which leaves this one free to show progress and to be stopped. */
  trialRunner(): TrialRunner {
    const run = runInPool(this.pool, () => null);
    return {
      cores: this.cores,
      inject: (request) =>
        this.closed ? Promise.reject(new CancelledError()) : run('inject', request),
      quiet: (request) => run('quiet', request),
    };
  }

  close(): void {
    this.closed = true;
    this.pool.close();
    this.helperPool.close();
  }

  /** How many of so many jobs this thread does itself. */
  private ownShare(count: number): number {
    return count >= LEAST_POOLED && this.cores > 1 ? 0 : Math.ceil(count / this.cores);
  }

  private async all<N extends JobName, R>(
    name: N,
    label: string,
    requests: JobRequest<N>[],
    settle: (job: Promise<JobResult<N>>) => Promise<R>,
  ): Promise<R[]> {
    await this.kernelReady;
    const bar = progressBar(this.options.quiet);
    const own = this.ownShare(requests.length);
    let done = 0;
    const show: OnProgress = ({ stage, fraction }) =>
      bar.update({
        stage: `${label} ${Math.min(done + 1, requests.length)} of ${requests.length}${stage && ': '}${stage}`,
        fraction: own < requests.length || !stage ? done / requests.length : fraction,
      });
    const run = async (request: JobRequest<N>, pooled: boolean): Promise<R> => {
      show({ stage: '', fraction: 0 });
      const { helpers } = this.helperPool;
      const job = pooled
        ? runInPool(this.pool, () => null)(name, request, { onProgress: show })
        : runJob(name, request, {
            onProgress: show,
            helpers,
            referenceData: () => referenceDataFor(this.options),
          });
      return settle(job.finally(() => done++));
    };
    try {
      const shared = Promise.all(requests.slice(own).map((request) => run(request, true)));
      const here = inTurn(requests.slice(0, own), (request) => run(request, false));
      const [first, rest] = await Promise.all([here, shared]);
      return [...first, ...rest];
    } finally {
      bar.stop();
    }
  }
}

/** Ends the threads when the work ends, however it does. */
export async function withLocalJobs<T>(
  options: CommonOptions,
  work: (jobs: LocalJobs) => Promise<T>,
): Promise<T> {
  const jobs = new LocalJobs(options);
  try {
    return await work(jobs);
  } finally {
    jobs.close();
  }
}
