import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SurveyRow } from '#shared/survey/row';
import type { LastSearch, SearchedPulsar, SurveyOptions } from '#shared/survey/search-pulsar';
import type { PulsarFiles } from '#shared/timing/pulsar';
import { digestOf } from '../../files/digest';
import { preparePrefix, writeAtomically } from '../../files/write';
import { ProjectFile, type Written } from './project-file';
import { clockDigestsOf, type ClockDigests, type References } from './references';

interface Kept extends Written {
  /** Of all that the row was computed from, but for the clock files. */
  stamp: string;
  clocks: ClockDigests;
  row: SurveyRow;
  /** With the run's stamp, as another build or other options can make nothing of it. */
  last?: LastSearch & { runStamp: string };
}

/** Null if it is missing or damaged: state can always be made again. */
export async function readState<T>(path: string): Promise<T | null> {
  try {
    return JSON.parse(await readFile(path, 'utf8'));
  } catch {
    return null;
  }
}

export async function writeState(path: string, state: unknown): Promise<void> {
  await preparePrefix(path);
  await writeAtomically(path, JSON.stringify(state));
}

/** One pulsar's place under --out, as tonight's run found it. */
export interface Slot {
  /** The row from an earlier run, if nothing has changed since. A failure is always tried again. */
  unchanged: SurveyRow | null;
  /** The run's, with what is this pulsar's own. */
  options: SurveyOptions;
  /** Writes its project and its state, and gives the row with its link. */
  keep(searched: SearchedPulsar): Promise<SurveyRow>;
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

  async open(files: PulsarFiles): Promise<Slot> {
    const { out, options, runStamp } = this;
    const path = join(out, 'state', `${digestOf(files.par.name).slice(0, 20)}.json`);
    const kept = await readState<Kept>(path);
    const project = await ProjectFile.open(out, files, kept);
    const stampWith = (projectDigest: string | null): string =>
      digestOf([runStamp, files, projectDigest]);
    const isSame = kept?.stamp === stampWith(project.digest) && (await this.holds(kept));
    const last = kept?.last?.runStamp === runStamp ? kept.last : null;
    return {
      unchanged: isSame ? kept.row : null,
      options: isSame ? options : { ...options, edited: project.edited(), last },
      async keep(searched) {
        const { written, warnings } = await project.update(searched, options);
        const row = {
          ...searched.row,
          warnings: [...searched.row.warnings, ...warnings],
          project: project.path,
        };
        await writeState(path, {
          ...written,
          stamp: stampWith(project.digest),
          clocks: clockDigestsOf(searched.clocks),
          row,
          last: searched.next && { ...searched.next, runStamp },
        } satisfies Kept);
        return row;
      },
    };
  }

  private async holds({ row, clocks = {} }: Kept): Promise<boolean> {
    const now = await this.references.clockDigests(Object.keys(clocks));
    return row?.error === null && digestOf(now) === digestOf(clocks);
  }
}
