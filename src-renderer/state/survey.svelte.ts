import type { LimitChoices } from '#shared/limits/limits';
import { sideBySide } from '#shared/base/async';
import { sum } from '#shared/base/numbers';
import { counted } from '#shared/base/wording';
import { hashOf } from '#shared/project/hash';
import { newProject } from '#shared/project/project';
import { fileStem, type ListedFolder } from '#shared/protocol/channels';
import { failedRow, searchInTime, usualTimeoutSeconds } from '#shared/protocol/survey-jobs';
import { concernsOf, type Concern } from '#shared/survey/concerns';
import { changeRank, changesIn, reportedOf, type Reported } from '#shared/survey/changes';
import { surveyFiles, type SurveyEnding } from '#shared/survey/files';
import type { Pair } from '#shared/survey/pairs';
import { emptyRow, type Change, type SurveyRow } from '#shared/survey/row';
import type { SurveyOptions } from '#shared/survey/search-pulsar';
import { surveyLines, type Line } from '#shared/survey/table';
import type { PulsarFiles } from '#shared/timing/pulsar';
import type { Host } from '../host/host';
import type { Messages } from './messages.svelte';
import type { Preferences } from './preferences.svelte';
import type { Projects } from './projects.svelte';

/** What an earlier search of the folder showed of a pulsar. Both are missing for one that is new to it. */
interface Earlier {
  row?: SurveyRow;
  reported?: Reported;
}

export type EntryConcern = Concern & { entry: Entry };

/** One pulsar of the folder. */
export class Entry {
  /** With the hash of the choices that it was searched with. */
  result: { row: SurveyRow; choices: string } | null = $state.raw(null);
  /** How far it has got, while it is being searched. */
  share: number | null = $state(null);
  readonly row: SurveyRow = $derived.by(() => this.result?.row ?? emptyRow(this.pair, null));
  readonly lines: (Line & { entry: Entry })[] = $derived(
    surveyLines([this.row]).map((line) => ({ ...line, entry: this })),
  );
  readonly changes: Change[] = $derived.by(() =>
    this.result && this.earlier ? changesIn(this.row, this.earlier.reported) : [],
  );
  readonly concerns: EntryConcern[] = $derived.by(() =>
    concernsOf(this.row, this.changes, this.earlier?.row).map((one) => ({ ...one, entry: this })),
  );

  constructor(
    readonly pair: Pair,
    readonly read: () => Promise<PulsarFiles>,
    /** Null if there is nothing to compare with. */
    private readonly earlier: Earlier | null,
  ) {}

  /** For the next search to compare with. */
  get latest(): Earlier | null {
    const { result, row, earlier } = this;
    if (!result) return earlier;
    const reported = reportedOf(row, earlier?.reported);
    return { row: row.error === null ? row : earlier?.row, reported };
  }
}

/** The survey of one folder. It belongs to the window, and goes on as projects open and close. */
export class SurveyRun {
  folder: ListedFolder | null = $state.raw(null);
  entries: Entry[] = $state.raw([]);
  threshold: number | undefined = $state();
  withLimits = $state(false);
  limitChoices: LimitChoices = $state.raw({});
  /** Kept here, so that the table is as it was left when the user comes back from a project. */
  chosen: Entry | null = $state.raw(null);
  sort: { heading: string; direction: 1 | -1 } = $state.raw({ heading: 'Par file', direction: 1 });
  hidesQuiet = $state(false);
  scrollTop = 0;
  private concernKey: string | null = $state(null);
  private exported: SurveyRow[] = $state.raw([]);
  private controller: AbortController | null = $state.raw(null);

  private readonly options: SurveyOptions = $derived({
    setUp: { threshold: this.threshold },
    limits: this.withLimits ? this.limitChoices : null,
  });
  private readonly choices: string = $derived.by(() => {
    const { clockDir, ephemeris, catalogue } = this.preferences.settings;
    return hashOf([this.options, clockDir, ephemeris, catalogue]);
  });
  /** Of the pulsars that have been searched with the present choices. */
  readonly rows: SurveyRow[] = $derived(
    this.entries.filter((entry) => this.isCurrent(entry)).map(({ row }) => row),
  );

  readonly concerns: EntryConcern[] = $derived(
    this.entries
      .flatMap((entry) => (this.isCurrent(entry) ? entry.concerns : []))
      .sort((a, b) => a.rank - b.rank),
  );
  /** The one that is shown. */
  readonly concern: EntryConcern | undefined = $derived(
    this.concerns.find(({ key }) => key === this.concernKey) ?? this.concerns[0],
  );

  /** Whether it has results that are in no file. */
  readonly isUnsaved: boolean = $derived(this.rows.some((row) => !this.exported.includes(row)));

