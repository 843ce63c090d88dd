// What is new since a survey last reported.
import { formatSize } from '../figures/intervals';
import { formatHz } from '../figures/units';
import { matchByDate, type Dated } from '../project/reviews';
import { doubtCodes, DOUBT_TITLES } from '../report/doubt-text';
import type { Candidate, Notice } from '../report/json';
import { followUpText } from './follow-up-text';
import { isStanding, newestNotice, type Change, type SurveyRow } from './row';

/** What has been said of one pulsar. A failure leaves its candidates as they were. */
export interface Reported {
  par: string;
  pulsar: string;
  hasFailed: boolean;
  /** Those that stand. */
  candidates: (Dated & { deltaF: number | null })[];
  /** The last ToA of a notice about the newest ones. */
  newestToasMjd: number | null;
}

/** In the order in which they deserve a look. */
export const CHANGE_TITLES: Record<Change['code'], string> = {
  'new-candidate': 'New candidate',
  'newest-toas': 'Newest ToAs',
  'lost-candidate': 'Lost candidate',
  failed: 'Failed',
};

export const changeRank = ({ code }: Change): number => Object.keys(CHANGE_TITLES).indexOf(code);

export const changeText = ({ pulsar, code, text }: Change): string =>
  `${pulsar}, ${CHANGE_TITLES[code].replace(/^./, (first) => first.toLowerCase())}: ${text}`;

export function reportedOf(row: SurveyRow, earlier?: Reported): Reported {
  const { par, pulsar, error } = row;
  if (error !== null && earlier) return { ...earlier, hasFailed: true };
  const candidates = row.candidates
    .filter(isStanding)
    .map(({ before, after, deltaF }) => ({ before, after, deltaF: deltaF?.value ?? null }));
  const newestToasMjd = newestNotice(row)?.end ?? null;
  return { par, pulsar, hasFailed: error !== null, candidates, newestToasMjd };
}

const between = ({ before, after }: Dated): string =>
  `between MJD ${before.toFixed(2)} and ${after.toFixed(2)}`;

function newCandidate({ par, pulsar, fresh }: SurveyRow, candidate: Candidate): Change {
  const { before, after, kind, deltaF } = candidate;
  const doubts = doubtCodes(candidate.doubts);
  const followUp = fresh?.before === before ? fresh.followUp : undefined;
  const size = deltaF ? `, with Δf = ${formatSize(deltaF)}${followUp ? ' so far' : ''}` : '';
  const what =
    doubts.length > 0 ? `A doubted ${kind}` : kind === 'glitch' ? 'A glitch' : `An ${kind}`;
  const text = [
    `${what} ${between(candidate)}${size}.`,
    ...doubts.map((code) => DOUBT_TITLES[code]),
    ...(followUp ? [followUpText(followUp, true)] : []),
  ].join(' ');
  const sizes = followUp ?? { deltaF: deltaF?.value ?? null };
  return { pulsar, code: 'new-candidate', text, par, before, after, doubts, ...sizes };
}

export const newestToasText = ({ newestToas }: SurveyRow, { text }: Notice): string =>
  newestToas ? `${text} ${followUpText(newestToas.followUp, false)}` : text;

/** With no `earlier`, the pulsar is new to the survey. */
export function changesIn(row: SurveyRow, earlier?: Reported): Change[] {
  const { par, pulsar, error, candidates, newestToas } = row;
  if (error !== null) {
    const name = earlier?.pulsar ?? pulsar;
    return earlier?.hasFailed ? [] : [{ pulsar: name, code: 'failed', text: error, par }];
  }
  const known = earlier?.candidates ?? [];
  const standing = candidates.filter(isStanding);
  const matches = matchByDate(standing, known);
  // What the user has accepted or rejected is no news to them.
  const added = standing.filter(({ verdict }, i) => !matches[i] && verdict !== 'accept');
  const gone = known.filter((old) => !matches.includes(old));
  const remains = matchByDate(
    gone,
    candidates.filter((candidate) => !isStanding(candidate)),
  );
  const lost = gone.flatMap(({ before, after, deltaF }, i): Change | [] => {
    if (remains[i]?.verdict === 'reject') return [];
    const size = deltaF === null ? '' : `, of Δf = ${formatHz(deltaF)},`;
    const text = `The candidate ${between(gone[i])}${size} is ${remains[i] ? 'now vetoed' : 'no longer found'}.`;
    return { pulsar, code: 'lost-candidate', text, par, before, after, deltaF };
  });
  const changes = [...added.map((candidate) => newCandidate(row, candidate)), ...lost];
  const notice = newestNotice(row);
  // A notice that begins before the last one ended is about the same event.
  if (!notice || notice.start < (earlier?.newestToasMjd ?? -Infinity)) return changes;
  const { start: before, end: after } = notice;
  const followUp = newestToas?.followUp;
  const text = newestToasText(row, notice);
  return [...changes, { pulsar, code: 'newest-toas', text, par, before, after, ...followUp }];
}

const GONE = 'Its par and tim files are no longer a pair in the folder.';

/** `earlier` is null on the first run, which has no changes. */
export function compared(
  rows: readonly SurveyRow[],
  earlier: readonly Reported[] | null,
): { changes: Change[]; reported: Reported[] } {
  const known = new Map(earlier?.map((one) => [one.par, one]));
  const pars = new Set(rows.map(({ par }) => par));
  const absent = earlier?.filter(({ par }) => !pars.has(par)) ?? [];
  const changes: Change[] = [
    ...(earlier ? rows.flatMap((row) => changesIn(row, known.get(row.par))) : []),
    ...absent
      .filter(({ hasFailed }) => !hasFailed)
      .map(({ pulsar, par }): Change => ({ pulsar, code: 'failed', text: GONE, par })),
  ];
  return {
    changes: changes.sort((a, b) => changeRank(a) - changeRank(b)),
    reported: [
      ...rows.map((row) => reportedOf(row, known.get(row.par))),
      ...absent.map((one) => ({ ...one, hasFailed: true })),
    ],
  };
}
