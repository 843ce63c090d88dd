import type { Project } from '#shared/project/schema';
import type { KnownFile, Unsaved } from '#shared/protocol/channels';
import type { JobName, JobRequest, JobResult } from '#shared/protocol/jobs';
import { SOURCE_KEY, type Opened } from '#shared/protocol/project-jobs';
import type { Host } from '../host/host';
import { nextTask } from '../host/next-task';
import { ProjectDocument } from './document.svelte';
import type { Messages } from './messages.svelte';
import type { Preferences } from './preferences.svelte';
import { Session } from './session.svelte';

const AUTOSAVE_DELAY_MS = 800;

interface Origin {
  file?: KnownFile | null;
  /** For new files, which have yet to take their clock data from this machine. */
  gather?: boolean;
  recovered?: boolean;
  warnings?: string[];
}

/** Opening, saving and closing. Whatever fails, the project that was open stays as it was. */
export class Projects {
  session: Session | null = $state.raw(null);
  recent: KnownFile[] = $state.raw([]);
  /** Left by a crash, and on offer. */
  unsaved: Unsaved | null;
  busy: { stage: string; controller: AbortController } | null = $state.raw(null);

  constructor(
    private readonly host: Host,
    private readonly preferences: Preferences,
    private readonly messages: Messages,
  ) {
    this.unsaved = $state.raw(preferences.launch.unsaved);
    $effect.root(() => {
      const edited = $derived(this.session?.document.edited ?? false);

      $effect(() => {
        void [this.session?.document.project, this.session?.document.touches, edited];
        const timer = setTimeout(
          () => messages.attempt(() => this.autosave()),
          edited ? AUTOSAVE_DELAY_MS : 0,
        );
        return () => clearTimeout(timer);
      });
      $effect(() => {
        if (!this.session) {
          void host.call('recentFiles', null).then((files) => (this.recent = files));
        }
      });
    });
  }

  /** Runs a job that the user has asked for, and shows it in the status bar, where it can be cancelled. */
  async waitFor<N extends JobName>(
    name: N,
    request: JobRequest<N>,
    stage: string,
  ): Promise<JobResult<N>> {
    this.busy?.controller.abort();
    const busy = (this.busy = { stage, controller: new AbortController() });
    try {
      return await this.host.run(name, request, { signal: busy.controller.signal, urgent: true });
    } finally {
      if (this.busy === busy) this.busy = null;
    }
  }

  /** Barycentres a source. With `gather`, the project that comes back has the clock files used. */
  async read(project: Project, gather: boolean): Promise<{ project: Project; opened: Opened }> {
    const request = { key: SOURCE_KEY, source: project.source, gather };
    const opened = await this.waitFor('openSource', request, 'Reading and barycentring the ToAs');
    if (!opened.clocks) return { project, opened };
    const source = { ...project.source, clocks: opened.clocks };
    return { project: { ...project, source, ephemeris: opened.ephemeris }, opened };
  }

  /** Gives whether it was opened. */
  async open(
    given: Project,
    { file = null, gather = false, recovered = false, warnings = [] }: Origin,
  ): Promise<boolean> {
    const { project, opened } = await this.read(given, gather);
    if (!(await this.mayLeave())) return false;
    const document = new ProjectDocument(project, file, recovered);
    const session = new Session(this.host.run, this.preferences, document, opened, warnings);
    // Starting its work and laying out its panes are each enough for one task.
    await nextTask();
    this.session?.close();
    this.session = session;
    return true;
  }

  async close(): Promise<void> {
    if (!(await this.mayLeave())) return;
    this.session?.close();
    this.session = null;
  }

  /** Gives whether it was saved. */
  async save(asNew = false): Promise<boolean> {
    if (!this.session) return false;
    const { document, summarised, stem } = this.session;
    const { project } = document;
    const fileId = asNew ? null : (document.file?.id ?? null);
    const file = await this.host.call('saveProject', { project: summarised, stem, fileId });
    if (!file) return false;
    document.markSaved(project, file);
    this.messages.tell(`Saved ${file.name}`);
    return true;
  }

  async recover(): Promise<void> {
    const found = await this.host.call('recoverUnsaved', null);
    if ('project' in found) {
      if (!(await this.open(found.project, { file: found.file, recovered: true }))) return;
      await this.autosave();
    }
    await this.discardUnsaved();
  }

  async discardUnsaved(): Promise<void> {
    await this.host.call('discardUnsaved', null);
    this.unsaved = null;
  }

  private async autosave(): Promise<void> {
    const { session } = this;
    const work = session?.document.edited && {
      project: session.summarised,
      stem: session.stem,
      fileId: session.document.file?.id ?? null,
    };
    await this.host.call('autosave', work || null).catch((error) => {
      throw new Error(`autosave failed, so save your work: ${error.message}`);
    });
  }

  async mayLeave(): Promise<boolean> {
    if (!this.session?.document.edited) return true;
    const answer = await this.messages.ask(
      `Save the changes to ${this.session.stem}?`,
      'They will be lost if you do not.',
      ["Don't save", 'Save'],
    );
    return answer === 'Save' ? this.save() : answer !== null;
  }
}
