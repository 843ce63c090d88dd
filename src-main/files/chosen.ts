import type { TimSource } from '#shared/formats/tim-source';
import { parseProject, projectAmong } from '#shared/project/file';
import type { Project } from '#shared/project/schema';
import { readBytes, readChosenFiles, readTextFile } from './read';

const OPENING_BYTES = 256;

/** One project, or other files. A project is told apart first, so that it never has an INCLUDE read. */
export async function readChosen(
  paths: readonly string[],
): Promise<{ project: Project; path: string } | { files: TimSource[] }> {
  const openings = await Promise.all(
    paths.map(async (name) => ({
      name,
      text: new TextDecoder().decode(await readBytes(name, OPENING_BYTES)),
    })),
  );
  const path = projectAmong(openings)?.name;
  if (!path) return { files: await readChosenFiles(paths) };
  return { project: parseProject(await readTextFile(path)), path };
}
