import type { SectionPlan } from '#shared/analysis/plan';
import type { EngineName, SectionResult } from '#shared/analysis/search';
import type { OnProgress } from '#shared/base/progress';
import { compileKernel } from '#shared/hmm/fast/kernel';
import { HelperPool } from '#shared/protocol/helpers';
import { runJob } from '#shared/protocol/jobs';
import { WorkerPool } from '#shared/protocol/pool';
import { runInPool, threadsForEach } from '#shared/protocol/run-in-pool';
import { spawnThread } from '../workers/threads';
import { coresFor, referenceDataFor, type CommonOptions } from './options';
import { HELPER_SCRIPT, WORKER_SCRIPT } from './paths';
import { progressBar } from './terminal';

/** Runs the command line's jobs: several side by side in threads, or one alone on this thread. */
export class LocalJobs {
  private readonly cores: number;
  private readonly helperPool = new HelperPool(spawnThread(HELPER_SCRIPT));
  private readonly pool = new WorkerPool(spawnThread(WORKER_SCRIPT), () => this.cores);
  private readonly kernelReady: Promise<unknown>;

  constructor(private readonly options: CommonOptions) {
    this.cores = coresFor(options);
    this.kernelReady = compileKernel();
  }

  warm(): void {
    if (this.cores > 1) this.helperPool.warm();
  }

  async search(plans: SectionPlan[], engine: EngineName): Promise<SectionResult[]> {
    await this.kernelReady;
    const threads = threadsForEach(plans.length, this.cores);
    const pooled = plans.length > 1 && this.cores > 1;
    const bar = progressBar();
    const search = (plan: SectionPlan, index: number): Promise<SectionResult> => {
      const request = { key: String(index), plan, engine, threads };
      const prefix = plans.length > 1 ? `Section ${index + 1} of ${plans.length}: ` : '';
      const onProgress: OnProgress = ({ stage, fraction }) =>
        bar.update({ stage: prefix + stage, fraction });
      if (pooled) return runInPool(this.pool, () => null)('search', request, { onProgress });
      const { helpers } = this.helperPool;
      return runJob('search', request, {
        onProgress,
        helpers,
        referenceData: () => referenceDataFor(this.options),
      });
    };
    try {
      if (pooled) return await Promise.all(plans.map(search));
      const results: SectionResult[] = [];
      for (const [index, plan] of plans.entries()) results.push(await search(plan, index));
      return results;
    } finally {
      bar.stop();
    }
  }

  close(): void {
    this.pool.close();
    this.helperPool.close();
  }
}
