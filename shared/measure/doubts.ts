// What stands between a measured glitch and the promise that it is real, in its gap, and of that size.
import { extent, sum, tabulate } from '../base/numbers';
import { MISLED_GAPS } from '../connect/sureness';
import { isSameSize } from '../detect/par-glitches';
import type { GlitchKind } from '../detect/set-up';
import { glitchIn } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { edgesOf, gapsNear, sessionsBeside } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { Doubt, Measurement, RivalPlacing } from '../solution/measurement';
import { DOUBT, RIVAL_NATS } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { DAY_SECONDS } from '../time/mjd';
import { wholeStepHz } from '../timing/glitch';

interface Case extends Omit<Measurement, 'doubts' | 'warnings'> {
  fit: Fit;
  gap: number;
  kind: GlitchKind;
}

const ALIASES_NAMED = 4;

function miscounting({ fit: { solution, gls }, gap }: Case): Doubt | false {
  const errors = gapsNear(solution, gap, MISLED_GAPS)
    .filter((near) => !solution.observations[near].outlier)
    .map((near) => gls.predictionError(near));
  const [, turns] = extent(errors);
  const text = `Near it the phase is predicted to only ${turns.toFixed(2)} turn, so turns may be miscounted. Its size could be far out, or it could be no glitch. Closer ToAs would settle it.`;
  return turns > DOUBT.predictionTurns && { code: 'size', text };
}

function noStep({ timing: { deltaF }, kind }: Case): Doubt | false {
  const text = `The fit does not bear out ${kind === 'glitch' ? 'a rise' : 'a fall'} in f: its interval for Δf reaches the other side of zero. It may be a change in ḟ alone.`;
  return !(kind === 'glitch' ? deltaF.low > 0 : deltaF.high < 0) && { code: 'real', text };
}

/** A fault of the model leaves steps of either sign, where a pulsar's own are nearly all rises. */
function amongFalls({ fit: { solution }, timing }: Case): Doubt | false {
  const leastHz = Math.abs(timing.deltaF.value) / DOUBT.likeRatio;
  const { length } = solution.glitches.filter((glitch) => wholeStepHz(glitch) < -leastHz);
  const text = `The solution has ${length} falls in f of about this size or more. Outside magnetars that points to a wrong position, orbit or pulse count, or to noise that the model lacks. Check the residuals.`;
  return length >= DOUBT.leastFalls && { code: 'real', text };
}

/** An intermittent pulsar spins down more slowly while it is off, and so comes back with a higher f and the same ḟ. */
function absence({ fit: { solution }, gap, timing }: Case): Doubt | false {
  const { seconds, typicalGapSeconds, fdotHzPerSecond } = layoutOf(solution);
  const gapSeconds = seconds[gap] - seconds[gap - 1];
  const share = timing.deltaF.value / (-fdotHzPerSecond * gapSeconds);
  const text = `It lies in a gap of ${Math.round(gapSeconds / DAY_SECONDS)} days. A spin-down ${Math.round(100 * share)}% slower during that gap, as when an intermittent pulsar is off, would make the same step. If the pulsar was looked for and not seen then, it is no glitch.`;
  const isLong = gapSeconds > DOUBT.absenceGaps * typicalGapSeconds;
  const { low, high } = timing.deltaFdotp;
  const couldBeOff = isLong && share > DOUBT.leastSlowing && share < 1 && low < 0 && high > 0;
  return couldBeOff && { code: 'real', text };
}

function rivalAliases({ timing, aliases, parFile }: Case): Doubt | false {
  const ownHz = timing.deltaF.value;
  const rivals = aliases.filter(
    ({ deltaF, lnLikelihoodRatio }) =>
      lnLikelihoodRatio > -RIVAL_NATS && Math.abs(deltaF / ownHz) < DOUBT.aliasRatio,
  );
  if (rivals.length === 0) return false;
  const sizes = rivals.slice(0, ALIASES_NAMED).map(({ deltaF }) => deltaF.toExponential(3));
  const more = rivals.length > ALIASES_NAMED ? ', and more' : '';
  const choice = parFile && isSameSize(ownHz, parFile.deltaF) ? " The par file's is given." : '';
  const text = `The ToAs are so regular that other sizes fit as well: Δf = ${sizes.join(', ')} Hz${more}.${choice} A ToA off the usual rhythm would settle it.`;
  return { code: 'size', text };
}

/** That one of some rivals is right, and not the glitch as it is measured or another. */
function chanceOf(some: readonly RivalPlacing[], all: readonly RivalPlacing[]): number {
  const oddsOf = (rivals: readonly RivalPlacing[]): number =>
    sum(rivals.map(({ lnOdds }) => Math.exp(Math.min(lnOdds, 100))));
  return oddsOf(some) / (1 + oddsOf(all));
}

