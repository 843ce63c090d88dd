import { messageOf } from '../base/input-error';
import { linesOf, type TextFile } from './text';

/** A tim file with everything that it includes, so that parsing needs no file system. */
export interface TimSource extends TextFile {
  includes: TimInclude[];
}

/** What an INCLUDE line names: the file, or why it could not be had. */
export type TimInclude = { path: string; source: TimSource } | { path: string; problem: string };

/** Opens a path as written in `from`. One file must always get the same name. */
export type OpenInclude = (path: string, from: TextFile) => Promise<TextFile>;

const MAX_DEPTH = 20;
const MAX_FILES = 20_000;

/** The path on an INCLUDE line, which may hold spaces. */
export function includedPath(line: string): string | undefined {
  return /^\s*INCLUDE\s+["']?(.*?)["']?(\s+#.*)?\s*$/i.exec(line)?.[1];
}

/** Problems are kept, not thrown: an INCLUDE after SKIP or END is never reached. */
export function collectTim(file: TextFile, open: OpenInclude): Promise<TimSource> {
  let opened = 0;
  const collect = async (current: TextFile, parents: string[]): Promise<TimSource> => {
    const chain = [...parents, current.name];
    const paths = /INCLUDE/i.test(current.text) ? linesOf(current.text).map(includedPath) : [];
    const includes: TimInclude[] = [];
    for (const path of new Set(paths)) {
      if (!path) continue;
      try {
        if (chain.length > MAX_DEPTH) throw new Error(`files are nested over ${MAX_DEPTH} deep`);
        if (++opened > MAX_FILES) throw new Error(`over ${MAX_FILES} files are included`);
        const child = await open(path, current);
        if (chain.includes(child.name)) throw new Error('it includes itself, in a loop');
        includes.push({ path, source: await collect(child, chain) });
      } catch (error) {
        includes.push({ path, problem: messageOf(error) });
      }
    }
    return { ...current, includes };
  };
  return collect(file, []);
}
