import type { FalseAlarm } from '#shared/detect/candidate';
import {
  cadenceDesign,
  cadenceLimit,
  experimentAt,
  usualCadences,
  type CadenceLimit,
} from '#shared/limits/cadences';
import { falseAlarmOf, peaksOf, quietExperiment } from '#shared/limits/false-alarm';
import type { Experiment } from '#shared/limits/injection';
import { experimentFor, isFinished, limitOf, type SectionLimit } from '#shared/limits/limit';
import { designOf, type LimitOptions } from '#shared/limits/limits';
import type { Section } from './section.svelte';
import { Task } from './task.svelte';
import type { Trials } from './trials.svelte';

/** What the trials so far say of one section, for its latest search and the options as they stand. */
export class SectionLimits {
  readonly quietTask = new Task<unknown>();
  private lastKnown: SectionLimit | null = null;

  private readonly searched = $derived.by(() => this.section.search.value);
  private readonly options = $derived.by(() => this.optionsOf());
  readonly design = $derived(designOf(this.options));
  readonly experiment = $derived(
    this.searched && experimentFor(this.searched.plan, this.searched.result, this.options),
  );
  readonly hash = $derived.by(
    () => this.experiment && this.trials.hashOf(this.experiment, this.design),
  );
  private readonly curve = $derived.by(() =>
    this.trials.curves.size > 0 && this.hash ? this.trials.curves.get(this.hash) : undefined,
  );

  /** Null until there is a trial. */
  readonly limit = $derived.by(() => {
    const { curve, searched } = this;
    return curve && searched ? limitOf(searched.result, curve, this.design) : null;
  });
  /** After a change the last limit stays, to be shown dimmed. */
  readonly shown = $derived.by(() => (this.lastKnown = this.limit ?? this.lastKnown));
  readonly isFinished = $derived(
    !!this.curve && !!this.experiment && isFinished(this.experiment, this.design, this.curve),
  );

  readonly atCadences = $derived.by(() => {
    if (!this.searched) return [];
    const { plan, result } = this.searched;
    const design = cadenceDesign(this.design);
    return usualCadences(plan).map((days) => {
      const experiment = experimentAt(plan, result, this.options, days);
      return { days, experiment, design, hash: this.trials.hashOf(experiment, design) };
    });
  });
  /** Those that are finished. */
  readonly cadences: CadenceLimit[] = $derived.by(() => {
    if (!this.searched || this.trials.curves.size === 0) return [];
    const { plan, result } = this.searched;
    return this.atCadences.flatMap(({ days, experiment, design, hash }) => {
      const curve = this.trials.curves.get(hash);
      return curve && isFinished(experiment, design, curve)
        ? cadenceLimit(plan, result, days, curve, design)
        : [];
    });
  });

  private readonly quiet: Experiment | null = $derived(
    this.searched && quietExperiment(this.searched.plan, this.searched.result, this.options.seed),
  );
  private readonly peaks = $derived.by(() =>
    this.trials.peaks.size > 0 && this.quiet
      ? this.trials.peaks.get(this.trials.hashOf(this.quiet))
      : undefined,
  );

  constructor(
    readonly section: Section,
    private readonly trials: Trials,
    private readonly optionsOf: () => LimitOptions,
  ) {}

  falseAlarm(lnK: number): FalseAlarm | null {
    return this.peaks?.length ? falseAlarmOf(this.peaks, lnK) : null;
  }

  /** Brings the glitch-free simulations up to this number. */
  simulateQuiet(count: number): void {
    const { quiet, trials, peaks } = this;
    if (!quiet) return;
    this.quietTask.drop();
    this.quietTask.want(`${trials.hashOf(quiet)} ${count}`, async ({ signal, onProgress }) =>
      trials.savePeaks(
        quiet,
        await peaksOf(quiet, count, trials.runner(signal), onProgress, peaks),
      ),
    );
  }
}
