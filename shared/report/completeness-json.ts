// What was listed, and what could have been missed.
import { sum } from '../base/numbers';
import type { Completeness } from '../detect/completeness';
import type { ListedGlitch } from '../formats/catalogue';
import type * as Json from './json';

export const listedJson = ({ mjd, fractional, reference }: ListedGlitch): Json.ListedGlitch => ({
  mjd,
  fractional,
  reference,
});

export const completenessJson = ({ gaps, overall }: Completeness): Json.Completeness => ({
  mjd: gaps.map(({ before, after }) => (before + after) / 2),
  deltaF90: gaps.map(({ deltaF90Hz }) => deltaF90Hz),
  overall,
  searchedDays: sum(gaps.map(({ before, after }) => after - before)),
});
