// What was listed, and what could have been missed, in words.
import type { MissedGlitch } from '../analysis/listed';
import { median } from '../base/numbers';
import type { Completeness } from '../detect/completeness';
import { formatFraction, formatHz } from '../figures/units';
import type { ListedGlitch } from '../formats/catalogue';

export function describeCompleteness({ gaps, overall, frequencyHz }: Completeness): string {
  const typical = formatHz(median(gaps.map(({ deltaF90Hz }) => deltaF90Hz)));
  return `The whole search finds nine in ten steps of ${formatHz(overall.value)} (Δf/f = ${formatFraction(overall.value / frequencyHz)}) at a random date, and of ${typical} in the median gap.`;
}

export function describeListed({ mjd, fractional, reference }: ListedGlitch): string {
  const size = fractional === null ? 'no size' : `Δf/f = ${formatFraction(fractional)}`;
  return `MJD ${mjd}, with ${size}${reference && ` (${reference})`}`;
}

export function describeMissed(glitch: MissedGlitch): string {
  const verdict = glitch.detectable
    ? 'These ToAs should have shown it.'
    : glitch.fractional === null
      ? 'Without one it cannot be said whether these ToAs could have shown it.'
      : 'These ToAs could well have missed it.';
  return `Listed but not found: ${describeListed(glitch)}. ${verdict}`;
}
