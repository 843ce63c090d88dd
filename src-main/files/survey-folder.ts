import { readdir, realpath, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { InputError } from '#shared/base/input-error';
import type { TimSource } from '#shared/formats/tim-source';
import { isHidden, isSurveyed, type SurveyFolder } from '#shared/survey/pairs';
import { fileError, readChosenFiles, withFile } from './read';

interface Walked {
  paths: string[];
  /** The path at which each real file was first met. */
  pathOfReal: Map<string, string>;
  warnings: string[];
}

/** Links are followed last and no folder is entered twice, so that a loop of them is harmless. */
async function walk(root: string): Promise<Walked> {
  const walked: Walked = { paths: [], pathOfReal: new Map(), warnings: [] };
  const entered = new Set<string>();
  const links: string[] = [];

  function addFile(path: string, real: string): void {
    if (!isSurveyed(path)) return;
    walked.paths.push(path);
    if (!walked.pathOfReal.has(real)) walked.pathOfReal.set(real, path);
  }

  async function enter(prefix: string, real: string): Promise<void> {
    if (entered.has(real)) return;
    entered.add(real);
    const entries = await readdir(real, { withFileTypes: true }).catch((error) => {
      walked.warnings.push(fileError(prefix || '.', error).message);
      return [];
    });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const [path, inner] = [prefix + entry.name, join(real, entry.name)];
      if (isHidden(entry.name)) continue;
      if (entry.isSymbolicLink()) links.push(path);
      else if (entry.isDirectory()) await enter(`${path}/`, inner);
      else addFile(path, inner);
    }
  }

  await enter('', root);
  for (const path of links) {
    const real = await realpath(join(root, path)).catch(() => join(root, path));
    const status = await stat(real).catch((error) => {
      if (!isSurveyed(path)) walked.warnings.push(fileError(path, error).message);
    });
    if (!status?.isDirectory()) addFile(path, real);
    // A link to a folder above this one would bring in all its neighbours.
    else if (!(root + sep).startsWith(join(real, sep))) await enter(`${path}/`, real);
  }
  return walked;
}

export async function openSurveyFolder(label: string): Promise<SurveyFolder> {
  const root = await withFile(label, () => readdir(label).then(() => realpath(label)));
  const { paths, pathOfReal, warnings } = await walk(root);
  const shortened = (message: string): string => message.replaceAll(join(root, sep), '');
  const pathOf = (real: string): string =>
    pathOfReal.get(real) ?? relative(root, real).replaceAll(sep, '/');
  const named = (source: TimSource, name: string): TimSource => ({
    name,
    text: source.text,
    includes: source.includes.map((one) => {
      if ('problem' in one) return { ...one, problem: shortened(one.problem) };
      return { ...one, source: named(one.source, pathOf(one.source.name)) };
    }),
    ...(source.unreadNames && { unreadNames: source.unreadNames.map(pathOf) }),
  });
  return {
    label,
    paths,
    warnings,
    async read(path) {
      const file = join(root, path);
      // Opening a pipe would wait for ever.
      if (!(await withFile(path, () => stat(file))).isFile()) {
        throw new InputError('this is not a file', { file: path });
      }
      const [source] = await readChosenFiles([file]).catch((error) => {
        throw new InputError(shortened(error.message));
      });
      return named(source, path);
    },
  };
}
