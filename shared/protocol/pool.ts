import type { JobName, JobOptions, JobResult, RunJob } from './jobs';
import {
  CancelledError,
  unwrap,
  type JobMessage,
  type Outcome,
  type WorkerMessage,
} from './messages';

export interface WorkerEvents {
  onMessage(message: WorkerMessage): void;
  onExit(cause: string): void;
}

/** Starts a utility process, a worker thread or a Web Worker. */
export type Spawn<Sources> = (events: WorkerEvents) => {
  send(message: JobMessage<Sources>): void;
  kill(): void;
};

interface Job extends JobOptions {
  name: JobName;
  request: unknown;
  settle(outcome: Outcome<unknown>): void;
}

interface Worker<Sources> extends ReturnType<Spawn<Sources>> {
  ready: boolean;
  job: Job | null;
  /** The keys of the searches whose engines it may still hold. */
  keys: unknown[];
}

const CANCELLED: Outcome<never> = { failure: { kind: 'cancelled', message: 'Cancelled' } };
const keyOf = ({ request }: Job): unknown => (request as { key?: unknown }).key;

/** A capped pool of workers. The engine never yields, so a job is cancelled by ending its worker. */
export class WorkerPool<Sources> {
  private workers: Worker<Sources>[] = [];
  private queue: Job[] = [];

  constructor(
    private readonly spawn: Spawn<Sources>,
    private readonly size: () => number,
    private readonly sources: () => Sources,
  ) {}

  readonly run: RunJob = async (name, request, options = {}) => {
    if (options.signal?.aborted) throw new CancelledError();
    const outcome = await new Promise<Outcome<unknown>>((settle) => {
      const job: Job = { ...options, name, request, settle };
      options.signal?.addEventListener('abort', () => this.cancel(job));
      this.queue.push(job);
      this.dispatch();
    });
    return unwrap(outcome) as JobResult<typeof name>;
  };

  /** Starts workers ahead of need, and returns how many of them are ready and free. */
  warm(count: number): number {
    while (this.workers.length < count) this.start();
    return Math.min(count, this.workers.filter((worker) => worker.ready && !worker.job).length);
  }

  close(): void {
    for (const job of this.queue.splice(0)) job.settle(CANCELLED);
    for (const worker of this.workers) this.retire(worker, CANCELLED);
  }

  private dispatch(): void {
    while (this.queue.length > 0 && this.workers.filter(({ job }) => job).length < this.size()) {
      const [job] = this.queue.splice(0, 1);
      const free = this.workers.filter((worker) => !worker.job);
      const worker =
        free.find(({ keys }) => keys.includes(keyOf(job))) ??
        free.find(({ ready }) => ready) ??
        free[0] ??
        this.start();
      worker.job = job;
      if (keyOf(job) && !worker.keys.includes(keyOf(job))) {
        worker.keys = [keyOf(job), ...worker.keys.slice(0, 8)];
      }
      worker.send({ name: job.name, request: job.request, sources: this.sources() });
    }
  }

  private start(): Worker<Sources> {
    const handle = this.spawn({
      onMessage: (message) => {
        if (message.type === 'ready') worker.ready = true;
        else if (message.type === 'progress') worker.job?.onProgress?.(message.progress);
        else this.finish(worker, message.outcome);
      },
      onExit: (cause) => {
        const message = `The engine stopped unexpectedly (${cause}). It may have run out of memory.`;
        this.retire(worker, { failure: { kind: 'bug', message } });
      },
    });
    const worker: Worker<Sources> = { ...handle, ready: false, job: null, keys: [] };
    this.workers.push(worker);
    return worker;
  }

  private finish(worker: Worker<Sources>, outcome: Outcome<unknown>): void {
    worker.job?.settle(outcome);
    worker.job = null;
    this.dispatch();
  }

  private retire(worker: Worker<Sources>, outcome: Outcome<unknown>): void {
    if (!this.workers.includes(worker)) return;
    this.workers = this.workers.filter((other) => other !== worker);
    worker.kill();
    this.finish(worker, outcome);
  }

  private cancel(job: Job): void {
    this.queue = this.queue.filter((other) => other !== job);
    const worker = this.workers.find((candidate) => candidate.job === job);
    if (worker) this.retire(worker, CANCELLED);
    else job.settle(CANCELLED);
  }
}
