import { InputError } from '#shared/base/input-error';
import { parseCatalogue } from '#shared/formats/catalogue';
import { decodeTextFile } from '#shared/formats/text';
import { serveJobs } from '#shared/protocol/worker';
import type { ReferenceData } from '#shared/timing/reference-data';
import { spawnWebWorker, type PageSources } from './web-workers';

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

async function download(url: string): Promise<Blob> {
  const response = await fetch(url).catch(() => null);
  if (!response?.ok) {
    throw new InputError("the ephemeris cannot be fetched: has the page's server stopped?");
  }
  return response.blob();
}

async function openSources(sources: PageSources): Promise<ReferenceData> {
  const { clockFolder, ephemeris, catalogue } = sources;
  const blob = ephemeris instanceof File ? ephemeris : await download(ephemeris);
  const files = new Map(clockFolder?.files);
  return {
    clockFolder: clockFolder && {
      label: clockFolder.label,
      paths: [...files.keys()],
      read: (path, maxBytes) => bytesOf((files.get(path) ?? new Blob()).slice(0, maxBytes)),
    },
    ephemeris: {
      name: ephemeris instanceof File ? ephemeris.name : 'de405.bsp',
      read: (offset, length) => bytesOf(blob.slice(offset, offset + length)),
    },
    catalogue: catalogue
      ? parseCatalogue(decodeTextFile(catalogue.name, await bytesOf(catalogue)))
      : undefined,
  };
}

const listener = serveJobs(
  (message) => self.postMessage(message),
  openSources,
  spawnWebWorker(
    () => new Worker(new URL('./page-helper.ts', import.meta.url), { type: 'module' }),
  ),
);
self.onmessage = ({ data }) => void listener(data);
