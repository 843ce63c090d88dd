import { baseName } from '#shared/base/wording';
import { checkTextSize, decodeTextFile } from '#shared/formats/text';
import { collectTim } from '#shared/formats/tim-source';
import { parseProject, projectAmong } from '#shared/project/file';
import type { Chosen } from '#shared/protocol/channels';

/** Shows the browser's file picker. */
export function pickFiles(kind: 'files' | 'file' | 'folder'): Promise<File[]> {
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = kind === 'files';
  input.webkitdirectory = kind === 'folder';
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

/** A page can read only what it is given, so an included file must be among the others. */
export async function readFiles(files: File[]): Promise<Chosen> {
  for (const { name, size } of files) checkTextSize(name, size);
  const texts = await Promise.all(
    files.map(async (file) => decodeTextFile(file.name, new Uint8Array(await file.arrayBuffer()))),
  );
  const saved = projectAmong(texts);
  if (saved) return { project: parseProject(saved), file: { id: 0, name: saved.name, folder: '' } };
  const open = async (path: string): Promise<(typeof texts)[0]> => {
    const found = texts.find(({ name }) => name === baseName(path));
    if (!found) throw new Error('open or drop that file together with this one');
    return found;
  };
  return { files: await Promise.all(texts.map((text) => collectTim(text, open))) };
}

const DOWNLOAD_GRACE_MS = 60_000;

/** A page saves by giving the browser a download. */
export function download(name: string, content: string | Uint8Array): string {
  const href = URL.createObjectURL(new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
  return name;
}
