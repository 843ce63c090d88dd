import type { Grid, Walk } from '../hmm/model';

export const GLITCH_KINDS = ['glitch', 'anti-glitch'] as const;
export type GlitchKind = (typeof GLITCH_KINDS)[number];

export const EFAC_RANGE = [1e-3, 1e3] as const;

/** What the user has chosen for a search. Whatever is left out is chosen from the data. */
export interface SetUp {
  /** Barycentric. */
  fromMjd?: number;
  toMjd?: number;
  /** Keeps the range as one section, as a grid does. Otherwise it is cut where the data ask. */
  uncut?: boolean;
  /**
   * What the grid is an offset from. `par` is glitch_hmm's way: the par file's spin, and the ToAs
   * and errors as they are. It needs a grid, and is the default where there is one.
   */
  spin?: 'par' | 'fitted';
  grid?: Grid;
  /** In Hz s^-3/2 for a walk in ḟ, and Hz s^-1/2 for one in f. */
  sigma?: number;
  noise?: Walk;
  /** Which way f jumps. */
  kind?: GlitchKind;
  /** Multiplies the errors, on top of the files' own EFAC and EQUAD. */
  efac?: number;
  /** False leaves the recoveries of known glitches out of the secular model. */
  recoveries?: boolean;
  /** The solution's rises in f above this, and all its falls, go in the secular model: the grid follows them. */
  followAboveHz?: number;
  /** glitch_hmm's thinning, after any averaging. */
  minToaGapDays?: number;
  /** The ln K that a jump must pass. */
  threshold?: number;
  /** The gaps that hold these dates are given a jump, or refused one, whatever their ln K. */
  forcedMjds?: number[];
  forbiddenMjds?: number[];
}

/** Whether something lies in a set-up's range of dates. */
export const within =
  ({ fromMjd = -Infinity, toMjd = Infinity }: SetUp) =>
  ({ mjd }: { mjd: number }): boolean =>
    mjd >= fromMjd && mjd <= toMjd;

export const isFollowed = ({ followAboveHz }: SetUp, deltaFHz: number): boolean =>
  followAboveHz !== undefined && (deltaFHz < 0 || deltaFHz > followAboveHz);

/** The flags' dates replace the range of a lone set-up, and trim a list of sections. That may leave none. */
export function withFlags(
  setUps: readonly SetUp[],
  flags: SetUp,
  isList = setUps.length !== 1,
): SetUp[] {
  const given = Object.fromEntries(
    Object.entries(flags).filter(([, value]) => value !== undefined),
  );
  if (!isList) return [{ ...setUps[0], ...given }];
  const { fromMjd: from = -Infinity, toMjd: to = Infinity } = flags;
  return setUps
    .map(({ fromMjd = from, toMjd = to, ...setUp }) => ({
      ...setUp,
      ...given,
      fromMjd: Math.max(from, fromMjd),
      toMjd: Math.min(to, toMjd),
    }))
    .filter(({ fromMjd, toMjd }) => fromMjd < toMjd);
}
