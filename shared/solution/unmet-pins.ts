// Which of its pins a solution does not obey.
import { mjdFromDays, secondsBetween, type Mjd } from '../time/mjd';
import type { Glitch } from '../timing/glitch';
import { gapOfOffset, glitchIn, turnsLacking } from './edits';
import {
  barredToGlitch,
  gapAtMjd,
  gapOf,
  hasPinnedSize,
  isPinnedIn,
  offsetPinMjds,
  overlaps,
} from './gaps';
import type { GlitchPin, OffsetPin, PinKind, PinOf, PinPlace, Span } from './pins';
import type { Offset, Solution } from './solution';

export const breakIn = (solution: Solution, gap: number | null): Glitch | undefined =>
  solution.breaks.find((bridge) => gapOf(solution, bridge) === gap);

/** None if it is free, or lies among the ToAs of one session. */
export function pinnedEpoch(solution: Solution, { mjd, isEpochFree }: GlitchPin): Mjd | null {
  const epoch = mjdFromDays(mjd);
  return !isEpochFree && gapOf(solution, { epoch }) === gapAtMjd(solution, mjd) ? epoch : null;
}

export function isOffsetAt(solution: Solution, offset: Offset, at: OffsetPin | Span): boolean {
  if ('group' in offset) return 'group' in at && at.group === solution.groups[offset.group];
  const gap = gapOfOffset(solution, offset) as number;
  if ('mjd' in at) return gapAtMjd(solution, at.mjd) === gap;
  return 'fromMjd' in at && overlaps(solution, gap, at);
}

export const isBarredOffset = (
  solution: Solution,
  offset: Offset,
  by: PinOf<'noOffsets'>,
): boolean =>
  isOffsetAt(solution, offset, by) &&
  !isPinnedIn(solution, gapOfOffset(solution, offset) ?? 0, offsetPinMjds(solution));

/** The gaps of the glitches that the pins do not allow. */
export const barredGlitchGaps = (solution: Solution): number[] =>
  solution.glitches.map((glitch) => gapOf(solution, glitch)).filter(barredToGlitch(solution));

const isClearOf = (solution: Solution, span: Span): boolean =>
  barredGlitchGaps(solution).every((gap) => !overlaps(solution, gap, span));

function hasGlitch(solution: Solution, pin: GlitchPin): boolean {
  const glitch = glitchIn(solution, gapAtMjd(solution, pin.mjd) ?? -1);
  if (!glitch) return false;
  const { tausDays, recoveryCount = glitch.recoveries.length, aloneIn } = pin;
  const epoch = pinnedEpoch(solution, pin);
  return (
    (!epoch || secondsBetween(epoch, glitch.epoch) === 0) &&
    (tausDays
      ? tausDays.join() === glitch.recoveries.map(({ tauDays }) => tauDays).join()
      : recoveryCount === glitch.recoveries.length) &&
    hasPinnedSize(glitch, pin) &&
    (!aloneIn || isClearOf(solution, aloneIn))
  );
}

/** Parameters are left out: no proposer can free one that is fixed, or hold one that is freed. */
const IS_MET: { [Kind in PinKind]?: (solution: Solution, pin: PinOf<Kind>) => boolean } = {
  glitches: hasGlitch,
  noGlitchMjds: (solution, mjd) =>
    !barredGlitchGaps(solution).includes(gapAtMjd(solution, mjd) ?? -1),
  noGlitchSpans: isClearOf,
  breakMjds: (solution, mjd) => breakIn(solution, gapAtMjd(solution, mjd)) !== undefined,
  joinMjds: (solution, mjd) => !breakIn(solution, gapAtMjd(solution, mjd)),
  turns(solution, pin) {
    const lacking = turnsLacking(solution, pin);
    if (lacking?.turns !== 0 || breakIn(solution, lacking.gap)) return false;
    const isTakenUp =
      glitchIn(solution, lacking.gap) ??
      solution.offsets.find((offset) => gapOfOffset(solution, offset) === lacking.gap);
    return !(pin.isPlain && isTakenUp);
  },
  // A break takes up any offset in its gap.
  offsets: (solution, pin) =>
    solution.offsets.some((offset) => isOffsetAt(solution, offset, pin)) ||
    ('mjd' in pin && breakIn(solution, gapAtMjd(solution, pin.mjd)) !== undefined),
  noOffsets: (solution, pin) =>
    solution.offsets.every((offset) => !isBarredOffset(solution, offset, pin)),
  noTerms: ({ wave, earlyRecoveries }, term) =>
    term === 'wave' ? !wave : earlyRecoveries.length === 0,
};

export function unmetPins(solution: Solution): PinPlace[] {
  return (Object.keys(solution.pins) as PinKind[]).flatMap((kind) =>
    (solution.pins[kind] ?? []).flatMap((pin, index) =>
      IS_MET[kind]?.(solution, pin as never) === false ? { kind, index } : [],
    ),
  );
}
