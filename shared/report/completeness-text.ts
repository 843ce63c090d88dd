// What was listed, and what could have been missed, in words.
import { median } from '../base/numbers';
import type { Completeness } from '../detect/completeness';
import { formatFraction, formatHz, readable } from '../figures/units';
import type { ListedGlitch, MissedGlitch } from './json';

export function describeCompleteness({ gaps, overall, frequencyHz }: Completeness): string {
  const typical = formatHz(median(gaps.map(({ deltaF90Hz }) => deltaF90Hz)));
  return `The whole search finds nine in ten steps of ${formatHz(overall.value)} (Δf/f = ${formatFraction(overall.value / frequencyHz)}) at a random date, and of ${typical} in the median gap.`;
}

function sizeAndSource({ fractional, reference }: ListedGlitch): string {
  const size = fractional === null ? 'no size' : `Δf/f = ${formatFraction(fractional)}`;
  return reference ? `${size} (${reference})` : size;
}

/** A candidate's: null if it is new, and undefined if there is no catalogue. */
type Listing = ListedGlitch | null | undefined;

export function describeListing(listed: Listing): string | null {
  if (listed === undefined) return null;
  if (listed === null) return 'New: the catalogue does not list it.';
  return `Listed at MJD ${listed.mjd}, with ${sizeAndSource(listed)}.`;
}

export const listingWord = (listed: Listing): string =>
  listed === undefined ? '' : listed ? 'listed' : 'new';

export const LISTED_HEADING = 'Listed (10⁻⁹)';

/** For a column beside our own Δf/f. */
export const listingCell = (listed: Listing): string =>
  listed?.fractional ? readable(listed.fractional / 1e-9, 4) : listingWord(listed);

export function describeMissed(glitch: MissedGlitch): string {
  const verdict = glitch.detectable
    ? 'These ToAs should have shown it.'
    : glitch.fractional === null
      ? 'It cannot be said whether these ToAs could have shown it.'
      : 'These ToAs could well have missed it.';
  return `The catalogue gives ${sizeAndSource(glitch)}. ${verdict}`;
}
