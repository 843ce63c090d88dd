import type { SectionResult } from '#shared/detect/search';
import type { SectionPlan } from '#shared/detect/sections/section-plan';
import { clamp } from '#shared/base/numbers';
import { gapAt } from '#shared/figures/panels/steps';
import type { Range } from '#shared/figures/style';
import type { SectionSetUp } from '#shared/project/sections';
import { Task } from './task.svelte';
import { Viewport } from './viewport.svelte';

export interface Searched {
  /** The hash of the plan. */
  key: string;
  plan: SectionPlan;
  result: SectionResult;
}

/** One section: its set-up, its latest search, and where the user is looking in it. */
export class Section {
  setUp: SectionSetUp;
  /** Null until it is planned, and where it has too few ToAs. */
  plan: SectionPlan | null = $state.raw(null);
  readonly search = new Task<Searched>();
  hoveredGap: number | null = $state(null);
  /** A date, not a number, so that it stays in place when ToAs are masked. */
  pinnedMjd: number | null = $state(null);
  readonly result = $derived(this.search.value?.result ?? null);
  readonly viewport = new Viewport(() => this.spanMjd);

  constructor(setUp: SectionSetUp) {
    this.setUp = $state.raw(setUp);
  }

  get range(): Range {
    return [this.setUp.fromMjd, this.setUp.toMjd];
  }

  /** From the first ToA that was searched to the last. */
  get spanMjd(): Range {
    const mjds = this.result?.mjds;
    return mjds ? [mjds[0], mjds[mjds.length - 1]] : this.range;
  }

  get pinnedGap(): number {
    const { result, pinnedMjd } = this;
    if (!result) return 0;
    if (pinnedMjd !== null) return gapAt(result.mjds, pinnedMjd);
    // The solution may put a candidate in another gap than its jump's.
    return result.candidates.toSorted((a, b) => b.lnK - a.lnK)[0]?.gap ?? 0;
  }

  get cursorGap(): number {
    return this.clamped(this.hoveredGap ?? this.pinnedGap);
  }

  /** The first and last gaps are never tested. */
  canJump(gap: number): boolean {
    return gap > 0 && gap < (this.result?.mjds.length ?? 0) - 2;
  }

  datesOf(gap: number): Range {
    const mjds = this.result?.mjds;
    return mjds ? [mjds[gap], mjds[gap + 1]] : this.range;
  }

  /** Puts the cursor on a gap, and brings it into view. */
  pin(gap: number): void {
    const [before, after] = this.datesOf(this.clamped(gap));
    this.pinnedMjd = (before + after) / 2;
    this.hoveredGap = null;
    this.viewport.reveal(this.pinnedMjd);
  }

  /** Shows this many gaps on each side of the cursor. */
  zoomToCursor(gaps: number): void {
    const [first, last] = [-gaps, gaps].map((offset) => this.clamped(this.cursorGap + offset));
    this.viewport.reset();
    this.viewport.show([this.datesOf(first)[0], this.datesOf(last)[1]]);
  }

  private clamped(gap: number): number {
    return clamp(gap, 0, (this.result?.mjds.length ?? 2) - 2);
  }
}

function likeness([fromA, toA]: Range, [fromB, toB]: Range): number {
  const shared = Math.min(toA, toB) - Math.max(fromA, fromB);
  return shared / (Math.max(toA, toB) - Math.min(fromA, fromB));
}

/** A section for each set-up. One that was only moved or changed keeps its results and its zoom. */
export function carriedOver(old: readonly Section[], setUps: readonly SectionSetUp[]): Section[] {
  const pairs = setUps.flatMap((setUp, index) =>
    old.flatMap((section) => {
      const score =
        section.setUp === setUp ? 2 : likeness(section.range, [setUp.fromMjd, setUp.toMjd]);
      return score > 0 ? [{ index, section, score }] : [];
    }),
  );
  const kept: Section[] = [];
  for (const { index, section } of pairs.sort((a, b) => b.score - a.score)) {
    if (!kept[index] && !kept.includes(section)) kept[index] = section;
  }
  return setUps.map((setUp, index) => Object.assign(kept[index] ?? new Section(setUp), { setUp }));
}
