import { checkChanges } from '#shared/project/file';
import {
  current,
  edited,
  historyOf,
  moved,
  redoLabel,
  undoLabel,
  type History,
} from '#shared/project/history';
import type { Project } from '#shared/project/schema';
import type { KnownFile } from '#shared/protocol/channels';

/** The open project: its edits, and how it stands against its file. */
export class ProjectDocument {
  file: KnownFile | null;
  touches = $state(0);
  private history: History<Project>;
  /** As it was opened or last saved. Null for work that was recovered. */
  private saved: Project | null;
  readonly project: Project = $derived.by(() => current(this.history));
  readonly edited = $derived.by(() => this.project !== this.saved);

  constructor(project: Project, file: KnownFile | null, recovered: boolean) {
    this.history = $state.raw(historyOf(project));
    this.saved = $state.raw(recovered ? null : project);
    this.file = $state.raw(file);
  }

  get undoLabel(): string | null {
    return undoLabel(this.history);
  }

  get redoLabel(): string | null {
    return redoLabel(this.history);
  }

  /** Every change goes through here. Edits in a row with the same `run` are undone together. */
  edit(label: string, change: (project: Project) => Project, run?: string): void {
    const value = change(this.project);
    checkChanges(this.project, value);
    this.history = edited(this.history, { value, label }, run);
  }

  prepare(label: string, change: Project['preparation']): void {
    this.edit(label, (project) => ({
      ...project,
      preparation: { ...project.preparation, ...change },
    }));
  }

  undo(): void {
    this.history = moved(this.history, -1);
  }

  redo(): void {
    this.history = moved(this.history, 1);
  }

  /** Says that there are costly results to save, though nothing has been edited. */
  touch(): void {
    this.saved = null;
    this.touches++;
  }

  markSaved(project: Project, file: KnownFile): void {
    this.saved = project;
    this.file = file;
  }
}
