import { messageOf } from '../base/input-error';
import { grouped } from '../base/wording';
import { LIMITS } from './limits';
import { placedLines, type TextFile } from './text';

/** A tim file with everything that it includes, so that parsing needs no file system. */
export interface TimSource extends TextFile {
  includes: TimInclude[];
}

/** What an INCLUDE line names: the file, or why it could not be had. */
export type TimInclude = { path: string; source: TimSource } | { path: string; problem: string };

/** Opens a path as written in `from`. One file must always get the same name. */
export type OpenInclude = (path: string, from: TextFile) => Promise<TextFile>;

/** The path on an INCLUDE line, which may hold spaces. */
export function includedPath(line: string): string | undefined {
  const rest = /^\s*INCLUDE\s(.*)/i.exec(line)?.[1].trim();
  if (rest === undefined) return undefined;
  return /^["'“‘](.*?)["'”’](\s|$)/.exec(rest)?.[1] ?? rest.replace(/\s#.*/, '').trim();
}

/** One more than the limit at most, which is enough for the reader to refuse the file. */
function includedPaths(file: TextFile): Set<string> {
  const paths = new Set<string>();
  if (!/INCLUDE/i.test(file.text)) return paths;
  for (const { line } of placedLines(file, LIMITS.tableLines)) {
    const path = includedPath(line);
    if (path && paths.add(path).size > LIMITS.includedFiles) break;
  }
  return paths;
}

/** Problems are kept, not thrown: an INCLUDE after SKIP or END is never reached. */
export function collectTim(file: TextFile, open: OpenInclude): Promise<TimSource> {
  let opened = 0;
  let characters = file.text.length;
  const limitReached = (depth: number): string | null => {
    if (depth > LIMITS.includeDepth) return `files are nested over ${LIMITS.includeDepth} deep`;
    if (opened >= LIMITS.includedFiles) return `over ${grouped(opened)} files are included`;
    if (characters <= LIMITS.textBytes) return null;
    return `the files are over ${LIMITS.textBytes / 1e6} MB together`;
  };
  const collect = async (current: TextFile, parents: string[]): Promise<TimSource> => {
    const chain = [...parents, current.name];
    const includes: TimInclude[] = [];
    for (const path of includedPaths(current)) {
      try {
        const limit = limitReached(chain.length);
        if (limit) throw new Error(limit);
        opened++;
        const child = await open(path, current);
        if (chain.includes(child.name)) throw new Error('it includes itself, in a loop');
        characters += child.text.length;
        includes.push({ path, source: await collect(child, chain) });
      } catch (error) {
        includes.push({ path, problem: messageOf(error) });
      }
    }
    return { ...current, includes };
  };
  return collect(file, []);
}
