// Sets a catalogue's glitches beside the candidates.
import type { Candidate } from '../detect/candidate';
import { deltaF90At, type Completeness } from '../detect/completeness';
import { isSecondEntry } from '../detect/par-glitches';
import type { ListedGlitch } from '../formats/catalogue';
import { SAME_GLITCH } from '../solution/priors';

type Placed = Pick<Candidate, 'before' | 'after' | 'status' | 'measurement' | 'listed'>;

export interface MissedGlitch extends ListedGlitch {
  /** Whether a step of its size is found nine times in ten at its date. */
  detectable: boolean;
}

/** The days by which a listed glitch, with its error, misses a candidate's dates. */
function daysApart({ before, after, measurement }: Placed, glitch: ListedGlitch): number {
  const { low = before, high = after } = measurement?.epochInterval ?? {};
  const days = Math.max(Math.min(before, low) - glitch.mjd, glitch.mjd - Math.max(after, high));
  return Math.max(0, days - glitch.mjdError);
}

const mayBeListed = ({ measurement, status }: Placed): boolean =>
  measurement !== null || status !== 'vetoed';

/** What people are told of it. A vetoed candidate is neither listed nor new. */
export const listingOf = (candidate: Placed): Placed['listed'] =>
  mayBeListed(candidate) ? candidate.listed : undefined;

/** In units of what observers differ by, in date and in size. Infinity if it is another event. */
function unlikeness(candidate: Placed, glitch: ListedGlitch): number {
  const days = daysApart(candidate, glitch);
  const { measurement } = candidate;
  if (!mayBeListed(candidate) || days > SAME_GLITCH.days + glitch.mjdError) return Infinity;
  const ratio =
    measurement && glitch.fractional
      ? measurement.timing.deltaF.value / measurement.frequencyHz / glitch.fractional
      : 1;
  return days / SAME_GLITCH.days + Math.abs(Math.log(Math.abs(ratio)));
}

const isAmong = (
  taken: readonly (ListedGlitch | null | undefined)[],
  glitch: ListedGlitch,
): boolean => taken.some((one) => one && (one.mjd === glitch.mjd || isSecondEntry(glitch, one)));

/** Each candidate with the listed glitch that it is. None is given to two. */
export function withListings<Own extends Placed>(
  candidates: Own[],
  listed: readonly ListedGlitch[] | null,
): Own[] {
  if (!listed) return candidates;
  const pairs = candidates
    .flatMap((candidate, i) => listed.map((one) => ({ i, one, cost: unlikeness(candidate, one) })))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost);
  const listings = candidates.map((): ListedGlitch | null => null);
  for (const { i, one } of pairs) if (!isAmong(listings, one)) listings[i] ??= one;
  return candidates.map((candidate, i) => ({ ...candidate, listed: listings[i] }));
}

/** Of the glitches that are listed within the data, those that no candidate is. */
export function missedGlitches(
  listed: readonly ListedGlitch[],
  candidates: readonly Pick<Candidate, 'listed'>[],
  completeness: Completeness | null,
): MissedGlitch[] {
  const found = candidates.map((candidate) => candidate.listed);
  return listed
    .filter((glitch) => !isAmong(found, glitch))
    .map((glitch) => {
      const sizeHz = (glitch.fractional ?? 0) * (completeness?.frequencyHz ?? 0);
      return { ...glitch, detectable: Math.abs(sizeHz) >= deltaF90At(completeness, glitch.mjd) };
    });
}
