// Puts a glitch where the user has pinned it, with the turns round it counted to suit.
import { argMax } from '../base/numbers';
import { aliasesOf } from '../connect/aliases';
import { recounts } from '../connect/recount';
import { bestFit } from '../solution/best-fit';
import {
  glitchIn,
  renumbered,
  withGlitch,
  withGlitchMoved,
  withoutGlitch,
  withOutliers,
  withRecoveries,
} from '../solution/edits';
import { Fit } from '../solution/fit';
import {
  barredToGlitch,
  gapAtMjd,
  gapOf,
  gapsNear,
  glitchPinOf,
  hasPinnedSize,
} from '../solution/gaps';
import type { GlitchPin } from '../solution/pins';
import type { Solution } from '../solution/solution';
import { pinnedEpoch } from '../solution/unmet-pins';
import { toDays } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import { furtherRecovery } from './recoveries';
import { NEAR_GAPS } from './rivals';

const MOST_RECOUNTS = 2;
/** Each list of aliases reaches a dozen further. */
const MOST_ALIAS_HOPS = 8;
/** Outliers still pull a little on the fit, so their nearest pulses take a few tries to find. */
const NUMBERING_PASSES = 3;

/** Each is fitted only for as long as it could beat those before it. */
export function likeliestOf([first, ...rest]: readonly Solution[]): Solution {
  return rest.reduce((best, solution) => {
    const fit = bestFit(solution, best.lnEvidence);
    return fit.lnEvidence > best.lnEvidence ? fit : best;
  }, bestFit(first)).solution;
}

/** The likeliest counts of the turns near the glitch in a gap that put it in the gap that holds a date. */
export function recountsInto(solution: Solution, from: number, mjd: number): Solution[] {
  const { pins, observations } = solution;
  const { epoch, steps, recoveries } = glitchIn(solution, from) as Glitch;
  const open = new Fit({ ...solution, pins: { fix: pins.fix } });
  const found: Solution[] = [];
  for (const { solution: recounted, gap } of recounts(open, [toDays(epoch), toDays(epoch)])) {
    if (gap === null || gap !== gapAtMjd(recounted, mjd)) continue;
    if (recounted.observations.length < observations.length) continue;
    // A recount has only a trial recovery, where the glitch may have several that are well fitted.
    const own = recoveries.length > 0 ? [withGlitch(recounted, gap, { steps, recoveries })] : [];
    found.push(...[...own, recounted].map((one) => ({ ...one, pins })));
    if (found.length >= MOST_RECOUNTS * (own.length + 1)) break;
  }
  return found;
}

/** With the observations from `first` up to `end` given the pulses that all the others predict. */
function withPredictedPulses(start: Solution, first: number, end: number): Solution {
  const isOpen = (i: number): boolean => i >= first && i < end;
  let solution = withOutliers(start, (i) => isOpen(i) || undefined);
  for (let pass = 0; pass < NUMBERING_PASSES; pass++) {
    const fit = new Fit(solution);
    solution = renumbered(fit.solution, (i) =>
      isOpen(i) ? -Math.round(fit.surprise(i).turns) : 0,
    );
  }
  return withOutliers(solution, (i) => (isOpen(i) ? false : undefined));
}

/** A glitch that is near the pin, or that the pins bar, may be the very one that is meant. */
function withGlitchPlaced(solution: Solution, gap: number, mjd: number): Solution {
  const isBarred = barredToGlitch(solution);
  const near = gapsNear(solution, gap, NEAR_GAPS);
  const movable = [
    solution.glitches.findLast((glitch) => gapOf(solution, glitch) < gap),
    solution.glitches.find((glitch) => gapOf(solution, glitch) > gap),
  ]
    .flatMap((glitch) => (glitch && !glitchPinOf(solution, glitch) ? gapOf(solution, glitch) : []))
    .filter((from) => near.includes(from) || isBarred(from));
  const moves = movable.flatMap((from) => [
    ...recountsInto(solution, from, mjd),
    withPredictedPulses(
      withGlitchMoved(solution, from, gap),
      Math.min(from, gap),
      Math.max(from, gap),
    ),
  ]);
  const added = withGlitch(movable.filter(isBarred).reduce(withoutGlitch, solution), gap);
  return likeliestOf([...moves, added]);
}

