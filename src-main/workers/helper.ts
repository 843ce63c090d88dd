// The entry of a helper thread.
import { parentPort } from 'node:worker_threads';
import { serveTasks } from '#shared/protocol/helpers';

parentPort?.on(
  'message',
  serveTasks((message, transfer) => parentPort?.postMessage(message, transfer)),
);
