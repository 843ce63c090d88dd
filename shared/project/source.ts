import { baseName } from '../base/wording';
import { decodeTextFile, type TextFile } from '../formats/text';
import type { TimSource } from '../formats/tim-source';
import { loadPulsar, type Pulsar, type PulsarFiles } from '../timing/pulsar';
import { isDownloaded, type Folder, type ReferenceData } from '../timing/reference-data';
import type { Source } from './schema';

/** Added tim files are read as if one file included them all, so each keeps its own commands. */
export function filesOf({ par, tims }: Source): PulsarFiles {
  if (tims.length === 1) return { par, tim: tims[0] };
  const includes = tims.map((source, i) => ({ path: `tim${i + 1}`, source }));
  const text = includes.map(({ path }) => `INCLUDE ${path}\n`).join('');
  return { par, tim: { name: tims[0].name, text, includes } };
}

/** A project's own clock files, as a folder. Null if it has none. */
function clockFolderOf({ clocks }: Source): Folder | null {
  if (clocks.length === 0) return null;
  return {
    label: "the project's clock files",
    paths: clocks.map(({ name }) => name),
    async read(path, maxBytes) {
      const text = clocks.find(({ name }) => name === path)?.text ?? '';
      return new TextEncoder().encode(text.slice(0, maxBytes));
    },
  };
}

/** Barycentres a project's ToAs with the clock files that it holds, wherever it is opened. */
export function loadSource(source: Source, data: ReferenceData): Promise<Pulsar> {
  return loadPulsar(filesOf(source), { ...data, clockFolder: clockFolderOf(source) });
}

/** The machine's files, and the project's own where it has none of that name. Downloads yield to both. */
function overlaid(machine: Folder | null, own: Folder | null): Folder | null {
  if (!machine || !own) return machine ?? own;
  const names = new Set(machine.paths.filter((path) => !isDownloaded(path)).map(baseName));
  const extra = own.paths.filter(
    (path) => !names.has(baseName(path)) && !machine.paths.includes(path),
  );
  return {
    label: machine.label,
    paths: [...machine.paths, ...extra],
    read: (path, maxBytes) => (extra.includes(path) ? own : machine).read(path, maxBytes),
  };
}

/** Barycentres with the machine's clock folder, and gives the files that were used, to be kept. */
export async function gatherClocks(
  source: Source,
  data: ReferenceData,
): Promise<{ pulsar: Pulsar; clocks: TextFile[] }> {
  const folder = overlaid(data.clockFolder, clockFolderOf(source));
  const used = new Map<string, TextFile>();
  const clockFolder: Folder | null = folder && {
    ...folder,
    async read(path, maxBytes) {
      const bytes = await folder.read(path, maxBytes);
      // Every file's header is looked at, but only those in use are read whole.
      if (maxBytes === undefined) used.set(path, decodeTextFile(path, bytes));
      return bytes;
    },
  };
  const pulsar = await loadPulsar(filesOf(source), { ...data, clockFolder });
  const clocks = folder?.paths.flatMap((path) => used.get(path) ?? []) ?? [];
  return { pulsar, clocks };
}

/** A file without its folders, which mean nothing on another machine and may be private. */
export function portable({ name, text }: TextFile): TextFile {
  return { name: baseName(name), text };
}

export function portableTim(tim: TimSource): TimSource {
  const includes = tim.includes.map((include) =>
    'source' in include ? { ...include, source: portableTim(include.source) } : include,
  );
  return { ...portable(tim), includes };
}
