import { createContext } from 'svelte';
import { listed } from '#shared/base/wording';
import type { Chosen, Command, ExportEnding, Launch } from '#shared/protocol/channels';
import type { PathSetting, Settings, SettingsChange } from '#shared/protocol/settings';
import { unpublishedWarnings } from '#shared/timing/published';
import type { Host } from '../host/host';
import { EXPORTS } from './exports';
import { Intake } from './intake.svelte';
import { Messages } from './messages.svelte';
import { Preferences } from './preferences.svelte';
import { Projects } from './projects.svelte';
import type { Session } from './session.svelte';
import { SurveyRun } from './survey.svelte';

/** What lasts as long as the window, and the commands of its menus. */
export class Workbench {
  readonly messages = new Messages();
  readonly preferences: Preferences;
  readonly projects: Projects;
  readonly intake: Intake;
  readonly survey: SurveyRun;

  constructor(
    readonly host: Host,
    launch: Launch,
  ) {
    this.preferences = new Preferences(launch);
    this.projects = new Projects(host, this.preferences, this.messages);
    this.intake = new Intake(host, this.projects, this.messages);
    this.survey = new SurveyRun(host, this.preferences, this.projects, this.messages);
  }

  /** The id of the tab in view, whether a project is open or not. */
  get view(): string {
    return (this.projects.session?.focus ?? this.preferences).view;
  }

  set view(id: string) {
    (this.projects.session?.focus ?? this.preferences).view = id;
  }

  obey(command: Command): Promise<void> {
    const { projects, intake, messages } = this;
    const { session } = projects;
    // A number that is still being typed counts as entered.
    if (command.startsWith('save') || command === 'close') commitTyping();
    const actions: Record<Command, () => unknown> = {
      new: () => ((this.preferences.view = 'start'), projects.close()),
      survey: () => ((this.view = 'survey'), this.survey.choose()),
      open: () => this.open(this.host.call('chooseFiles', 'any')),
      example: () => intake.openExample(),
      addToas: () => session && intake.chooseToas(session),
      importSections: () => session && intake.chooseSections(session),
      save: () => projects.save(),
      saveAs: () => projects.save(true),
      exportReport: () => session && EXPORTS.report.run(this, session),
      settings: () => (messages.dialog = 'settings'),
      keys: () => (messages.dialog = 'keys'),
      undo: () => session?.document.undo(),
      redo: () => session?.document.redo(),
      close: () => this.closeWindow(),
    };
    return messages.attempt(async () => actions[command]());
  }

  open(chosen: Promise<Chosen>): Promise<void> {
    return this.messages.attempt(async () => this.intake.take(await chosen));
  }

  /** Asks where to write a file. Its name begins with the project's. */
  export(
    name: string,
    ending: ExportEnding,
    make: () => Promise<string | Uint8Array<ArrayBuffer>> | string,
  ): Promise<void> {
    return this.messages.attempt(async () => {
      const stem = `${this.projects.session?.stem}-${name}`;
      const written = await this.host.call('exportFile', { stem, ending, content: await make() });
      if (written) this.messages.tell(`Exported ${written}`);
    });
  }

  changeSettings(change: SettingsChange): Promise<void> {
    return this.takeSettings(this.host.call('changeSettings', change));
  }

  choosePath(setting: PathSetting): Promise<void> {
    return this.takeSettings(this.host.call('choosePath', setting), setting === 'clockDir');
  }

  /** Downloads what the open project's ToAs need, and reads them again with it. */
  download(session: Session): Promise<void> {
    return this.messages.attempt(async () => {
      this.messages.error = null;
      const hasOwn = this.preferences.settings.ephemeris !== null;
      const { neededFiles } = session.analysis.opened;
      const names = neededFiles.filter((name) => !(hasOwn && name.endsWith('.bsp')));
      try {
        const downloads = await this.host.call('download', names);
        const got = downloads.filter(({ status }) => status !== 'not published');
        if (got.length > 0) this.messages.tell(`Downloaded ${listed(got.map(({ name }) => name))}`);
        this.messages.error = unpublishedWarnings(downloads).join(' ') || null;
      } finally {
        // Files that came before a failure are of use too.
        if (this.projects.session === session) {
          await this.intake.changeSource(session, 'Download clock files', {});
        }
      }
    });
  }

  /** Whether closing the window would lose something. */
  get isUnsaved(): boolean {
    return this.survey.isUnsaved || (this.projects.session?.document.edited ?? false);
  }

  private async closeWindow(): Promise<void> {
    if ((await this.survey.mayLeave()) && (await this.projects.mayLeave())) {
      await this.host.call('closeWindow', null);
    }
  }

  /** The open project takes its reference data afresh when they change, or when a folder is chosen. */
  private takeSettings(coming: Promise<Settings>, choseClocks = false): Promise<void> {
    return this.messages.attempt(async () => {
      const before = this.preferences.settings;
      const { clockDir, ephemeris } = (this.preferences.settings = await coming);
      const { session } = this.projects;
      if (session && ((choseClocks && clockDir) || ephemeris !== before.ephemeris)) {
        await this.intake.changeSource(session, 'Change the reference data', {});
      }
    });
  }
}

function commitTyping(): void {
  const field = document.activeElement;
  if (!(field instanceof HTMLInputElement)) return;
  field.blur();
  field.focus();
}

export const [useWorkbench, provideWorkbench] = createContext<Workbench>();
export const [useSession, provideSession] = createContext<Session>();
