import { tick } from 'svelte';
import { setUpFromIni } from '#shared/detect/sections/typed-grid';
import { InputError } from '#shared/base/input-error';
import { extent } from '#shared/base/numbers';
import { baseName, counted } from '#shared/base/wording';
import { isClockFile } from '#shared/formats/clock';
import { sortFiles, type SortedFiles } from '#shared/formats/file-kind';
import { parseHmmIni } from '#shared/formats/ini';
import { parseSectionList } from '#shared/formats/sections';
import type { TextFile } from '#shared/formats/text';
import type { TimSource } from '#shared/formats/tim-source';
import { parseProject } from '#shared/project/file';
import { sourceHash } from '#shared/project/hash';
import { newProject } from '#shared/project/project';
import { MAX_SECTIONS, type Source } from '#shared/project/schema';
import { coveringNewDates, isSection } from '#shared/project/sections';
import { portable, portableTim } from '#shared/project/source';
import type { Chosen } from '#shared/protocol/channels';
import { pinsForPar } from '#shared/solution/pins';
import type { Host } from '../host/host';
import type { Messages } from './messages.svelte';
import type { Projects } from './projects.svelte';
import type { Session } from './session.svelte';

const ANOTHER = 'Start another project';

/** Decides what to do with the files that the user picks or drops. */
export class Intake {
  /** Files that wait for their other half. */
  waiting: SortedFiles = $state.raw({});

  constructor(
    private readonly host: Host,
    private readonly projects: Projects,
    private readonly messages: Messages,
  ) {}

  /** A project, or a par and a tim file, together or one after the other, and perhaps an ini file. */
  async take(chosen: Chosen): Promise<void> {
    if ('files' in chosen && chosen.files.length === 0) return;
    this.messages.error = null;
    if ('project' in chosen) {
      this.waiting = {};
      await this.projects.open(chosen.project, chosen);
      return;
    }
    const { session } = this.projects;
    const [only, second] = chosen.files;
    if (session && !second && /\.(csv|tsv)$/i.test(only.name)) {
      return this.takeSections(session, only);
    }
    const clocks = chosen.files.filter(({ name }) => isClockFile(name)).map(portable);
    const sorted = sortFiles(chosen.files.filter(({ name }) => !isClockFile(name)));
    if (session && clocks.length === chosen.files.length) return this.addClocks(session, clocks);
    const isWhole = ['par', 'tim'].every((kind) => kind in sorted || kind in this.waiting);
    if (clocks.length > 0 && !isWhole) {
      throw new InputError('drop clock files with the par and tim files, or after them', {
        file: clocks[0].name,
      });
    }
    const isAlone = Object.keys({ ...this.waiting, ...sorted }).length === 1;
    if (session && isAlone && (await this.takeInto(session, sorted))) return;

    const { par, tim, ini } = (this.waiting = { ...this.waiting, ...sorted });
    if (!par || !tim) return;
    this.waiting = {};
    const parsed = ini && parseHmmIni(ini);
    const project = newProject({ par, tim }, parsed && setUpFromIni(parsed));
    const source = { ...project.source, clocks };
    await this.projects.open({ ...project, source }, { gather: true, warnings: parsed?.warnings });
  }

  async openExample(): Promise<void> {
    const { default: text } =
      await import('../../resources/example/vela-simulated.glitchscope?raw');
    await this.take({ project: parseProject({ name: 'the example', text }), file: null });
  }

  /** The one that `npm start` opens. */
  async openGiantExample(): Promise<void> {
    const [par, tim] = await Promise.all([
      import('../../resources/example/giant-glitch.par?raw'),
      import('../../resources/example/giant-glitch.tim?raw'),
    ]);
    const files = Object.entries({ par, tim }).map(([ending, { default: text }]) => ({
      name: `giant-glitch.${ending}`,
      text,
      includes: [],
    }));
    await this.take({ files });
  }

  async chooseToas(session: Session): Promise<void> {
    const [tim] = await this.choose('tim');
    if (tim) await this.addToas(session, tim);
  }

  async chooseSections(session: Session): Promise<void> {
    const [list] = await this.choose('sections');
    if (list) this.takeSections(session, list);
  }

