import type { Verdict } from '../detect/candidate';
import type { FitOptions } from '../solution/measurement';
import type { Status, VetoName } from '../detect/vetoes/veto';
import type { Project, Review } from './schema';

/** The dates of the ToAs on either side of an event. */
export interface Dated {
  before: number;
  after: number;
}

/** A new search, or a masked ToA, can move a weak candidate by a gap or two. */
const DRIFT_GAPS = 2.5;
const LEAST_DRIFT_DAYS = 3;

/** For each event, the one of `known` that is the same event, if any. None is used twice. */
export function matchByDate<T extends Dated>(
  events: readonly Dated[],
  known: readonly T[],
): (T | undefined)[] {
  const pairs = events.flatMap((event, index) =>
    known.flatMap((other) => {
      const apartDays = Math.max(event.before - other.after, other.before - event.after);
      const gapDays = Math.min(event.after - event.before, other.after - other.before);
      const offDays = Math.abs(event.before - other.before) + Math.abs(event.after - other.after);
      const near = apartDays <= Math.max(LEAST_DRIFT_DAYS, DRIFT_GAPS * gapDays);
      return near ? [{ index, other, offDays }] : [];
    }),
  );
  const matches: (T | undefined)[] = events.map(() => undefined);
  for (const { index, other } of pairs.sort((a, b) => a.offDays - b.offDays)) {
    if (!matches[index] && !matches.includes(other)) matches[index] = other;
  }
  return matches;
}

/** What the user has chosen for one candidate, with the project's defaults filled in. */
export interface Choices {
  /** Those that are turned on. */
  vetoes: VetoName[];
  fit: FitOptions;
  verdict: Verdict | null;
  tags: string[];
  notes: string;
}

export function choicesOf(project: Pick<Project, 'vetoes'>, review: Review | undefined): Choices {
  const { vetoes = project.vetoes, fit = {}, verdict = null, tags = [], notes = '' } = review ?? {};
  return { vetoes, fit, verdict, tags, notes };
}

/** The choices for each of a search's candidates. */
export function choicesFor(project: Project, candidates: readonly Dated[]): Choices[] {
  return matchByDate(candidates, project.reviews).map((review) => choicesOf(project, review));
}

/** Whether a candidate counts as a glitch, and is fitted. The user's verdict overrules the vetoes. */
export function stands(status: Status, verdict: Verdict | null): boolean {
  return verdict === 'accept' || (verdict !== 'reject' && status !== 'vetoed');
}

const isBlank = ({ verdict, tags, notes, vetoes, fit }: Review): boolean =>
  !verdict && !tags?.length && !notes && !vetoes && !Object.values(fit ?? {}).some(isSet);
const isSet = (value: unknown): boolean => value !== undefined;

/** Puts a review in the place of an old one, or only removes that. One that says nothing is dropped. */
export function withReview(project: Project, old: Review | undefined, review?: Review): Project {
  const others = project.reviews.filter((other) => other !== old);
  const reviews = review && !isBlank(review) ? [...others, review] : others;
  return { ...project, reviews: reviews.sort((a, b) => a.before - b.before) };
}

/** Turns the same vetoes on for every candidate. */
export function withVetoesForAll(project: Project, vetoes: VetoName[]): Project {
  const reviews = project.reviews.map((review) => ({ ...review, vetoes: undefined }));
  return { ...project, vetoes, reviews: reviews.filter((review) => !isBlank(review)) };
}
