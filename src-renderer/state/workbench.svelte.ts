import { candidatesOf, type Candidate } from '#shared/analysis/candidates';
import { planSections, setUpFromIni } from '#shared/analysis/plan';
import type { SetUp } from '#shared/analysis/set-up';
import { messageOf } from '#shared/base/input-error';
import type { Progress } from '#shared/base/progress';
import { sortFiles, type SortedFiles } from '#shared/formats/file-kind';
import { parseHmmIni } from '#shared/formats/ini';
import type { TimSource } from '#shared/formats/tim-source';
import { threadsForEach } from '#shared/protocol/run-in-pool';
import type { Pulsar, PulsarFiles } from '#shared/timing/pulsar';
import type { Host } from '../host/host';
import type { Preferences } from './preferences.svelte';
import { Section } from './section.svelte';

/** The pulsar that is open, with what it was read from. */
export interface Opened {
  files: PulsarFiles;
  pulsar: Pulsar;
  isExample: boolean;
  /** From reading the ini file and cutting the data into sections. */
  setUpWarnings: string[];
}

export class Workbench {
  opened: Opened | null = $state.raw(null);
  /** Files that wait for their other half. */
  waiting: SortedFiles = $state.raw({});
  sections: Section[] = $state.raw([]);
  selected = $state(0);
  /** Why the last thing that the user asked for failed. What was open stays open. */
  error: string | null = $state(null);
  private loading: AbortController | null = $state.raw(null);

  readonly section: Section | undefined = $derived(this.sections[this.selected]);
  readonly candidates: Candidate[] = $derived(
    candidatesOf(this.sections.map(({ result }) => result)),
  );
  readonly warnings: string[] = $derived([
    ...(this.opened?.pulsar.warnings ?? []),
    ...(this.section?.result?.warnings ?? []),
    ...(this.opened?.setUpWarnings ?? []),
  ]);

  constructor(
    private readonly host: Host,
    private readonly preferences: Preferences,
  ) {}

  /** What is running, if anything. */
  get progress(): Progress | null {
    if (this.loading) return { stage: 'Reading and barycentring the ToAs', fraction: 0 };
    const busy = this.sections.findIndex(({ progress }) => progress);
    const progress = this.sections[busy]?.progress ?? null;
    if (!progress || this.sections.length === 1) return progress;
    return {
      ...progress,
      stage: `Section ${busy + 1} of ${this.sections.length}: ${progress.stage}`,
    };
  }

  /** Runs something for the user, and shows why if it fails. */
  async attempt(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if ((error as Error).name !== 'CancelledError') this.error = messageOf(error);
    }
  }

  chooseFiles(): Promise<void> {
    return this.open(() => this.host.chooseFiles());
  }

  /** Takes a par and a tim file, together or one after the other, and perhaps an ini file. */
  open(read: () => Promise<TimSource[]>): Promise<void> {
    return this.attempt(async () => {
      const files = await read();
      if (files.length === 0) return;
      this.error = null;
      const { par, tim, ini } = (this.waiting = { ...this.waiting, ...sortFiles(files) });
      const iniAlone = !par && !tim && this.opened;
      const pair = par && tim ? { par, tim } : iniAlone ? iniAlone.files : null;
      if (!pair) return;
      this.waiting = {};
      const parsed = ini && parseHmmIni(ini);
      const isExample = iniAlone ? iniAlone.isExample : false;
      await this.load(pair, [parsed ? setUpFromIni(parsed) : {}], isExample, parsed?.warnings);
    });
  }

  openExample(): Promise<void> {
    return this.attempt(async () => {
      const { EXAMPLE_FILES } = await import('./example');
      this.error = null;
      this.waiting = {};
      await this.load(EXAMPLE_FILES, [{}], true);
    });
  }

  /** Makes a change of settings, and reads the files again if it bears on them. */
  withSettings(change: () => Promise<void>): Promise<void> {
    return this.attempt(async () => {
      const before = this.preferences.settings;
      await change();
      const { clockDir, ephemeris } = this.preferences.settings;
      if (!this.opened || (clockDir === before.clockDir && ephemeris === before.ephemeris)) return;
      this.error = null;
      const { files, isExample, setUpWarnings } = this.opened;
      const setUps = this.sections.map(({ plan }) => plan.setUp);
      await this.load(files, setUps, isExample, setUpWarnings);
    });
  }

  /** Searches a section again. It throws if the set-up leaves nothing to search. */
  changeSetUp(section: Section, setUp: SetUp): void {
    if (!this.opened) return;
    const [first, ...more] = planSections(this.opened.pulsar, [setUp]).sections;
    const added = more.map((plan) => new Section(this.host.run, plan));
    this.sections = this.sections.flatMap((other) =>
      other === section ? [section, ...added] : other,
    );
    const threads = threadsForEach(1 + added.length, this.preferences.cores);
    void section.search(first, threads);
    for (const extra of added) void extra.search(extra.plan, threads);
  }

  cancel(): void {
    this.loading?.abort();
    for (const section of this.sections) section.cancel();
  }

  showCandidate({ section, gap }: Candidate): void {
    this.selected = section;
    this.sections[section].pin(gap);
  }

  /** Moves to the next candidate after the cursor, or the last before it. */
  stepCandidate(direction: 1 | -1): void {
    const order = ({ section, gap }: Candidate): number =>
      direction * (section - this.selected || gap - (this.section?.pinnedGap ?? 0));
    const inTurn = direction > 0 ? this.candidates : this.candidates.toReversed();
    const next = inTurn.find((candidate) => order(candidate) > 0) ?? inTurn[0];
    if (next) this.showCandidate(next);
  }

  private async load(
    files: PulsarFiles,
    setUps: SetUp[],
    isExample: boolean,
    warnings: string[] = [],
  ): Promise<void> {
    this.loading?.abort();
    const loading = (this.loading = new AbortController());
    try {
      const pulsar = await this.host.run('load', files, { signal: loading.signal });
      if (loading.signal.aborted) return;
      const plan = planSections(pulsar, setUps);
      for (const section of this.sections) section.cancel();
      const setUpWarnings = [
        ...warnings,
        ...plan.warnings.filter((text) => !warnings.includes(text)),
      ];
      this.opened = { files, pulsar, isExample, setUpWarnings };
      this.sections = plan.sections.map((section) => new Section(this.host.run, section));
      this.selected = 0;
      const threads = threadsForEach(this.sections.length, this.preferences.cores);
      for (const section of this.sections) void section.search(section.plan, threads);
    } finally {
      if (this.loading === loading) this.loading = null;
    }
  }
}