function rivalGaps({ fit: { solution }, gap, rivals }: Case): Doubt | false {
  const [before, after] = layoutOf(solution).mjds.slice(gap - 1, gap + 1);
  const elsewhere = rivals.filter((rival) => rival.after !== after);
  const share = 1 - chanceOf(elsewhere, rivals);
  if (share >= DOUBT.leastShare) return false;
  const likely = elsewhere.filter(({ lnOdds }) => lnOdds > elsewhere[0].lnOdds - RIVAL_NATS);
  const [first, last] = extent([
    before,
    after,
    ...likely.flatMap((one) => [one.before, one.after]),
  ]);
  const text = `The chance that it is in this very gap is ${Math.round(100 * share)}%. It could lie from MJD ${first.toFixed(1)} to ${last.toFixed(1)}, and only ToAs from then can tell.`;
  return { code: 'gap', text };
}

function rivalCounts({ fit: { solution }, gap, rivals }: Case): Doubt | false {
  const recounted = rivals.filter(({ after }) => after === solution.observations[gap].mjd);
  const chance = chanceOf(recounted, rivals);
  if (1 - chance >= DOUBT.leastShare) return false;
  const text = `The turns just after it could be counted otherwise, with a chance of ${Math.round(100 * chance)}%. Its Δf would then be ${recounted[0].deltaF.toExponential(2)} Hz. Closer ToAs from then would settle it.`;
  return { code: 'size', text };
}

/** Between two rises that together add under a turn to any gap, another count would make one of them a fall. */
function hasOneCount(solution: Solution, first: number, end: number): boolean {
  const { seconds } = layoutOf(solution);
  const [earlier, later] = [first, end].map((gap) => glitchIn(solution, gap));
  if (!earlier || !later) return false;
  const stepsHz = [earlier, later].map(wholeStepHz);
  const gapsSeconds = tabulate(end - first + 1, (k) => seconds[first + k] - seconds[first + k - 1]);
  return Math.min(...stepsHz) > 0 && sum(stepsHz) * extent(gapsSeconds)[1] < 1;
}

function fewSessions({ fit: { solution }, gap }: Case): Doubt | false {
  const edges = edgesOf(solution);
  const n = edges.indexOf(gap);
  const sides = sessionsBeside(solution, gap).map((sessions, side) =>
    hasOneCount(solution, edges[n + side - 1], edges[n + side]) ? Infinity : sessions,
  );
  const least = Math.min(...sides);
  const text = `Only ${least} sessions ${least === sides[1] ? 'follow' : 'precede'} it before another step or an end, too few to check their turns. With other turns it has another size. More ToAs on that side would settle it.`;
  return least < DOUBT.leastSessions && { code: 'size', text };
}

function outlierBeside({ fit: { solution }, gap }: Case): Doubt | false {
  const beside = solution.observations.slice(gap - 1, gap + 1).find(({ outlier }) => outlier);
  if (!beside) return false;
  const text = `The ToA beside it, at MJD ${beside.mjd.toFixed(2)}, does not fit and is left out. If that ToA is sound, the glitch is on its other side or has a faster recovery. Check its profile.`;
  return { code: 'gap', text };
}

/** What is left of Δf without the whole turns that it adds on the schedule's rhythm. */
function offRhythmHz({ timing: { deltaF }, aliases }: Case): number {
  const rhythmsHz = [0, ...aliases.map((alias) => Math.abs(alias.deltaF - deltaF.value))];
  return Math.min(...rhythmsHz.map((hz) => Math.abs(Math.abs(deltaF.value) - hz)));
}

function onRhythm(subject: Case): Doubt | false {
  const leastHz = DOUBT.rhythmShare * Math.abs(subject.timing.deltaF.value);
  const text =
    'It adds almost exactly whole turns from one observation to the next, so a step in the phase alone, as from a clock or a backend, looks much the same. A ToA off the usual rhythm would settle it.';
  return offRhythmHz(subject) < leastHz && { code: 'real', text };
}

function missingClock(subject: Case): Doubt | false {
  const { fit, epochMjd, timing, frequencyHz } = subject;
  const isUnclocked = fit.solution.unclockedMjds.some(
    ([from, to]) => epochMjd > from && epochMjd < to,
  );
  // A step that recovers in full leaves only a step in the phase.
  const leastHz = Math.min(offRhythmHz(subject), Math.abs(timing.deltaFp.value));
  const couldMatter = leastHz < DOUBT.clockRate * frequencyHz;
  const text =
    "The site's clock file is missing here, and a fault of the clock could make a step of this size. Give the clock files to settle it.";
  return isUnclocked && couldMatter && { code: 'real', text };
}

export function doubtsAbout(subject: Case): Doubt[] {
  return [
    noStep,
    amongFalls,
    onRhythm,
    missingClock,
    absence,
    rivalGaps,
    rivalCounts,
    outlierBeside,
    miscounting,
    rivalAliases,
    fewSessions,
  ]
    .map((test) => test(subject))
    .filter((doubt) => doubt !== false);
}
