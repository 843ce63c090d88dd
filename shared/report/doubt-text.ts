// How a candidate's doubts are worded, wherever it is shown.

import type { Doubt, Status } from './json';

/** A status as people read it. Programs get the vetoes' own, and the doubts beside it. */
export type Outcome = Status | 'doubted';

/** Only a candidate with no doubts is said to have passed. */
export function outcomeOf(status: Status, doubts: readonly Doubt[]): Outcome {
  return status === 'passed' && doubts.length > 0 ? 'doubted' : status;
}

export const DOUBT_TITLES: Record<Doubt['code'], string> = {
  real: 'Is it real?',
  gap: 'Is it in this gap?',
  size: 'Is its size right?',
};

export const DOUBTS_LEGEND =
  'A doubt is over whether a candidate is real, which gap it is in, or its size.';

/** Each once, the gravest first. */
export function doubtCodes(doubts: readonly Doubt[]): Doubt['code'][] {
  return (Object.keys(DOUBT_TITLES) as Doubt['code'][]).filter((code) =>
    doubts.some((doubt) => doubt.code === code),
  );
}

/** For a narrow cell: "real? size?" */
export function doubtQueries(doubts: readonly Doubt[]): string {
  return doubtCodes(doubts)
    .map((code) => `${code}?`)
    .join(' ');
}

/** For a figure that gives sizes, and may be shown alone. Empty if there are no doubts. */
export function doubtCaution(doubts: readonly Doubt[]): string {
  const titles = doubtCodes(doubts).map((code) => DOUBT_TITLES[code]);
  return titles.length > 0 ? ['This candidate is in doubt.', ...titles].join('\n') : '';
}

export const doubtText = ({ code, text }: Doubt): string => `${DOUBT_TITLES[code]} ${text}`;

/** The JSON repeats each doubt as a warning. A reader has it beside its candidate. */
export function withoutDoubts(warnings: readonly string[], doubts: readonly Doubt[]): string[] {
  return warnings.filter((warning) => !doubts.some(({ text }) => warning.endsWith(`: ${text}`)));
}
