import { InputError } from '#shared/base/input-error';
import type { Project } from '#shared/project/schema';
import { loadPulsar, type Pulsar, type PulsarFiles } from '#shared/timing/pulsar';
import { readPulsarFiles, readTextFile, type Source } from '../files/read';
import { referenceDataFor, type InputOptions } from './options';
import { EXAMPLE_STEM } from './paths';

export interface Input {
  files: PulsarFiles;
  pulsar: Pulsar;
  project: Project | null;
}

async function openProject(source: Source, options: InputOptions): Promise<Input> {
  // The schema takes a while to load, and most runs have no project.
  const [{ parseProject }, { filesOf, gatherClocks, loadSource }, { ephemerisWarnings }] =
    await Promise.all([
      import('#shared/project/file'),
      import('#shared/project/source'),
      import('#shared/project/project'),
    ]);
  const project = parseProject(await readTextFile(source));
  const data = await referenceDataFor(options);
  const pulsar = options.clockDir
    ? (await gatherClocks(project.source, data)).pulsar
    : await loadSource(project.source, data);
  pulsar.warnings.push(...ephemerisWarnings(project, pulsar.ephemeris));
  return { files: filesOf(project.source), pulsar, project };
}

export async function openInput(
  project: Source | undefined,
  options: InputOptions,
): Promise<Input> {
  const { from = -Infinity, to = Infinity } = options;
  if (from > to) throw new InputError(`--from ${from} is after --to ${to}`);
  const given = [project, options.example, options.par ?? options.tim].filter(Boolean);
  if (given.length > 1) {
    throw new InputError(
      `${options.example ? '--example' : 'a project file'} cannot be used with other input`,
    );
  }
  if (project) return openProject(project, options);
  const { par, tim } = options.example
    ? { par: `${EXAMPLE_STEM}.par`, tim: `${EXAMPLE_STEM}.tim` }
    : options;
  if (!par || !tim)
    throw new InputError('give --par FILE and --tim FILE, a project file, or --example');
  const files = await readPulsarFiles(par, tim);
  return { files, pulsar: await loadPulsar(files, await referenceDataFor(options)), project: null };
}
