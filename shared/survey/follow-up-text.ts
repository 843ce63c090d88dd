import { formatHz } from '../figures/units';
import { calendarDate } from '../time/mjd';
import type { FollowUp } from './row';

const ALIASES_NAMED = 3;

/** A window may last only minutes. */
function windowText({ from, to }: FollowUp['settleWindows'][number]): string {
  const decimals = to - from < 0.1 ? 3 : 2;
  return `${from.toFixed(decimals)} to ${to.toFixed(decimals)}`;
}

/** `isCandidate` is false for newest ToAs that are off, which may yet be no glitch. */
export function followUpText(followUp: FollowUp, isCandidate: boolean): string {
  const { deltaF, aliases, observeBy, settleWindows } = followUp;
  const named = aliases
    .slice(0, ALIASES_NAMED)
    .sort((a, b) => a - b)
    .map((hz) => formatHz(hz));
  const others = named.join(', ') + (aliases.length > named.length ? ' and more' : '');
  const by = `by MJD ${observeBy.toFixed(2)} (${calendarDate(observeBy)})`;
  const parts = isCandidate
    ? [
        others && `Its aliases are ${others}.`,
        others &&
          (settleWindows.length > 0
            ? `To settle them, observe within MJD ${settleWindows.map(windowText).join(', or ')}.`
            : 'No single ToA would settle them: take two, close together.'),
        `To keep phase connection, observe ${by}.`,
      ]
    : [
        deltaF !== null &&
          `A glitch would have Δf of at least ${formatHz(deltaF)}${others && `, or with more whole turns ${others}`}.`,
        `A ToA ${by} would count the turns after even a giant glitch. Later than that, take two close together.`,
      ];
  return parts.filter(Boolean).join(' ');
}
