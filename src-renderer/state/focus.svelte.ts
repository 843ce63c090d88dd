import { extent } from '#shared/base/numbers';
import { padded, type Range } from '#shared/figures/style';
import type { Analysis } from './analysis.svelte';
import type { CandidateState } from './candidate.svelte';
import type { Section } from './section.svelte';
import { FigureZoom, Viewport } from './viewport.svelte';

export const ORDERS = {
  date: { label: 'Date', of: ({ before }: CandidateState) => before },
  lnK: { label: 'ln K', of: ({ found }: CandidateState) => -found.lnK },
  size: {
    label: 'Size',
    of: ({ deltaF, found }: CandidateState) => -Math.abs(deltaF ?? found.trackStepHz),
  },
  status: {
    label: 'Status',
    of: ({ stands, verdict }: CandidateState) => (stands ? 0 : 2) + (verdict ? 0 : 1),
  },
};

const CANDIDATE_ZOOM_GAPS = 30;

/** What the user is looking at. None of it is saved. */
export class Focus {
  /** The id of one of the tabs. */
  view = $state('solution');
  inspecting: 'candidate' | 'gap' | 'section' = $state('candidate');
  solutionPane: 'edit' | 'parameters' = $state('edit');
  /** The cursor of the Solution tab, which stands for the gap that holds it. */
  cursorMjd: number | null = $state(null);
  /** Whether the next drag there gives the dates of a JUMP. */
  isDraggingJump = $state(false);
  order: keyof typeof ORDERS = $state('date');
  /** Places in the table of ToAs. */
  pickedToa: number | null = $state(null);
  hoveredToas: number[] = $state.raw([]);
  /** The warnings that the user has read and put away. */
  hiddenWarnings: string[] = $state.raw([]);
  private chosenSection: Section | null = $state.raw(null);
  private chosenCandidate: CandidateState | null = $state.raw(null);

  /** Of all the ToAs, with a margin. */
  readonly spanMjd: Range = $derived.by(() => {
    const [first, last] = extent(this.analysis.opened.table.mjd);
    return padded([first, Math.max(last, first + 0.01)], 0.01);
  });
  readonly timeline = new Viewport(() => this.spanMjd);
  readonly solution = new Viewport(() => this.spanMjd);
  readonly data = new Viewport(() => this.spanMjd);
  readonly dm = new Viewport(() => this.spanMjd);
  readonly fit = new FigureZoom();

  readonly ordered: CandidateState[] = $derived.by(() => {
    const { of } = ORDERS[this.order];
    return this.analysis.candidates.toSorted((a, b) => of(a) - of(b));
  });

  /** Until the user chooses, it is the first with a candidate that stands, or with any. */
  readonly section: Section | undefined = $derived.by(() => {
    const { sections, candidates } = this.analysis;
    const chosen =
      this.chosenCandidate && candidates.includes(this.chosenCandidate)
        ? this.chosenCandidate.section
        : this.chosenSection;
    const first = candidates.find(({ status }) => status !== 'vetoed') ?? candidates[0];
    return (
      [chosen, first?.section, sections[0]].find((one) => one && sections.includes(one)) ??
      undefined
    );
  });

  /** Until the user chooses, it is the section's strongest, on which its cursor starts. */
  readonly candidate: CandidateState | undefined = $derived.by(() => {
    const here = this.analysis.candidates.filter(({ section }) => section === this.section);
    return (
      here.find((candidate) => candidate === this.chosenCandidate) ??
      here.toSorted((a, b) => b.found.lnK - a.found.lnK)[0]
    );
  });

  constructor(private readonly analysis: Analysis) {
    analysis.watched = () => this;
  }

  /** The time axis of the open tab, if it has one. */
  get viewport(): Viewport | undefined {
    const { solution, data, dm } = this;
    return { solution, data, dm, search: this.section?.viewport }[this.view];
  }

  /** Whatever can be zoomed in the open tab. */
  get zoom(): Viewport | FigureZoom | undefined {
    return this.view === 'fit' ? this.fit : this.viewport;
  }

  showSection(section: Section): void {
    this.chosenSection = section;
    if (this.chosenCandidate?.section !== section) this.chosenCandidate = null;
    if (this.view !== 'search') this.zoomTo(section.range);
  }

  /** Keeps what is shown now, which would otherwise follow the first candidate. */
  hold(): void {
    this.chosenSection = this.section ?? null;
  }

  showCandidate(candidate: CandidateState, zoom = true): void {
    const { section, found } = candidate;
    this.chosenCandidate = candidate;
    this.chosenSection = section;
    this.inspecting = 'candidate';
    this.cursorMjd = (found.before + found.after) / 2;
    section.pin(found.gap);
    if (!zoom) return;
    section.zoomToCursor(CANDIDATE_ZOOM_GAPS);
    if (this.view !== 'search') this.zoomTo(extent([...section.viewport.mjd, found.before]));
  }

  showEvidence(candidate: CandidateState): void {
    this.view = 'search';
    this.showCandidate(candidate);
  }

  zoomTo(range: Range): void {
    this.viewport?.reset();
    this.viewport?.show(range);
  }

  /** Leaves the cursor on a gap of the section in view. */
  showGap(gap: number): void {
    const { section } = this;
    if (!section) return;
    this.hold();
    section.pin(gap);
    if (this.inspecting === 'candidate') this.inspecting = 'gap';
  }

  stepCandidate(by: 1 | -1): void {
    const { ordered, candidate, section } = this;
    const later = ordered.findIndex(({ before }) => before > (section?.range[0] ?? 0));
    // From a section with no candidate, the next is the first that follows it.
    const index = candidate
      ? ordered.indexOf(candidate) + by
      : Math.max(0, later) + Math.min(0, by);
    const next = ordered.at(index % ordered.length);
    if (next) this.showCandidate(next);
  }

  stepSection(by: 1 | -1): void {
    const { sections } = this.analysis;
    const next =
      this.section && sections.at((sections.indexOf(this.section) + by) % sections.length);
    if (next) this.showSection(next);
  }
}
