import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { WorkerPool } from '#shared/protocol/pool';
import { spawnUtilityProcess } from '../../src-main/app/utility-processes';

// Electron 25 has no such event, so a real one cannot be had there.
const child = Object.assign(new EventEmitter(), { postMessage() {}, kill() {} });
vi.mock('electron', () => ({ utilityProcess: { fork: () => child } }));

test('a fatal error in a utility process fails its job, and not the app', async () => {
  const job = new WorkerPool(spawnUtilityProcess('worker.cjs'), () => 1).run({});
  child.emit('error', 'FatalError', 'NewSpace::EnsureCurrentCapacity', '{}');
  child.emit('exit', 5);
  await expect(job).rejects.toThrow('stopped unexpectedly (FatalError in NewSpace');
});
