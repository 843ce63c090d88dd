import type { Spawn } from '#shared/protocol/pool';

/** Where a page's worker finds the reference data. */
export interface PageSources {
  clockFolder: { label: string; files: [path: string, file: File][] } | null;
  /** The user's file, or the address of the bundled one. */
  ephemeris: File | string;
  catalogue: File | null;
}

export function spawnWebWorker(create: () => Worker): Spawn {
  return ({ onMessage, onExit }) => {
    const worker = create();
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onerror = ({ message }) => onExit(message || 'its script did not load');
    return { send: (message) => worker.postMessage(message), kill: () => worker.terminate() };
  };
}
