import { InputError, messageOf } from '../base/input-error';
import type { Progress } from '../base/progress';
import type { JobName } from './jobs';

/** To a worker, which does one job at a time. `sources` tells it where the reference data are. */
export interface JobMessage<Sources> {
  name: JobName;
  request: unknown;
  sources: Sources;
}

/** An error as plain data, since its class is lost between processes. */
export interface Failure {
  kind: 'input' | 'cancelled' | 'bug';
  message: string;
}

export type Outcome<T> = { value: T } | { failure: Failure };

export type WorkerMessage =
  | { type: 'ready' }
  | { type: 'progress'; progress: Progress }
  | { type: 'done'; outcome: Outcome<unknown> };

export class CancelledError extends Error {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled');
  }
}

export async function outcomeOf<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    const kind =
      error instanceof InputError ? 'input' : error instanceof CancelledError ? 'cancelled' : 'bug';
    return { failure: { kind, message: messageOf(error) } };
  }
}

/** The value of an outcome, or its error thrown again. */
export function unwrap<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  const { kind, message } = outcome.failure;
  if (kind === 'cancelled') throw new CancelledError();
  throw kind === 'input' ? new InputError(message) : new Error(message);
}
