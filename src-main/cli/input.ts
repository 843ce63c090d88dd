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

type Unloaded = Omit<Input, 'pulsar'>;

async function readProject(source: Source): Promise<Unloaded> {
  // The schema takes a while to load, and most runs have no project.
  const [{ parseProject }, { filesOf }] = await Promise.all([
    import('#shared/project/file'),
    import('#shared/project/source'),
  ]);
  const project = parseProject(await readTextFile(source));
  return { files: filesOf(project.source), project };
}

async function loadProject(project: Project, options: InputOptions): Promise<Pulsar> {
  const [{ gatherClocks, loadSource }, { ephemerisWarnings }] = await Promise.all([
    import('#shared/project/source'),
    import('#shared/project/project'),
  ]);
  const data = await referenceDataFor(options);
  const pulsar = options.clockDir
    ? (await gatherClocks(project.source, data)).pulsar
    : await loadSource(project.source, data);
  pulsar.warnings.push(...ephemerisWarnings(project, pulsar.ephemeris));
  return pulsar;
}

const isTim = (path: string): boolean => /\.(tim|toa)$/i.test(path);

/** The files given without a flag: one project, or a par and a tim file in either order. */
function namedBy(files: readonly Source[]): { project?: Source; par?: Source; tim?: Source } {
  const [first, second] = files;
  const path = typeof first === 'string' ? first : '';
  if (files.length === 2) {
    return isTim(path) ? { par: second, tim: first } : { par: first, tim: second };
  }
  if (files.length > 2) throw new InputError('give one project, or one par and one tim file');
  return isTim(path) || /\.par$/i.test(path) ? { par: first } : { project: first };
}

export async function readInput(
  named: readonly Source[],
  options: InputOptions,
): Promise<Unloaded> {
  const { from = -Infinity, to = Infinity } = options;
  if (from > to) throw new InputError(`--from ${from} is after --to ${to}`);
  if ([named[0], options.example, options.par ?? options.tim].filter(Boolean).length > 1) {
    throw new InputError(
      `${options.example ? '--example' : 'a file with no flag'} cannot be used with other input`,
    );
  }
  const { project, par, tim } = options.example
    ? namedBy([`${EXAMPLE_STEM}.par`, `${EXAMPLE_STEM}.tim`])
    : { par: options.par, tim: options.tim, ...namedBy(named) };
  if (project) return readProject(project);
  if (!par || !tim) {
    throw new InputError('give --par FILE and --tim FILE, a project file, or --example');
  }
  return { files: await readPulsarFiles(par, tim), project: null };
}

export async function openInput(named: readonly Source[], options: InputOptions): Promise<Input> {
  const { files, project } = await readInput(named, options);
  const pulsar = project
    ? await loadProject(project, options)
    : await loadPulsar(files, await referenceDataFor(options));
  return { files, pulsar, project };
}
