import type { JobMessage, JobResult, RunJob } from './jobs';
import { withPacking } from './packing';
import type { WorkerPool } from './pool';

/** Hands jobs to a pool, and their results back, still packed. `sources` tells its workers where the reference data are at that moment. */
export function relayToPool<Sources>(pool: WorkerPool, sources: () => Sources): RunJob {
  return (name, request, options) => {
    const message: JobMessage<Sources> = { name, request, sources: sources() };
    const key = 'key' in request ? request.key : undefined;
    return pool.run(message, { ...options, key }) as Promise<JobResult<typeof name>>;
  };
}

export const runInPool = <Sources>(pool: WorkerPool, sources: () => Sources): RunJob =>
  withPacking(relayToPool(pool, sources));

/** Sections run side by side, and share out any cores that are left over. */
export function threadsForEach(sectionCount: number, cores: number): number {
  return Math.max(1, Math.floor(cores / sectionCount));
}
