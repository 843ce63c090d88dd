// What a blind search should give on the public sets.

import { lastAtOrBelow } from '#shared/base/numbers';
import type { Candidate } from '#shared/detect/candidate';
import type { Search } from './blind';
import { SHARED } from './paths';
import { readJson } from './pulsars';

export const publishedGlitches = () => readJson(SHARED, 'data/glitches.json');
export const truthOf = (name: string) => readJson(SHARED, `data/synthetic/${name}.json`);

/** The standing candidates in the gap that holds a date, or in one beside it. */
export function candidatesAt({ standing, results }: Search, mjd: number) {
  return standing.filter(({ section, gap, foundBy, before, after }) => {
    if (foundBy === 'lost-connection') return mjd > before && mjd < after;
    const { mjds } = results[section];
    return mjd > mjds[0] && mjd < mjds.at(-1) && Math.abs(lastAtOrBelow(mjds, mjd) - gap) <= 1;
  });
}

/** The least relative error in Δf/f, among a candidate's size and its aliases. */
export function sizeError({ measurement }: Candidate, fractional: number) {
  if (!measurement) return Infinity;
  const sizes = [
    measurement.timing.deltaF.value,
    ...measurement.aliases.map(({ deltaF }) => deltaF),
  ];
  return Math.min(
    ...sizes.map((deltaF) => Math.abs(deltaF / measurement.frequencyHz / fractional - 1)),
  );
}
