import { inputHash } from '#shared/project/hash';
import { ephemerisWarnings } from '#shared/project/project';
import type { Project } from '#shared/project/schema';
import { fileStem } from '#shared/protocol/channels';
import type { RunJob } from '#shared/protocol/jobs';
import type { Opened } from '#shared/protocol/project-jobs';
import { Analysis } from './analysis.svelte';
import type { ProjectDocument } from './document.svelte';
import { Focus } from './focus.svelte';
import { Limits } from './limits.svelte';
import type { Preferences } from './preferences.svelte';
import { SectionEdits } from './section-edits';
import { SolutionEdits } from './solution-edits';
import { ShownSolution } from './solution.svelte';
import type { AnyTask } from './task.svelte';
import { Toas } from './toas.svelte';
import { Trials } from './trials.svelte';

/** All that belongs to one open project, and goes when it is closed. */
export class Session {
  readonly analysis: Analysis;
  readonly focus: Focus;
  readonly toas: Toas;
  readonly sectionEdits: SectionEdits;
  readonly solution: ShownSolution;
  readonly solutionEdits: SolutionEdits;
  readonly limits: Limits;
  readonly close: () => void;
  /** From reading a glitch_hmm ini file. */
  fileWarnings: string[];
  /** Of the last par or tim file that was written. They hold until the solution changes. */
  exported: { settledKey: string; warnings: string[] } | null = $state.raw(null);

  constructor(
    run: RunJob,
    preferences: Preferences,
    readonly document: ProjectDocument,
    opened: Opened,
    fileWarnings: string[],
  ) {
    this.fileWarnings = $state.raw(fileWarnings);
    this.analysis = new Analysis(run, preferences, document, opened);
    this.focus = new Focus(this.analysis);
    this.toas = new Toas(document, this.analysis);
    this.sectionEdits = new SectionEdits(document, this.analysis, this.focus);
    this.solution = new ShownSolution(document, this.analysis, this.focus);
    this.solutionEdits = new SolutionEdits(document, this.solution, this.focus);
    this.limits = new Limits(new Trials(run, preferences, document), document, this.analysis);
    this.close = $effect.root(() => {
      this.analysis.follow();
      this.solution.follow();
      this.limits.follow();
    });
  }

  get tasks(): AnyTask[] {
    return [...this.analysis.tasks, ...this.solution.tasks, ...this.limits.tasks];
  }

  cancel(): void {
    for (const task of this.tasks) task.cancel();
  }

  /** The project's name, as a file would have it. */
  get stem(): string {
    return fileStem(
      this.document.file?.name.replace(/\.glitchscope$/i, '') ?? this.analysis.opened.name,
    );
  }

  /** Of the ToAs and of the plan. Each section has its own besides. */
  get warnings(): string[] {
    const { opened, plan, unlistedWarnings } = this.analysis;
    return [
      ...opened.warnings,
      ...ephemerisWarnings(this.document.project, opened.ephemeris),
      ...this.fileWarnings,
      ...(plan?.warnings ?? []),
      ...unlistedWarnings,
    ];
  }

  /** Those of an export and of the section in view come first, since they bear on what was just done. */
  get warningsInView(): string[] {
    const { exported, analysis, focus } = this;
    const isCurrent = exported?.settledKey === analysis.settling.current?.key;
    return [
      ...(exported && isCurrent ? exported.warnings : []),
      ...(focus.section?.result?.warnings ?? []),
      ...this.warnings,
    ];
  }

  /** The project with its results. While they are incomplete it keeps the last, with their old hash. */
  get summarised(): Project {
    const project = { ...this.document.project, trials: this.limits.trials.saved };
    if (!this.analysis.isComplete) return project;
    const candidates = this.analysis.candidates
      .filter(({ found }) => Number.isFinite(found.lnK))
      .map(({ found: { before, after, kind, lnK }, status, deltaF }) => ({
        before,
        after,
        kind,
        lnK,
        status,
        deltaF,
      }));
    return { ...project, summary: { inputHash: inputHash(project), candidates } };
  }
}
