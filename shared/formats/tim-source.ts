import { messageOf } from '../base/input-error';
import { grouped } from '../base/wording';
import { LIMITS } from './limits';
import { placedLines, type TextFile } from './text';
import { excerptOf } from './tim-excerpt';
import { includedPath, timLines } from './tim-lines';

/** A tim file with everything that it includes, so that parsing needs no file system. */
export interface TimSource extends TextFile {
  includes: TimInclude[];
  /** Files named at any depth but not read, which are still no pulsars of their own. Never saved. */
  unreadNames?: string[];
}

/** What an INCLUDE line names: the file, or why it could not be had. */
export type TimInclude = { path: string; source: TimSource } | { path: string; problem: string };

/** Opens a path as written in `from`. One file must always get the same name. */
export type OpenInclude = (path: string, from: TextFile) => Promise<TextFile>;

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

/** Those of `paths` that the reader comes to: not after SKIP or END. */
function reachedAmong(paths: Set<string>, file: TextFile): Set<string> {
  const reached = new Set<string>();
  if (paths.size === 0) return reached;
  for (const { line, command, role } of timLines(file)) {
    const path = role === 'read' && command === 'INCLUDE' && includedPath(line);
    if (path && paths.has(path)) reached.add(path);
  }
  return reached;
}

/**
 * An INCLUDE can name any file, and what is collected goes into projects that are passed on. So of
 * an included file only what is read is kept. Problems are kept too, for the reader to report.
 */
export async function collectTim(file: TextFile, open: OpenInclude): Promise<TimSource> {
  const unreadNames: string[] = [];
  let opened = 0;
  let characters = file.text.length;
  const limitReached = (depth: number): string | null => {
    if (depth > LIMITS.includeDepth) return `files are nested over ${LIMITS.includeDepth} deep`;
    if (opened >= LIMITS.includedFiles) return `over ${grouped(opened)} files are included`;
    if (characters <= LIMITS.textBytes) return null;
    return `the files are over ${LIMITS.textBytes / 1e6} MB together`;
  };
  const collect = async (current: TextFile, parents: string[]): Promise<TimSource> => {
    const kept = parents.length === 0 ? current : excerptOf(current);
    const chain = [...parents, current.name];
    const includes: TimInclude[] = [];
    const paths = includedPaths(current);
    const reached = reachedAmong(paths, kept);
    for (const path of paths) {
      let unreadName: string | null = null;
      try {
        const limit = limitReached(chain.length);
        if (limit) throw new Error(limit);
        opened++;
        const child = await open(path, current);
        if (chain.includes(child.name)) throw new Error('it includes itself, in a loop');
        characters += child.text.length;
        unreadName = child.name;
        if (reached.has(path)) {
          includes.push({ path, source: await collect(child, chain) });
          continue;
        }
      } catch (error) {
        if (reached.has(path)) includes.push({ path, problem: messageOf(error) });
      }
      if (unreadName !== null) unreadNames.push(unreadName);
    }
    return { ...kept, includes };
  };
  const source = await collect(file, []);
  return unreadNames.length > 0 ? { ...source, unreadNames } : source;
}
