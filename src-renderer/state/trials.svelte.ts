import { SvelteMap } from 'svelte/reactivity';
import type { Design } from '#shared/limits/design';
import type { Experiment } from '#shared/limits/injection';
import type { CurveStore } from '#shared/limits/limits';
import type { TrialRunner } from '#shared/limits/runner';
import type { CurvePoint } from '#shared/limits/sigmoid';
import { hashOf } from '#shared/project/hash';
import type { SavedTrials } from '#shared/project/limits-schema';
import type { RunJob } from '#shared/protocol/jobs';
import type { Cancellation } from '#shared/protocol/pool';
import type { ProjectDocument } from './document.svelte';
import type { Preferences } from './preferences.svelte';

/** Of each kind. Those for earlier options are kept too, so that going back costs nothing. */
const MOST_KEPT = 2500;
/** Autosave waits for a pause in the changes, so a long run must leave it some. */
const TOUCH_INTERVAL_MS = 20_000;

/** Every simulation that has been run for a project, by a hash of what it was computed from. */
export class Trials implements CurveStore {
  readonly curves = new SvelteMap<string, CurvePoint[]>();
  readonly peaks = new SvelteMap<string, number[]>();
  private touchedMs = -Infinity;

  constructor(
    private readonly run: RunJob,
    private readonly preferences: Preferences,
    private readonly document: ProjectDocument,
  ) {
    const { curves = [], peaks = [] } = document.project.trials ?? {};
    for (const { hash, curve } of curves) this.curves.set(hash, curve);
    for (const { hash, lnK } of peaks) this.peaks.set(hash, lnK);
  }

  /** As a project file holds them. */
  get saved(): SavedTrials | undefined {
    if (this.curves.size + this.peaks.size === 0) return undefined;
    return {
      curves: [...this.curves].slice(-MOST_KEPT).map(([hash, curve]) => ({ hash, curve })),
      peaks: [...this.peaks].slice(-MOST_KEPT).map(([hash, lnK]) => ({ hash, lnK })),
    };
  }

  hashOf(experiment: Experiment, design?: Design): string {
    return hashOf([this.preferences.launch.version, experiment, design]);
  }

  async load(experiment: Experiment, design: Design): Promise<CurvePoint[] | undefined> {
    return this.curves.get(this.hashOf(experiment, design));
  }

  async save(experiment: Experiment, design: Design, curve: CurvePoint[]): Promise<void> {
    this.curves.set(this.hashOf(experiment, design), curve);
    if (!this.document.edited || performance.now() - this.touchedMs > TOUCH_INTERVAL_MS) {
      this.touch();
    }
  }

  savePeaks(experiment: Experiment, peaks: number[]): void {
    // JSON has no infinity.
    this.peaks.set(
      this.hashOf(experiment),
      peaks.map((lnK) => Math.max(lnK, -Number.MAX_VALUE)),
    );
    this.touch();
  }

  touch(): void {
    this.touchedMs = performance.now();
    this.document.touch();
  }

  runner(signal?: Cancellation): TrialRunner {
    return {
      cores: this.preferences.cores,
      inject: (request) => this.run('inject', request, { signal }),
      quiet: (request) => this.run('quiet', request, { signal }),
    };
  }
}
