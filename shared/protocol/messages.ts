import { InputError, messageOf } from '../base/input-error';
import type { Progress } from '../base/progress';

/** An error as plain data, since its class is lost between processes. */
export interface Failure {
  kind: 'input' | 'cancelled' | 'bug';
  message: string;
}

export type Outcome<T> = { value: T } | { failure: Failure };

/** From a worker, which does one thing at a time. */
export type WorkerMessage = { progress: Progress } | { outcome: Outcome<unknown> };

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
