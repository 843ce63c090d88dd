// What in a survey wants a person's eye: its changes, and then all that is still in doubt.
import type { Figure } from '../figures/figure';
import { formatSize } from '../figures/intervals';
import { doubtText } from '../report/doubt-text';
import { CHANGE_TITLES, changeRank, newestToasText } from './changes';
import { candidateFigure, changeFigure, newestToasFigure } from './event-figure';
import { followUpText } from './follow-up-text';
import { epochMjdOf, newestNotice, type Change, type SurveyRow } from './row';
import { isDoubted } from './table';

export interface Concern {
  /** The same for as long as it stands. */
  key: string;
  title: string;
  /** A candidate's epoch, or else the last ToA before it. */
  mjd: number | null;
  isChange: boolean;
  isDoubted: boolean;
  /** The lowest come first. */
  rank: number;
  texts: string[];
  figure(): Figure | null;
}

const [NEWEST_TOAS_RANK, DOUBTED_RANK] = [1, 2].map((n) => Object.keys(CHANGE_TITLES).length + n);

/** `earlier` is the row that the changes are from, which still has a candidate that is lost. */
export function concernsOf(row: SurveyRow, changes: readonly Change[], earlier = row): Concern[] {
  const { par, candidates, fresh } = row;
  const dateOf = ({ before }: Change): number | null => {
    const candidate = candidates.find((one) => one.before === before);
    return candidate ? epochMjdOf(candidate) : (before ?? null);
  };
  const changed = changes.map((change): Concern => ({
    key: `${par} ${change.code} ${change.before}`,
    title: CHANGE_TITLES[change.code],
    mjd: dateOf(change),
    isChange: true,
    isDoubted: Boolean(change.doubts?.length),
    rank: changeRank(change),
    texts: [change.text],
    figure: () => changeFigure(change, change.code === 'lost-candidate' ? earlier : row),
  }));
  const isChange = (code: Change['code'], mjd: number): boolean =>
    changes.some((change) => change.code === code && change.before === mjd);
  const notice = newestNotice(row);
  const standing: Concern[] =
    notice && !isChange('newest-toas', notice.start)
      ? [
          {
            key: `${par} notice`,
            title: CHANGE_TITLES['newest-toas'],
            mjd: notice.start,
            isChange: false,
            isDoubted: false,
            rank: NEWEST_TOAS_RANK,
            texts: [newestToasText(row, notice)],
            figure: () => newestToasFigure(row),
          },
        ]
      : [];
  const doubted = candidates
    .filter((candidate) => isDoubted(candidate) && !isChange('new-candidate', candidate.before))
    .map((candidate): Concern => {
      const { before, deltaF, doubts } = candidate;
      return {
        key: `${par} doubted ${before}`,
        title: 'Candidate',
        mjd: epochMjdOf(candidate),
        isChange: false,
        isDoubted: true,
        rank: DOUBTED_RANK,
        texts: [
          ...(deltaF ? [`Δf = ${formatSize(deltaF)}, in doubt.`] : []),
          ...doubts.map(doubtText),
          ...(fresh?.before === before ? [followUpText(fresh.followUp, true)] : []),
        ],
        figure: () => candidateFigure(candidate),
      };
    });
  return [...changed, ...standing, ...doubted];
}
