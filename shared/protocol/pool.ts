import type { OnProgress } from '../base/progress';
import { CancelledError, unwrap, type Outcome, type WorkerMessage } from './messages';

export interface WorkerEvents {
  onMessage(message: WorkerMessage): void;
  onExit(cause: string): void;
}

/** Starts a utility process, a worker thread or a Web Worker. */
export type Spawn = (events: WorkerEvents) => { send(message: unknown): void; kill(): void };

/** The part of an AbortSignal that the pool needs. */
export interface Cancellation {
  readonly aborted: boolean;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

export interface RunOptions {
  onProgress?: OnProgress;
  signal?: Cancellation;
  /** Work with the same key goes to the same worker if that is free, for what it may have kept. */
  key?: string;
  /** For work that the user is waiting on. It goes first, and may take one worker over the cap. */
  urgent?: boolean;
}

interface Work extends RunOptions {
  message: unknown;
  settle(outcome: Outcome<unknown>): void;
}

interface Worker extends ReturnType<Spawn> {
  work: Work | null;
  keys: string[];
}

export const MAX_CORES = 256;

const CANCELLED: Outcome<never> = { failure: { kind: 'cancelled', message: 'Cancelled' } };
const REMEMBERED_KEYS = 8;

/** A capped pool of workers. The engine never yields, so work is cancelled by ending its worker. */
export class WorkerPool {
  private workers: Worker[] = [];
  private queue: Work[] = [];

  constructor(
    private readonly spawn: Spawn,
    private readonly size: () => number,
  ) {}

  async run(message: unknown, options: RunOptions = {}): Promise<unknown> {
    if (options.signal?.aborted) throw new CancelledError();
    const outcome = await new Promise<Outcome<unknown>>((resolve) => {
      const cancel = (): void => this.cancel(work);
      const work: Work = {
        ...options,
        message,
        settle(result) {
          options.signal?.removeEventListener('abort', cancel);
          resolve(result);
        },
      };
      options.signal?.addEventListener('abort', cancel);
      const firstOrdinary = work.urgent ? this.queue.findIndex(({ urgent }) => !urgent) : -1;
      this.queue.splice(firstOrdinary < 0 ? this.queue.length : firstOrdinary, 0, work);
      this.dispatch();
    });
    return unwrap(outcome);
  }

  /** Starts a worker ahead of need. */
  warm(): void {
    if (this.workers.length === 0) this.start();
  }

  close(): void {
    for (const work of this.queue.splice(0)) work.settle(CANCELLED);
    for (const worker of this.workers) this.retire(worker, CANCELLED);
  }

  private dispatch(): void {
    const hasRoomFor = ({ urgent }: Work): boolean =>
      this.workers.filter(({ work }) => work).length < this.size() + (urgent ? 1 : 0);
    while (this.queue.length > 0 && hasRoomFor(this.queue[0])) {
      const [work] = this.queue.splice(0, 1);
      const { key = '' } = work;
      const free = this.workers.filter((worker) => !worker.work);
      const worker = free.find(({ keys }) => keys.includes(key)) ?? free[0] ?? this.start();
      worker.work = work;
      if (key) worker.keys = [...new Set([key, ...worker.keys])].slice(0, REMEMBERED_KEYS);
      worker.send(work.message);
    }
  }

  private start(): Worker {
    const handle = this.spawn({
      onMessage: (message) => {
        if ('progress' in message) worker.work?.onProgress?.(message.progress);
        else this.finish(worker, message.outcome);
      },
      onExit: (cause) => {
        const message = `The engine stopped unexpectedly (${cause}). It may have run out of memory.`;
        this.retire(worker, { failure: { kind: 'bug', message } });
      },
    });
    const worker: Worker = { ...handle, work: null, keys: [] };
    this.workers.push(worker);
    return worker;
  }

  private finish(worker: Worker, outcome: Outcome<unknown>): void {
    worker.work?.settle(outcome);
    worker.work = null;
    this.dispatch();
  }

  private retire(worker: Worker, outcome: Outcome<unknown>): void {
    if (!this.workers.includes(worker)) return;
    this.workers = this.workers.filter((other) => other !== worker);
    worker.kill();
    this.finish(worker, outcome);
  }

  private cancel(work: Work): void {
    this.queue = this.queue.filter((other) => other !== work);
    const worker = this.workers.find((candidate) => candidate.work === work);
    if (worker) this.retire(worker, CANCELLED);
    else work.settle(CANCELLED);
  }
}
