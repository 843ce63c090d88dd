import { InputError } from '#shared/base/input-error';
import { serveJobs } from '#shared/protocol/worker';
import type { ReferenceData } from '#shared/timing/reference-data';
import { spawnWebWorker, type PageSources } from './web-workers';

const bytesOf = async (blob: Blob | Response): Promise<Uint8Array> =>
  new Uint8Array(await blob.arrayBuffer());

async function openSources({ clockFolder, ephemeris }: PageSources): Promise<ReferenceData> {
  const files = new Map(clockFolder?.files);
  return {
    clockFolder: clockFolder && {
      label: clockFolder.label,
      paths: [...files.keys()],
      read: (path, maxBytes) => bytesOf((files.get(path) ?? new Blob()).slice(0, maxBytes)),
    },
    async readEphemeris() {
      if (ephemeris instanceof File)
        return { name: ephemeris.name, bytes: await bytesOf(ephemeris) };
      const response = await fetch(ephemeris).catch(() => null);
      if (!response?.ok)
        throw new InputError("the page's server has stopped", { file: 'de405.bsp' });
      return { name: 'de405.bsp', bytes: await bytesOf(response) };
    },
  };
}

const listener = serveJobs(
  (message) => self.postMessage(message),
  openSources,
  spawnWebWorker(() => new Worker(self.location.href, { type: 'module' })),
);
self.onmessage = ({ data }) => void listener(data);
