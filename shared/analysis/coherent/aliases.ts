import { argMax, mean, sum, TWO_PI } from '../../base/numbers';
import { DAY_SECONDS } from '../../time/mjd';
import type { Alias } from '../../measure/measurement';
import { largestStepHz } from '../../connect/seeds';
import type { PhaseEvent } from './events';
import { lnEvidenceOf } from './scan';
import type { Series } from './series';
import { ladderFor } from './smooth';

// If δ t is nearly whole at every ToA after a glitch, Δf + δ fits as well with other pulse numbers.

/** Residuals that are off by this much still look phase-connected. */
const LIKE_TURNS = 0.05;
/** Peaks are looked for in the first few ToAs, and then checked in all. */
const SCOUTED_TOAS = 24;
const OVERSAMPLING = 5;
const MAX_TRIALS = 1e6;
const LEAST_COHERENCE = 0.85;
const MAX_ALIASES = 12;
/** An alias this small, of either sign, may be no glitch at all but a step in the phase. */
const NO_STEP_SHARE = 2e-3;
/** Sizes whose log odds are within this of each other cannot be told apart. */
export const RIVAL_NATS = 3;

/** The frequencies up to `mostHz` at which these times are nearly in phase. */
function windowPeaks(seconds: number[], mostHz: number): number[] {
  const stepHz = 1 / (OVERSAMPLING * seconds[seconds.length - 1]);
  const trials = Math.min(MAX_TRIALS, Math.ceil(mostHz / stepHz) + 1);
  const [real, imaginary] = [new Float32Array(trials), new Float32Array(trials)];
  for (const t of seconds) {
    const [cos, sin] = [Math.cos(TWO_PI * stepHz * t), Math.sin(TWO_PI * stepHz * t)];
    for (let k = 0, x = 1, y = 0; k < trials; k++) {
      real[k] += x;
      imaginary[k] += y;
      const turned = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turned;
    }
  }
  const power = real.map((x, k) => x * x + imaginary[k] ** 2);
  const least = (LEAST_COHERENCE * seconds.length) ** 2;
  const peaks: number[] = [];
  for (let k = OVERSAMPLING; k < trials - 1; k++) {
    if (power[k] > least && power[k] > power[k - 1] && power[k] >= power[k + 1]) {
      peaks.push(k * stepHz);
    }
  }
  return peaks;
}

interface Renumbering {
  shiftHz: number;
  counts: number[];
  rmsTurns: number;
}

/** Follows a peak through all the ToAs, fitting a line to the whole turns as it goes. */
function renumbering(seconds: number[], startHz: number): Renumbering {
  let [shiftHz, phase] = [startHz, 0];
  const counts: number[] = [];
  for (const t of seconds) {
    counts.push(Math.round(shiftHz * t + phase));
    if (counts.length < Math.min(SCOUTED_TOAS, seconds.length)) continue;
    const known = seconds.slice(0, counts.length);
    const [middle, level] = [mean(known), mean(counts)];
    shiftHz =
      sum(known.map((s, i) => (s - middle) * (counts[i] - level))) /
      sum(known.map((s) => (s - middle) ** 2));
    phase = level - shiftHz * middle;
  }
  const rmsTurns = Math.sqrt(mean(seconds.map((t, i) => (shiftHz * t + phase - counts[i]) ** 2)));
  return { shiftHz, counts, rmsTurns };
}

export interface Recount extends Alias {
  /** The whole turns that it adds to each ToA. */
  shifts: number[];
}

/** The other sizes that leave the residuals looking connected, the likeliest first. */
export function aliasesOf(series: Series, own: PhaseEvent, others: PhaseEvent[]): Recount[] {
  const { deltaFHz: deltaF } = own;
  const { days } = series;
  const first = days.findIndex((day) => day > own.epochDays);
  const until = Math.min(
    ...others
      .filter((e) => e.kind === 'glitch' && e.epochDays > own.epochDays)
      .map((e) => e.epochDays),
  );
  const seconds = days
    .filter((day, i) => i >= first && day < until)
    .map((day) => (day - days[first]) * DAY_SECONDS);
  if (seconds.length < 3) return [];
  const mostHz = largestStepHz(series.frequencyHz);
  const found = windowPeaks(seconds.slice(0, SCOUTED_TOAS), Math.max(mostHz, Math.abs(deltaF)))
    .slice(0, 20 * MAX_ALIASES)
    .map((peakHz) => renumbering(seconds, peakHz))
    .filter(({ rmsTurns }) => rmsTurns < LIKE_TURNS)
    .flatMap((shift) =>
      [-1, 1].map((sign) => ({ ...shift, sign, deltaF: deltaF + sign * shift.shiftHz })),
    )
    // A glitch's alias that is a fall in f is of no interest, but an anti-glitch's that is a rise is.
    .filter(
      (alias) =>
        alias.deltaF < mostHz && alias.deltaF > Math.min(-NO_STEP_SHARE * deltaF, 2 * deltaF),
    )
    .sort((a, b) => a.rmsTurns - b.rmsTurns || a.deltaF - b.deltaF)
    .slice(0, MAX_ALIASES);
  if (found.length === 0) return [];
  const lnEvidence = (turns: number[]): number =>
    lnEvidenceOf(ladderFor({ ...series, turns }, [own, ...others]));
  const lnOwn = lnEvidence(series.turns);
  return found
    .map(({ counts, sign, deltaF: size, shiftHz }) => {
      // Only the part that a step in f cannot take up is added, which keeps the digits.
      const turns = series.turns.map((value, i) =>
        i - first in counts
          ? value + sign * (counts[i - first] - shiftHz * seconds[i - first])
          : value,
      );
      const shifts = days.map((_, i) => sign * (counts[i - first] ?? 0));
      return { deltaF: size, lnLikelihoodRatio: lnEvidence(turns) - lnOwn, shifts };
    })
    .sort((a, b) => b.lnLikelihoodRatio - a.lnLikelihoodRatio);
}

/** Sizes are log-uniform, so a far larger one must fit better to be as likely. */
export const aliasLnOdds = ({ deltaF, lnLikelihoodRatio }: Alias, ownHz: number): number =>
  lnLikelihoodRatio + Math.log(Math.abs(ownHz / deltaF));

/** The alias that should take the place of a glitch of this size, if there is one. */
export function likelierAlias(aliases: Recount[], ownHz: number): Recount | undefined {
  const lnOdds = (alias: Alias): number => aliasLnOdds(alias, ownHz);
  const best = aliases.at(argMax(aliases.map(lnOdds)));
  if (!best) return undefined;
  // Of two sizes that cannot be told apart, the smaller is the safer to give.
  const neededNats = Math.abs(best.deltaF) < Math.abs(ownHz) ? 0 : RIVAL_NATS;
  return lnOdds(best) > neededNats ? best : undefined;
}
