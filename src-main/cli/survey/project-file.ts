import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { keepInputError } from '#shared/base/input-error';
import { parseProject, projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import type { Project } from '#shared/project/schema';
import { holdsAllOf, sourceWith, type Edited } from '#shared/survey/edited-project';
import type { SearchedPulsar, SurveyOptions } from '#shared/survey/search-pulsar';
import type { PulsarFiles } from '#shared/timing/pulsar';
import { digestOf } from '../../files/digest';
import { fileError } from '../../files/read';
import { preparePrefix, writeAtomically } from '../../files/write';

/** Digests of what the survey last put in a project, by which the user's own is told from it. */
export interface Written {
  /** Of the whole, when it was last all the survey's. */
  projectDigest: string | null;
  /** The first release kept neither of these. */
  parDigest?: string;
  timDigest?: string;
}

const ENDING = '.glitchscope';

/** Null only if there is none. One that cannot be read must not be taken for that, and replaced. */
const textAt = (out: string, path: string): Promise<string | null> =>
  readFile(join(out, path), 'utf8').catch((error) => {
    if (error.code === 'ENOENT') return null;
    throw fileError(path, error);
  });

/** A pulsar's project under --out, which the survey and the user both write to. */
export class ProjectFile {
  /** Of its text, as it was found and then as it was left. */
  digest: string | null;
  /** With the folder's files, and nothing chosen. */
  private readonly fresh: Project;
  /** Whether there is one, and it is not as the survey left it. */
  private readonly isEdited: boolean;
  private own?: Edited;

  private constructor(
    private readonly out: string,
    readonly path: string,
    private readonly text: string | null,
    files: PulsarFiles,
    private readonly written: Written,
  ) {
    this.digest = text === null ? null : digestOf(text);
    this.isEdited = text !== null && this.digest !== written.projectDigest;
    this.fresh = newProject(files);
  }

  static async open(out: string, files: PulsarFiles, kept: Written | null): Promise<ProjectFile> {
    const path = `projects/${files.par.name.replace(/\.par$/, '')}${ENDING}`;
    const { projectDigest = null, parDigest, timDigest } = kept ?? {};
    const written = { projectDigest, parDigest, timDigest };
    return new ProjectFile(out, path, await textAt(out, path), files, written);
  }

  /** Undefined while it is all the survey's. One that is damaged fails its pulsar, whose masks it may hold. */
  edited(): Edited | undefined {
    const { text, path: name, written, fresh } = this;
    if (text === null || !this.isEdited) return undefined;
    if (this.own) return this.own;
    const project = parseProject({ name, text });
    const { par } = project.source;
    const hasOwnPar = par.text !== fresh.source.par.text && digestOf(par) !== written.parDigest;
    return (this.own = { project, hasOwnPar });
  }

  /** Gives it the folder's ToAs, and the clock files that they needed. */
  async update(
    { clocks, ephemeris, setUps }: SearchedPulsar,
    { setUp, limits, blind }: SurveyOptions,
  ): Promise<{ written: Written; warnings: string[] }> {
    const { fresh, path } = this;
    const edited = this.edited();
    const { par, tims } = fresh.source;
    const digests = { parDigest: digestOf(par), timDigest: digestOf(tims[0]) };
    if (!edited) {
      const chosen = { setUps: [setUp], preparation: { blind }, limits: limits ?? undefined };
      const source = { ...fresh.source, clocks };
      const text = projectText({ ...fresh, ...chosen, ephemeris, source });
      if (!(await this.replace(text))) return { written: this.written, warnings: [] };
      return { written: { projectDigest: this.digest, ...digests }, warnings: [] };
    }
    const { project, hasOwnPar } = edited;
    const warnings = hasOwnPar
      ? [`${path} has a par file of its own, which is used in place of the folder's.`]
      : [];
    const spare = project.source.clocks.filter((old) =>
      clocks.every((one) => one.name !== old.name),
    );
    const source = { ...sourceWith(edited, { par, tim: tims[0] }), clocks: [...clocks, ...spare] };
    const text = projectText({ ...project, setUps: setUps ?? project.setUps, ephemeris, source });
    try {
      warnings.push(...(await this.saveOwnToas(project)));
      if (await this.replace(text)) return { written: { ...this.written, ...digests }, warnings };
    } catch (error) {
      const cause = keepInputError(error).message.replace(/^.*: /, '');
      warnings.push(`${path} was not given the new ToAs: ${cause}.`);
    }
    return { written: this.written, warnings };
  }

  /** ToAs that came neither from the folder nor are in it now would be lost, so they get a copy. */
  private async saveOwnToas({ source: { tims } }: Project): Promise<string[]> {
    const isSurveys = digestOf(tims[0]) === this.written.timDigest;
    if (isSurveys || holdsAllOf(this.fresh.source.tims[0], tims[0])) return [];
    const copy = `${this.path.slice(0, -ENDING.length)}.${this.digest?.slice(0, 8)}${ENDING}`;
    await writeAtomically(join(this.out, copy), this.text ?? '');
    return [`${this.path} had ToAs that the folder lacks. It is kept as it was in ${copy}.`];
  }

  /** False if the user has saved it during the search. The next run then takes that up. */
  private async replace(text: string): Promise<boolean> {
    if ((await textAt(this.out, this.path)) !== this.text) return false;
    if (text !== this.text) {
      await preparePrefix(join(this.out, this.path));
      await writeAtomically(join(this.out, this.path), text);
    }
    this.digest = digestOf(text);
    return true;
  }
}
