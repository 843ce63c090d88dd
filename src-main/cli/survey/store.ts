import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import type { SurveyRow } from '#shared/survey/row';
import type { SearchedPulsar, SurveyOptions } from '#shared/survey/search-pulsar';
import type { PulsarFiles } from '#shared/timing/pulsar';
import { digestOf } from '../../files/digest';
import { preparePrefix, writeAtomically } from '../../files/write';
import { clockDigestsOf, type ClockDigests, type References } from './references';

interface Kept {
  /** Of all that the row was computed from, but for the clock files. */
  stamp: string;
  clocks: ClockDigests;
  /** Of the project as the survey last wrote it. */
  projectDigest: string | null;
  row: SurveyRow;
}

const textAt = (path: string): Promise<string | null> => readFile(path, 'utf8').catch(() => null);

async function write(path: string, text: string): Promise<void> {
  await preparePrefix(path);
  await writeAtomically(path, text);
}

/** What a survey keeps under --out. Each pulsar has its own files, so that shards can share it. */
export class SurveyStore {
  constructor(
    private readonly out: string,
    private readonly options: SurveyOptions,
    private readonly references: References,
    /** Of the program, the options and the reference data. */
    private readonly runStamp: string,
  ) {}

  /** The row from an earlier run, if nothing has changed since. A failure is always tried again. */
  async unchanged(files: PulsarFiles): Promise<SurveyRow | null> {
    const kept = await this.read(files);
    if (kept?.stamp !== this.stampOf(files) || kept.row?.error !== null) return null;
    const clocks = await this.references.clockDigests(Object.keys(kept.clocks ?? {}));
    const hasProject = existsSync(join(this.out, this.projectPath(files)));
    return hasProject && digestOf(clocks) === digestOf(kept.clocks) ? kept.row : null;
  }

  /** Writes the pulsar's project and its row, and gives the row with its link. */
  async keep(files: PulsarFiles, searched: SearchedPulsar): Promise<SurveyRow> {
    const { clocks, ephemeris } = searched;
    const project = this.projectPath(files);
    const { setUp, limits, blind } = this.options;
    const fresh = {
      ...newProject(files, setUp),
      preparation: { blind },
      limits: limits ?? undefined,
    };
    const text = projectText({ ...fresh, ephemeris, source: { ...fresh.source, clocks } });
    const old = await textAt(join(this.out, project));
    let projectDigest = (await this.read(files))?.projectDigest ?? null;
    const row = { ...searched.row, project };
    if (old === null || old === text || digestOf(old) === projectDigest) {
      if (old !== text) await write(join(this.out, project), text);
      projectDigest = digestOf(text);
    } else {
      const warning = `${project} has been edited, so it was not brought up to date. Move it away to get a new one.`;
      row.warnings = [...row.warnings, warning];
    }
    const stamp = this.stampOf(files);
    const kept: Kept = { stamp, clocks: clockDigestsOf(clocks), projectDigest, row };
    await write(this.keptPath(files), JSON.stringify(kept));
    return row;
  }

  private stampOf(files: PulsarFiles): string {
    return digestOf([this.runStamp, files]);
  }

  private projectPath({ par }: PulsarFiles): string {
    return `projects/${par.name.replace(/\.par$/, '')}.glitchscope`;
  }

  private keptPath({ par }: PulsarFiles): string {
    return join(this.out, 'state', `${digestOf(par.name).slice(0, 20)}.json`);
  }

  private async read(files: PulsarFiles): Promise<Kept | null> {
    try {
      return JSON.parse((await textAt(this.keptPath(files))) ?? 'null');
    } catch {
      return null;
    }
  }
}
