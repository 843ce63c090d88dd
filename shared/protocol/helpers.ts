// The threads that one job shares a search with. Their script holds little but the kernel, so that
// they start quickly.

import { runHelperTask, type Helper } from '../hmm/fast/tasks';
import { outcomeOf, type WorkerMessage } from './messages';
import { WorkerPool, type Spawn } from './pool';

export class HelperPool extends WorkerPool {
  constructor(spawn: Spawn) {
    super(spawn, () => Infinity);
  }

  readonly helpers = (count: number): Helper[] =>
    new Array(count).fill((...message: Parameters<Helper>) => this.run(message));
}

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value) {
    for (const part of Object.values(value)) buffersIn(part, found);
  }
  return found;
}

/** The life of a helper in any host. Returns the listener for its messages. */
export function serveTasks(
  post: (message: WorkerMessage, transfer: ArrayBuffer[]) => void,
): (message: Parameters<Helper>) => Promise<void> {
  return async ([model, task]) => {
    const outcome = await outcomeOf(() => runHelperTask(model, task));
    post({ outcome }, [...buffersIn(outcome)]);
  };
}