  /** Reads the project's ToAs again with a change, and makes that an edit only if it works. */
  async changeSource(
    { document, analysis }: Session,
    label: string,
    change: Partial<Source>,
  ): Promise<void> {
    const wanted = { ...document.project, source: { ...document.project.source, ...change } };
    const { project, opened } = await this.projects.read(wanted, true);
    const { source, ephemeris } = project;
    const [old, now] = [analysis.opened, opened].map(({ table }) => extent(table.mjd));
    if (
      sourceHash(source) === sourceHash(document.project.source) &&
      ephemeris === document.project.ephemeris
    ) {
      return;
    }
    analysis.remember(source, opened);
    document.edit(label, ({ setUps, pins, ...rest }) => ({
      ...rest,
      pins: change.par ? pinsForPar(pins, rest.source.par, source.par) : pins,
      source,
      ephemeris,
      setUps: setUps.every(isSection) ? coveringNewDates(setUps, old, now) : setUps,
    }));
  }

  private async choose(purpose: 'tim' | 'sections'): Promise<TimSource[]> {
    const chosen = await this.host.call('chooseFiles', purpose);
    if ('project' in chosen) {
      throw new InputError('this is a project', { file: chosen.file?.name ?? '' });
    }
    if (chosen.files.length > 0) this.messages.error = null;
    return chosen.files;
  }

  private async addToas(session: Session, tim: TimSource): Promise<void> {
    const { tims } = session.document.project.source;
    if (tims.some(({ text }) => text === tim.text)) {
      throw new InputError('the project has these ToAs already', { file: tim.name });
    }
    const count = (): number => session.analysis.opened.table.mjd.length;
    const before = count();
    await this.changeSource(session, 'Add ToAs', { tims: [...tims, portableTim(tim)] });
    await tick();
    this.messages.tell(`Added ${counted(count() - before, 'ToA')}`);
  }

  private async addClocks(session: Session, added: TextFile[]): Promise<void> {
    const held = (): TextFile[] => session.document.project.source.clocks;
    const kept = held().filter(({ name }) => !added.some((file) => file.name === baseName(name)));
    await this.changeSource(session, 'Add clock files', { clocks: [...kept, ...added] });
    const used = added.filter(({ text }) => held().some((file) => file.text === text));
    if (used.length === 0) {
      const cause =
        'it is not used: these ToAs do not need it, or the clock folder has a file of this name';
      throw new InputError(cause, { file: added[0].name });
    }
    this.messages.tell(`Using ${used.map(({ name }) => name).join(', ')}`);
  }

  private takeSections(session: Session, list: TimSource): void {
    const ranges = parseSectionList(list);
    if (ranges.length > MAX_SECTIONS) {
      throw new InputError(`a project can have ${MAX_SECTIONS} sections at most`, {
        file: list.name,
      });
    }
    session.sectionEdits.import(ranges);
    this.messages.tell(`Imported ${counted(ranges.length, 'section')}`);
  }

  /** One file, while a project is open. Gives false if it is to start another. */
  private async takeInto(session: Session, { par, tim, ini }: SortedFiles): Promise<boolean> {
    const answer = await this.messages.ask(
      `Use ${baseName((par ?? tim ?? ini)?.name ?? '')} in this project?`,
      'Masks, verdicts and notes are kept, and you can undo it.',
      tim
        ? [ANOTHER, 'Replace the ToAs', 'Add the ToAs']
        : [ANOTHER, par ? 'Replace the par file' : 'Use its set-up'],
    );
    if (answer === null || answer === ANOTHER) return answer === null;
    if (par) await this.changeSource(session, answer, { par: portable(par) });
    else if (tim && answer === 'Add the ToAs') await this.addToas(session, tim);
    else if (tim) await this.changeSource(session, answer, { tims: [portableTim(tim)] });
    else if (ini) {
      const parsed = parseHmmIni(ini);
      session.fileWarnings = parsed.warnings;
      session.sectionEdits.setAll('Use an ini file', [setUpFromIni(parsed)]);
    }
    return true;
  }
}
