import { InputError } from '#shared/base/input-error';
import { checkTextSize, decodeTextFile, type TextFile } from '#shared/formats/text';
import { collectTim } from '#shared/formats/tim-source';
import type { OpenFolder } from '#shared/protocol/survey-calls';
import { pickFiles } from './page-files';

/** A path as written in the file at `from`, from the chosen folder instead. */
function resolved(written: string, from: string): string {
  const parts = from.split('/').slice(0, -1);
  for (const part of written.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** A page is given the folder's files as they are when it is chosen, and none outside it. */
export async function pickSurveyFolder(): Promise<OpenFolder | null> {
  const picked = await pickFiles('folder');
  if (picked.length === 0) return null;
  const [label] = picked[0].webkitRelativePath.split('/');
  const files = new Map(
    picked.map((file) => [file.webkitRelativePath.slice(label.length + 1), file]),
  );
  async function readText(path: string): Promise<TextFile> {
    const file = files.get(path);
    if (!file) throw new InputError('no such file in the chosen folder', { file: path });
    checkTextSize(path, file.size);
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError('it has changed or gone; choose the folder again', { file: path });
    });
    return decodeTextFile(path, new Uint8Array(bytes));
  }
  return async () => ({
    label,
    paths: [...files.keys()],
    warnings: [],
    read: async (path) =>
      collectTim(await readText(path), (written, from) => readText(resolved(written, from.name))),
  });
}
