import { InputError, quoted } from '../base/input-error';
import type { TextFile } from '../formats/text';
import { PROJECT_FORMAT, PROJECT_VERSION, projectSchema, type Project } from './schema';

type Document = Record<string, unknown>;

/** Each takes a document of its version to the next. A change of format adds one. */
const MIGRATIONS: Record<number, (old: Document) => Document> = {
  // Format 1's forced jumps, verdicts and DM model stay where they are, and act on the solution from there.
  1: (old) => ({ ...old, pins: {} }),
};

/** By its name or its first line, so that a damaged project is reported as one. */
export function isProjectFile({ name, text }: TextFile): boolean {
  return /\.glitchscope$/i.test(name) || text.slice(0, 200).includes(`"${PROJECT_FORMAT}"`);
}

function parseJson({ name: file, text: written }: TextFile): unknown {
  // No line of JSON can begin like a comment, so one that an editor added is safe to pass over.
  const text = written.replace(/(?<=^|[\r\n])[ \t]*(#|\/\/)[^\r\n]*/g, '');
  if (text.trim() === '') throw new InputError('the project file is empty', { file });
  try {
    return JSON.parse(text);
  } catch (error) {
    const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
    const offset = /position (\d+)/.exec((error as Error).message)?.[1];
    if (!text.trimStart().startsWith('{')) {
      if (!text.includes(`"${PROJECT_FORMAT}"`)) return null;
      const line = lineAt(text.search(/\S/));
      throw new InputError('the project file is damaged: it must begin with {', { file, line });
    }
    if (!text.trimEnd().endsWith('}')) {
      throw new InputError('the project file is cut short', { file, line: lineAt(text.length) });
    }
    const line = offset ? lineAt(Number(offset)) : undefined;
    throw new InputError('the project file is damaged: it is not valid JSON', { file, line });
  }
}

function upToDate(document: Document, file: string): Document {
  const { version } = document;
  if (typeof version !== 'number') return document;
  if (version > PROJECT_VERSION) {
    const versions = `its format is version ${version}, and this one reads up to ${PROJECT_VERSION}`;
    throw new InputError(`a newer Glitchscope saved this project: ${versions}`, { file });
  }
  const migrate = MIGRATIONS[version];
  return migrate ? upToDate({ ...migrate(document), version: version + 1 }, file) : document;
}

function checked(document: Document, file: string): Project {
  const { data, error } = projectSchema.safeParse(document);
  if (data) return data;
  const [issue] = error.issues;
  const pathOf = (parts: PropertyKey[]): string => quoted(parts.map(String).join('.'));
  const cause =
    issue.code === 'unrecognized_keys'
      ? `the project has a field ${pathOf([...issue.path, issue.keys[0]])} that this version of Glitchscope does not know`
      : `the project file is damaged: ${pathOf(issue.path)} is missing or has an impossible value`;
  throw new InputError(cause, { file });
}

export function parseProject(file: TextFile): Project {
  const document = parseJson(file) as Document | null;
  if (document?.format !== PROJECT_FORMAT) {
    throw new InputError('this is not a Glitchscope project', { file: file.name });
  }
  try {
    return checked(upToDate(document, file.name), file.name);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('the project file is damaged: it is nested too deep', { file: file.name });
  }
}

/** Refuses an edit after which the project could not be read back. */
export function checkChanges(old: Project, next: Project): void {
  for (const field of Object.keys(next) as (keyof Project)[]) {
    const issue =
      next[field] !== old[field] &&
      projectSchema.shape[field].safeParse(next[field]).error?.issues[0];
    if (issue) {
      throw new InputError(
        `a project cannot hold this value of ${[field, ...issue.path].join('.')}`,
      );
    }
  }
}

/** The user's choices come first and the bulky data last, so that the file reads and diffs well. */
export function projectText({ format, version, source, ...choices }: Project): string {
  return `${JSON.stringify({ format, version, ...choices, source }, null, 1)}\n`;
}

/** The one project among some files, if there is one. It cannot be opened with any other. */
export function projectAmong<File extends TextFile>(files: readonly File[]): File | undefined {
  const project = files.find(isProjectFile);
  if (project && files.length > 1) {
    throw new InputError('open a project on its own, with no other file', { file: project.name });
  }
  return project;
}
