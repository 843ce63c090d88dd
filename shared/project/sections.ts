// Edits of a list of sections. Each gives a new list in time order.

import type { SetUp } from '../detect/set-up';
import { DEFAULT_THRESHOLD } from '../hmm/greedy';

/** A set-up that is searched as it stands, over its own dates. */
export type SectionSetUp = SetUp & { fromMjd: number; toMjd: number; uncut: true };

export function isSection(setUp: SetUp): setUp is SectionSetUp {
  return setUp.uncut === true && setUp.fromMjd !== undefined && setUp.toMjd !== undefined;
}

export function sectionOver(fromMjd: number, toMjd: number, setUp: SetUp = {}): SectionSetUp {
  return { spin: setUp.grid ? undefined : 'fitted', ...setUp, fromMjd, toMjd, uncut: true };
}

export function haveSameDates(a: SetUp, b: SetUp): boolean {
  return a.fromMjd === b.fromMjd && a.toMjd === b.toMjd;
}

/** The choices that only a search reads. A change to them needs no new plan. */
export function searchChoices(setUp: SetUp): SetUp & { threshold: number } {
  const {
    sigma,
    threshold = DEFAULT_THRESHOLD,
    noise,
    kind,
    forcedMjds,
    forbiddenMjds,
    grid,
  } = setUp;
  return {
    sigma,
    threshold,
    noise,
    kind,
    forcedMjds,
    forbiddenMjds,
    ...(setUp.spin === 'fitted' && { grid }),
  };
}

export function forPlanning(setUp: SetUp): SetUp {
  const choices = searchChoices(setUp);
  return Object.fromEntries(Object.entries(setUp).filter(([field]) => !(field in choices)));
}

/** Puts any number of sections in the place of some others. */
export function replaced(
  sections: readonly SectionSetUp[],
  old: readonly SectionSetUp[],
  added: readonly SectionSetUp[],
): SectionSetUp[] {
  return [...sections.filter((section) => !old.includes(section)), ...added].sort(
    (a, b) => a.fromMjd - b.fromMjd || a.toMjd - b.toMjd,
  );
}

/** Both parts keep the whole's choices. */
export function splitAt(section: SectionSetUp, mjd: number): SectionSetUp[] {
  return [
    { ...section, toMjd: mjd },
    { ...section, fromMjd: mjd },
  ];
}

/** It has the choices of the first, and the jumps that were forced or refused in either. It searches what either did. */
export function merged(first: SectionSetUp, second: SectionSetUp): SectionSetUp {
  const both = (field: 'forcedMjds' | 'forbiddenMjds'): number[] | undefined =>
    (first[field] ?? second[field]) && [
      ...new Set([...(first[field] ?? []), ...(second[field] ?? [])]),
    ];
  return {
    ...first,
    fromMjd: Math.min(first.fromMjd, second.fromMjd),
    toMjd: Math.max(first.toMjd, second.toMjd),
    followAboveHz: second.followAboveHz && first.followAboveHz,
    forcedMjds: both('forcedMjds'),
    forbiddenMjds: both('forbiddenMjds'),
  };
}

export type JumpRule = 'search' | 'forced' | 'forbidden';
type GapDates = readonly [before: number, after: number];

const isIn =
  ([before, after]: GapDates) =>
  (mjd: number): boolean =>
    mjd > before && mjd <= after;

export function jumpRuleIn(setUp: SetUp, gap: GapDates): JumpRule {
  if (setUp.forcedMjds?.some(isIn(gap))) return 'forced';
  return setUp.forbiddenMjds?.some(isIn(gap)) ? 'forbidden' : 'search';
}

/** Forces a jump in a gap, refuses it one, or leaves it to the search. */
export function withJumpRule<T extends SetUp>(setUp: T, gap: GapDates, rule: JumpRule): T {
  const dates = (old: number[] = [], wanted: boolean): number[] | undefined => {
    const kept = old.filter((mjd) => !isIn(gap)(mjd));
    if (wanted) kept.push((gap[0] + gap[1]) / 2);
    return kept.length > 0 ? kept : undefined;
  };
  return {
    ...setUp,
    forcedMjds: dates(setUp.forcedMjds, rule === 'forced'),
    forbiddenMjds: dates(setUp.forbiddenMjds, rule === 'forbidden'),
  };
}

/** Stretches the outermost sections over added ToAs, which would otherwise go unsearched. */
export function coveringNewDates(
  sections: readonly SectionSetUp[],
  [oldFirst, oldLast]: readonly [number, number],
  [first, last]: readonly [number, number],
): SectionSetUp[] {
  return sections.map((section) => ({
    ...section,
    fromMjd:
      section.fromMjd <= oldFirst ? Math.min(section.fromMjd, Math.floor(first)) : section.fromMjd,
    toMjd: section.toMjd >= oldLast ? Math.max(section.toMjd, Math.ceil(last)) : section.toMjd,
  }));
}
