// The entry of a job worker: a utility process in the app, a thread on the command line.
import { join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import type { WorkerMessage } from '#shared/protocol/messages';
import { serveJobs } from '#shared/protocol/worker';
import { openReferenceData } from '../files/reference-data';
import { spawnThread } from './threads';

const post = (message: WorkerMessage): void =>
  (parentPort ?? process.parentPort).postMessage(message);
const listener = serveJobs(post, openReferenceData, spawnThread(join(__dirname, 'helper.cjs')));

if (parentPort) parentPort.on('message', listener);
else process.parentPort.on('message', ({ data }) => void listener(data));

// A utility process would only warn of this, and its job would never end.
process.on('unhandledRejection', (error) => {
  throw error;
});