  constructor(
    private readonly host: Host,
    private readonly preferences: Preferences,
    private readonly projects: Projects,
    private readonly messages: Messages,
  ) {}

  get isRunning(): boolean {
    return this.controller !== null;
  }

  get fraction(): number {
    return (
      (this.rows.length + sum(this.entries.map(({ share }) => share ?? 0))) / this.entries.length
    );
  }

  get tally(): string {
    return `${this.rows.length} of ${counted(this.entries.length, 'pulsar')}`;
  }

  isCurrent({ result }: Entry): boolean {
    return result?.choices === this.choices;
  }

  show(concern: EntryConcern): void {
    this.concernKey = concern.key;
    this.chosen = concern.entry;
  }

  /** To the next or last concern, of whichever pulsar, and round at the ends. */
  step(by: 1 | -1): void {
    const { concerns, concern } = this;
    if (!concern) return;
    this.show(concerns[(concerns.indexOf(concern) + by + concerns.length) % concerns.length]);
  }

  choose(): Promise<void> {
    return this.start(async () =>
      (await this.mayLeave()) ? this.host.call('chooseSurvey', null) : null,
    );
  }

  /** Looks for new files too, and tells what has changed. */
  startAgain(): Promise<void> {
    const { folder } = this;
    return this.start(
      async () => folder && this.host.call('relistSurvey', folder.id),
      this.entries,
    );
  }

  /** Searches those that have no result for the present choices. */
  resume(): Promise<void> {
    this.cancel();
    const controller = (this.controller = new AbortController());
    const due = this.entries.filter((entry) => !this.isCurrent(entry));
    return this.messages
      .attempt(() =>
        sideBySide(due.length, this.preferences.cores, (i) =>
          this.search(due[i], controller.signal),
        ),
      )
      .finally(() => this.controller === controller && this.cancel());
  }

  cancel(): void {
    this.controller?.abort();
    this.controller = null;
    for (const entry of this.entries) entry.share = null;
  }

  open(entry: Entry): Promise<void> {
    this.chosen = entry;
    const { setUp, limits } = this.options;
    return this.messages.attempt(async () => {
      const project = { ...newProject(await entry.read(), setUp), limits: limits ?? undefined };
      this.messages.error = null;
      await this.projects.open(project, { gather: true });
    });
  }

  export(ending: SurveyEnding): Promise<void> {
    const { folder, rows, entries } = this;
    return this.messages.attempt(async () => {
      if (!folder) return;
      const partial = rows.length < entries.length ? [`Only ${this.tally} had been searched.`] : [];
      const warnings = [...partial, ...folder.warnings];
      const changes = entries
        .flatMap((entry) => (this.isCurrent(entry) ? entry.changes : []))
        .sort((a, b) => changeRank(a) - changeRank(b));
      const survey = { pulsars: rows, unpaired: folder.unpaired, warnings, changes };
      const content = surveyFiles(survey, folder.name, this.preferences.launch.version)[ending]();
      const stem = `${fileStem(folder.name)}-survey`;
      const written = await this.host.call('exportFile', { stem, ending, content });
      if (!written) return;
      this.exported = rows;
      this.messages.tell(`Exported ${written}`);
    });
  }

  async mayLeave(): Promise<boolean> {
    if (!this.isUnsaved) return true;
    const answer = await this.messages.ask(
      "Export the survey's table?",
      `The results for ${counted(this.rows.length, 'pulsar')} will be lost if you do not.`,
      ["Don't export", 'Export as CSV'],
    );
    if (answer === 'Export as CSV') await this.export('csv');
    return answer === "Don't export" || !this.isUnsaved;
  }

  private start(list: () => Promise<ListedFolder | null>, earlier?: Entry[]): Promise<void> {
    return this.messages.attempt(async () => {
      const folder = await list();
      if (!folder) return;
      this.messages.error = null;
      this.folder = folder;
      this.chosen = null;
      this.concernKey = null;
      this.entries = folder.pairs.map((pair, index) => {
        const old = earlier?.find((entry) => entry.pair.par === pair.par);
        const read = (): Promise<PulsarFiles> =>
          this.host.call('readSurveyPair', { id: folder.id, index });
        return new Entry(pair, read, old ? old.latest : earlier ? {} : null);
      });
      await this.resume();
    });
  }

  private async search(entry: Entry, signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    const { options, choices } = this;
    entry.share = 0;
    const row = await entry
      .read()
      .then((files) =>
        searchInTime(this.host.run, { files, options }, usualTimeoutSeconds(this.withLimits), {
          signal,
          onProgress: ({ fraction }) => !signal.aborted && (entry.share = fraction),
        }),
      )
      .then(
        (searched) => searched.row,
        (error) => failedRow(entry.pair, error),
      );
    entry.result = { row, choices };
    entry.share = null;
  }
}
