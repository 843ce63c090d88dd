import { Worker } from 'node:worker_threads';
import type { Spawn } from '#shared/protocol/pool';

/** Starts the built worker script as a thread. */
export function spawnThread(script: string): Spawn {
  return ({ onMessage, onExit }) => {
    const thread = new Worker(script);
    thread.on('message', onMessage);
    thread.on('error', (error) => onExit(error.message));
    thread.on('exit', (code) => onExit(`exit code ${code}`));
    return { send: (message) => thread.postMessage(message), kill: () => void thread.terminate() };
  };
}
