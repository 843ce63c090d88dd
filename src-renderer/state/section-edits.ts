import { flushSync } from 'svelte';
import type { SetUp } from '#shared/detect/set-up';
import { counted } from '#shared/base/wording';
import { valueAt, type Range } from '#shared/figures/style';
import type { DateRange } from '#shared/formats/sections';
import {
  merged,
  replaced,
  sectionOver,
  splitAt,
  withJumpRule,
  type JumpRule,
  type SectionSetUp,
} from '#shared/project/sections';
import type { Analysis } from './analysis.svelte';
import type { ProjectDocument } from './document.svelte';
import type { Focus } from './focus.svelte';
import type { Section } from './section.svelte';

/** Edits of sections. The first makes the automatic ones the project's own list. */
export class SectionEdits {
  constructor(
    private readonly document: ProjectDocument,
    private readonly analysis: Analysis,
    private readonly focus: Focus,
  ) {}

  /** The thinning, if every section has the same. */
  get thinningDays(): number | undefined {
    const [first, ...rest] = this.document.project.setUps.map(({ minToaGapDays }) => minToaGapDays);
    return rest.every((days) => days === first) ? first : undefined;
  }

  change(section: Section, label: string, change: SetUp): void {
    this.put(section, label, { ...section.setUp, ...change } as SectionSetUp);
  }

  put(section: Section, label: string, setUp: SectionSetUp): void {
    this.replace(label, [section.setUp], [setUp]);
  }

  add([fromMjd, toMjd]: Range): void {
    this.replace('Add a section', [], [sectionOver(fromMjd, toMjd, this.shared)]);
  }

  remove(section: Section): void {
    this.replace('Delete a section', [section.setUp], []);
  }

  /** Cuts it in the middle of the cursor's gap, or of the whole if that would leave a stub. */
  split(section: Section): void {
    const { pinnedGap, result } = section;
    const isInner = result && pinnedGap >= 3 && pinnedGap < result.mjds.length - 4;
    const mjd = valueAt(isInner ? section.datesOf(pinnedGap) : section.range, 0.5);
    this.replace(
      'Split a section',
      [section.setUp],
      splitAt(section.setUp, Number(mjd.toFixed(4))),
    );
  }

  after(section: Section): Section | undefined {
    const { sections } = this.analysis;
    return sections[sections.indexOf(section) + 1];
  }

  mergeWithNext(section: Section): void {
    const next = this.after(section)?.setUp;
    if (next) this.replace('Merge sections', [section.setUp, next], [merged(section.setUp, next)]);
  }

  setJumpRule(section: Section, gap: Range, rule: JumpRule): void {
    const label = { forced: 'Force a jump', forbidden: 'Remove a jump', search: 'Free a gap' }[
      rule
    ];
    this.change(section, label, withJumpRule(section.setUp, gap, rule));
  }

  import(ranges: DateRange[]): void {
    const added = ranges.map(({ fromMjd, toMjd }) => sectionOver(fromMjd, toMjd, this.shared));
    this.setAll(`Import ${counted(added.length, 'section')}`, replaced([], [], added));
  }

  makeAutomatic(): void {
    this.setAll('Cut sections automatically', [this.shared]);
  }

  thin(minToaGapDays: number | undefined): void {
    const { setUps } = this.document.project;
    this.setAll(
      'Change the thinning',
      setUps.map((setUp) => ({ ...setUp, minToaGapDays })),
    );
  }

  setAll(label: string, setUps: SetUp[]): void {
    this.document.edit(label, (project) => ({ ...project, setUps }));
  }

  private get shared(): SetUp {
    return { minToaGapDays: this.thinningDays };
  }

  private replace(label: string, old: SectionSetUp[], added: SectionSetUp[]): void {
    flushSync(() => this.setAll(label, replaced(this.analysis.listed, old, added)));
    const section = this.analysis.sections.find(({ setUp }) => setUp === added[0]);
    if (section && section !== this.focus.section) this.focus.showSection(section);
    else this.focus.hold();
  }
}
