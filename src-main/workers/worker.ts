// The entry of both kinds of worker: a utility process of the app, and a thread.
import { parentPort } from 'node:worker_threads';
import type { WorkerMessage } from '#shared/protocol/messages';
import { serveJobs } from '#shared/protocol/worker';
import { openReferenceData } from '../files/reference-data';
import { spawnThread } from './threads';

const post = (message: WorkerMessage): void =>
  (parentPort ?? process.parentPort).postMessage(message);
const listener = serveJobs(post, openReferenceData, spawnThread(__filename));

if (parentPort) parentPort.on('message', listener);
else process.parentPort.on('message', ({ data }) => void listener(data));

// A utility process would only warn of this, and its job would never end.
process.on('unhandledRejection', (error) => {
  throw error;
});