function withRecoveryCount(solution: Solution, gap: number, count: number): Solution {
  const { recoveries } = glitchIn(solution, gap) as Glitch;
  if (recoveries.length === count) return solution;
  const proposals =
    recoveries.length > count
      ? recoveries.map((_, k) => recoveries.toSpliced(k, 1))
      : [furtherRecovery(new Fit(solution), gap)?.recoveries].filter((some) => some !== undefined);
  if (proposals.length === 0) return solution;
  const nearer = likeliestOf(proposals.map((some) => withRecoveries(solution, gap, some)));
  return withRecoveryCount(nearer, gap, count);
}

/** A recovery that only the first session after a glitch sees can take up a whole turn of it. */
function slipsAfter(solution: Solution, gap: number): Solution[] {
  const { observations } = solution;
  return [-1, 1].flatMap((turns) => {
    const slipped = renumbered(solution, (i) =>
      observations[i].session === observations[gap].session ? turns : 0,
    );
    const recoveries = furtherRecovery(new Fit(slipped), gap)?.recoveries;
    return [slipped, ...(recoveries ? [withRecoveries(slipped, gap, recoveries)] : [])];
  });
}

/** At the alias, or else with the count of the nearest turns, that gives the pinned size. */
function withPinnedSize(start: Solution, pin: GlitchPin): Solution {
  const gapIn = (solution: Solution): number => gapAtMjd(solution, pin.mjd) as number;
  const glitchOf = (solution: Solution): Glitch => glitchIn(solution, gapIn(solution)) as Glitch;
  const isMet = (solution: Solution): boolean => hasPinnedSize(glitchOf(solution), pin);
  const [lowHz, highHz] = pin.deltaFRangeHz ?? [0, 0];
  const nearness = (solution: Solution): number =>
    -Math.abs(wholeStepHz(glitchOf(solution)) - (lowHz + highHz) / 2);
  let solution = start;
  for (let hop = 0; hop < MOST_ALIAS_HOPS && !isMet(solution); hop++) {
    const all = [solution, ...aliasesOf(solution, gapIn(solution)).map((one) => one.solution)];
    const nearest = all[argMax(all.map(nearness))];
    if (nearest === solution) break;
    solution = nearest;
  }
  if (isMet(solution)) return solution;
  const counts = [...slipsAfter(start, gapIn(start)), ...recountsInto(start, gapIn(start), pin.mjd)]
    .map((one) => bestFit(one).solution)
    .filter(isMet);
  return counts.length > 0 ? likeliestOf(counts) : start;
}

export function withPinnedGlitch(start: Solution, pin: GlitchPin): Solution {
  const wanted = gapAtMjd(start, pin.mjd);
  if (wanted === null) return start;
  const placed = glitchIn(start, wanted) ? start : withGlitchPlaced(start, wanted, pin.mjd);
  const sized = withPinnedSize(placed, pin);
  // A recount may have numbered more observations.
  const gap = gapAtMjd(sized, pin.mjd) as number;
  const glitch = glitchIn(sized, gap) as Glitch;
  const dated = withGlitch(sized, gap, {
    ...glitch,
    epoch: pinnedEpoch(sized, pin) ?? glitch.epoch,
  });
  const { tausDays, recoveryCount = glitch.recoveries.length } = pin;
  if (!tausDays) return withRecoveryCount(dated, gap, recoveryCount);
  return withRecoveries(
    dated,
    gap,
    tausDays.map((tauDays, k) => ({ tauDays, deltaFHz: glitch.recoveries[k]?.deltaFHz ?? 0 })),
  );
}
