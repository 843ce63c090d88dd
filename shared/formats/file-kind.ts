import { InputError } from '../base/input-error';
import type { TextFile } from './text';
import type { TimSource } from './tim-source';

export type FileKind = 'par' | 'tim' | 'ini';

/** Tells the files of a drop apart: by what they hold, and failing that by their names. */
function kindOf({ name, text }: TextFile): FileKind {
  if (/^[^\S\r\n]*\[doi\]/im.test(text)) return 'ini';
  if (/^[^\S\r\n]*(PEPOCH|RAJ|PSRJ)\s/im.test(text)) return 'par';
  if (/^[^\S\r\n]*(FORMAT|INCLUDE)\s|\s\d{5}\.\d{8}/im.test(text)) return 'tim';
  const [, ending] = /\.(par|eph|tim|toa|ini)$/.exec(name.toLowerCase()) ?? [];
  if (!ending) throw new InputError('this is not a par, tim or ini file', { file: name });
  return ending === 'ini' ? 'ini' : ending === 'par' || ending === 'eph' ? 'par' : 'tim';
}

export function includedNames({ includes, unreadNames = [] }: TimSource): string[] {
  const names = includes.flatMap((include) =>
    'source' in include ? [include.source.name, ...includedNames(include.source)] : [],
  );
  return [...names, ...unreadNames];
}

export type SortedFiles = Partial<Record<FileKind, TimSource>>;

/** At most one file of each kind. A tim file that another includes is not counted. */
export function sortFiles(files: readonly TimSource[]): SortedFiles {
  const included = new Set(files.flatMap(includedNames));
  // Files that include each other are all included; the first then reports the loop.
  const outermost = files.filter(({ name }) => !included.has(name));
  const looped = files.find(({ includes }) => includes.length > 0);
  if (looped && !outermost.some(({ includes }) => includes.length > 0)) outermost.push(looped);

  const sorted: SortedFiles = {};
  for (const file of outermost) {
    const kind = kindOf(file);
    const other = sorted[kind];
    if (other) {
      const cause = `${other.name} is a ${kind} file too; open one pulsar at a time`;
      throw new InputError(cause, { file: file.name });
    }
    sorted[kind] = file;
  }
  return sorted;
}
