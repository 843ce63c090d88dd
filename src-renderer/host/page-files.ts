import { decodeTextFile } from '#shared/formats/text';
import { collectTim, type TimSource } from '#shared/formats/tim-source';
import { baseName } from '#shared/timing/reference-data';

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
export async function readFiles(files: File[]): Promise<TimSource[]> {
  const texts = await Promise.all(
    files.map(async (file) => decodeTextFile(file.name, new Uint8Array(await file.arrayBuffer()))),
  );
  const open = async (path: string): Promise<(typeof texts)[0]> => {
    const found = texts.find(({ name }) => name === baseName(path));
    if (!found) throw new Error('open or drop that file together with this one');
    return found;
  };
  return Promise.all(texts.map((text) => collectTim(text, open)));
}
