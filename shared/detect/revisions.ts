// Proposers that look again at what a solution has, now that the rest is known.
import { argMax, sum } from '../base/numbers';
import { aliasesOf, withSpinCarriedBack } from '../connect/aliases';
import { islandsIn, looseStretches, type Stretch } from '../connect/islands';
import { recounts, type Recount } from '../connect/recount';
import { mayBeMiscounted, MISLED_GAPS } from '../connect/sureness';
import { wanderTurns } from '../fit/state';
import { bestFit } from '../solution/best-fit';
import {
  glitchIn,
  withFreedom,
  withGlitchMoved,
  withoutGlitch,
  withoutOffset,
  withRecoveries,
} from '../solution/edits';
import { Fit } from '../solution/fit';
import { gapAtMjd, gapOf, glitchPinOf, sessionsBetween, stepsOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { LN_ODDS, RIVAL_NATS } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { unmetPins } from '../solution/unmet-pins';
import { toDays } from '../time/mjd';
import { wholeStepHz } from '../timing/glitch';
import type { Judge } from './judge';
import { withLikeliestTurns, withPins } from './pinned';
import { recountsInto } from './pinned-glitch';
import { furtherRecovery } from './recoveries';
import { Surroundings } from './rivals';

/** A term that is this many standard deviations from zero is not worth trying without. */
const SURE_SIGMAS = 12;
/** So many steps in a row may have stood in for one glitch. */
const MOST_MERGED = 3;
const MOST_RECOUNTS = 3;
/** A glitch this many times smaller than the one before may be no more than that one's recovery. */
const FOLLOWER_RATIO = 3;

/** The gaps of the glitches that are open to question, the least sure first. */
function openGaps({ best }: Judge): number[] {
  const { solution } = best;
  return solution.glitches
    .filter((glitch) => !glitchPinOf(solution, glitch))
    .map((glitch) => gapOf(solution, glitch))
    .sort((a, b) => sigmasOf(best, a) - sigmasOf(best, b));
}

const pinnedGaps = ({ solution }: Judge): number[] =>
  solution.glitches
    .filter((glitch) => glitchPinOf(solution, glitch))
    .map((glitch) => gapOf(solution, glitch));

function sigmasOf(fit: Fit, gap: number): number {
  const { mean, covariance } = fit.step(fit.resetIn(gap));
  return Math.abs(mean[1]) / Math.sqrt(covariance.p11);
}

/** Puts to the judge the one of these that is best at the present noise, if it is near to winning. */
function considerBest(judge: Judge, proposals: readonly Solution[]): void {
  // Each is weighed while it still has the workspace.
  const weighed = proposals.map((proposal) => {
    const { solution, lnEvidence } = new Fit(proposal);
    return { solution, lnEvidence };
  });
  const best = weighed[argMax(weighed.map(({ lnEvidence }) => lnEvidence))];
  if (best?.lnEvidence > judge.best.lnEvidence - 2 * RIVAL_NATS) judge.consider(best.solution);
}

/** A pin that cannot be met now may be within reach once the solution has changed. */
function proposePins(judge: Judge): void {
  const { solution } = judge;
  const unmet = unmetPins(solution);
  const state = [unmet, noiseRung(solution), stepsOf(solution).map((one) => one.recoveries.length)];
  if (unmet.length > 0 && judge.hears(`pins ${JSON.stringify(state)}`, 0)) {
    judge.weigh(withPins(solution));
  }
}

/** The pins come first, as they may say which glitches there are, and at which aliases. */
export function proposeAliases(judge: Judge): void {
  proposePins(judge);
  for (const gap of [...pinnedGaps(judge), ...openGaps(judge)]) {
    const glitch = glitchIn(judge.solution, gap);
    if (
      !glitch ||
      !judge.hears(
        `aliases ${gap} ${wholeStepHz(glitch).toPrecision(2)} ${glitch.recoveries.length}`,
        0,
      )
    ) {
      continue;
    }
    const carried = withSpinCarriedBack(judge.solution, gap);
    considerBest(judge, [
      ...aliasesOf(judge.solution, gap).map(({ solution }) => solution),
      ...(carried ? [withLikeliestTurns(carried, gap)] : []),
    ]);
  }
}

/** A count is worth making again once the noise has changed by an e-fold. */
const noiseRung = (solution: Solution): number =>
  Math.round(Math.log(wanderTurns(solution.noise.walks, layoutOf(solution).typicalGapSeconds)));

/** The dates of each step near which pulses may be misnumbered, of each with its close neighbours, and of the ends. */
function suspectSpans(fit: Fit): [from: number, to: number][] {
  const { solution } = fit;
  const { observations } = solution;
  const { days, typicalGapSeconds } = layoutOf(solution);
  const steps = fit.design.resets.slice(1);
  const spans = steps.flatMap(({ step, gap, kind }, n) => {
    const near = steps
      .slice(n, n + MOST_MERGED)
      .filter((other) => sessionsBetween(solution, gap, other.gap) <= 2 * MISLED_GAPS);
    return near.flatMap((last, k): [number, number][] => {
      const hz = sum(near.slice(0, k + 1).map((one) => Math.abs(wholeStepHz(one.step))));
      // One that adds no turn to these gaps cannot have misled the numbering.
      const misleads = hz * MISLED_GAPS * typicalGapSeconds > 0.5;
      // A few sessions between two steps fit some wrong count as well as the right one.
      const isSuspect =
        kind === 'break' ||
        observations.slice(gap - 1, gap + 1).some(({ outlier }) => outlier) ||
        (misleads && (k > 0 || mayBeMiscounted(fit, gap)));
      return isSuspect ? [[toDays(step.epoch), toDays(last.step.epoch)]] : [];
    });
  });
  const ends = [-Infinity, Infinity].filter(
    (end) =>
      solution.unnumbered.some(
        ({ time }) => (toDays(time) - days[end < 0 ? 0 : days.length - 1]) * end > 0,
      ) || mayBeMiscounted(fit, end < 0 ? 1 : days.length - 1),
  );
  return [...spans.reverse(), ...ends.map((end): [number, number] => [end, end])];
}

/** Whether one wins. `fit` is the solution itself, or a rival that has given up more sessions. */
function considerIslands(judge: Judge, fit: Fit, stretch: Stretch): boolean {
  const islands = islandsIn(fit, stretch).filter(
    ({ solution }) => stepsOf(solution).length > stepsOf(judge.solution).length,
  );
  const fits = islands.map(({ solution, lnSaved }) =>
    bestFit(solution, judge.best.lnEvidence - lnSaved),
  );
  const at = argMax(fits.map(({ lnEvidence }, n) => lnEvidence + islands[n].lnSaved));
  return islands.length > 0 && judge.weigh(fits[at], islands[at].lnSaved);
}

export function proposeIslands(judge: Judge): void {
  const wins = (stretch: Stretch): boolean => {
    const { loose } = stretch;
    const name = `island ${loose[0].days} ${loose.length} ${noiseRung(judge.solution)}`;
    return judge.hears(name, 0) && considerIslands(judge, judge.best, stretch);
  };
  while (looseStretches(judge.solution).some(wins));
}

/** A pinned glitch keeps its gap, but the turns round it are as open as any. */
function proposePinnedRecounts(judge: Judge): void {
  for (const { mjd } of judge.solution.pins.glitches ?? []) {
    const { best, solution } = judge;
    const gap = gapAtMjd(solution, mjd);
    if (gap === null || !glitchIn(solution, gap) || !mayBeMiscounted(best, gap)) continue;
    if (!judge.hears(`pinned recount ${mjd} ${noiseRung(solution)}`, 0)) continue;
    for (const recounted of recountsInto(solution, gap, mjd)) {
      judge.weigh(withPins(recounted));
    }
  }
}

export function proposeRecounts(judge: Judge): void {
  proposePinnedRecounts(judge);
  for (const span of suspectSpans(judge.best)) {
    const { best, solution } = judge;
    const isGone = (day: number): boolean =>
      Number.isFinite(day) && stepsOf(solution).every(({ epoch }) => toDays(epoch) !== day);
    if (span.some(isGone) || !judge.hears(`recount ${span} ${noiseRung(solution)}`, 0)) continue;
    const proposals: Recount[] = [];
    for (const recount of recounts(best, span)) {
      if (
        proposals.length === MOST_RECOUNTS ||
        recount.lnOdds < proposals[0]?.lnOdds - 3 * RIVAL_NATS
      ) {
        break;
      }
      // An end that does not fit is kept as outliers, so that it is still compared with its prediction.
      const losesEnd =
        !Number.isFinite(span[0]) &&
        recount.solution.unnumbered.length > solution.unnumbered.length;
      if (!losesEnd) proposals.push(recount);
    }
    // ToAs that are given up can no longer ask for the recovery that they lack, so that costs a break more.
    for (const { solution: edited } of proposals) {
      const givesUp = edited.unnumbered.length > judge.solution.unnumbered.length;
      if (judge.consider(edited, givesUp ? LN_ODDS.break : 0) || !givesUp) continue;
      const rival = new Fit(edited);
      const given = looseStretches(rival.solution).find(({ loose }) =>
        loose.some(
          ({ members, isNumbered }) => !isNumbered && solution.observations.includes(members[0]),
        ),
      );
      if (given) considerIslands(judge, rival, given);
    }
  }
}

/** Without the glitch in a gap, and with one more recovery of the step before it. */
function asRecovery({ best, solution }: Judge, gap: number): Solution | null {
  const n = best.resetIn(gap);
  const [own, earlier] = [best.meanSteps[n], best.meanSteps[n - 1]];
  if (n > 1 && Math.abs(earlier[1]) < FOLLOWER_RATIO * Math.abs(own[1])) return null;
  const without = new Fit(withoutGlitch(solution, gap));
  const proposal = furtherRecovery(without, best.design.resets[n - 1].gap);
  return proposal && proposal.lnOdds > 0
    ? withRecoveries(without.solution, proposal.gap, proposal.recoveries)
    : null;
}

/** Moves each glitch to its likeliest gap, or takes it out if something else does better. */
export function proposeRivals(judge: Judge): void {
  for (const gap of openGaps(judge)) {
    if (!glitchIn(judge.solution, gap) || judge.isSpent) continue;
    const recovering = asRecovery(judge, gap);
    if (recovering && judge.consider(recovering)) continue;
    const surroundings = new Surroundings(judge.solution, gap);
    const { likeliestGap, lnAnyGap } = surroundings;
    if (
      likeliestGap !== gap &&
      judge.consider(withGlitchMoved(judge.solution, gap, likeliestGap))
    ) {
      continue;
    }
    if (sigmasOf(judge.best, gap) > SURE_SIGMAS) continue;
    const fits = surroundings.rivals(judge.best.lnEvidence + lnAnyGap).map(({ fit }) => fit);
    judge.weigh(fits[argMax(fits.map(({ lnEvidence }) => lnEvidence))], -lnAnyGap);
  }
}

/** Takes out the recoveries, offsets, parameters and wave that are no longer needed. */
export function proposeFewerTerms(judge: Judge): void {
  const isWeak = ({ gls }: Fit, column: number): boolean =>
    Math.abs(gls.coefficients[column]) <= SURE_SIGMAS * gls.sd(column);
  for (const { gap } of judge.best.design.resets) {
    const { best, solution } = judge;
    const { step, recoveries } = best.design.resets[best.resetIn(gap)];
    if (glitchPinOf(solution, step)?.tausDays) continue;
    recoveries.some(
      ({ size }, k) =>
        isWeak(best, size) &&
        judge.consider(withRecoveries(solution, gap, step.recoveries.toSpliced(k, 1))),
    );
  }
  for (let j = judge.solution.offsets.length - 1; j >= 0; j--) {
    if (isWeak(judge.best, judge.best.design.firstOffset + j)) {
      judge.consider(withoutOffset(judge.solution, j));
    }
  }
  for (const { name, isAsked } of judge.solution.parameters) {
    const j = judge.solution.parameters.findIndex((one) => one.name === name);
    if (!isAsked && isWeak(judge.best, judge.best.design.firstParameter + j)) {
      judge.consider(withFreedom(judge.solution, name, false));
    }
  }
  if (judge.solution.wave) judge.consider({ ...judge.solution, wave: null });
}
