// A solution as a problem for the fitter. Each glitch and break is a reset of the state, which stands for
// its steps in the phase, f and ḟ. Only F2, the other parameters, offsets and recoveries are columns.
import { extent, lastAtOrBelow, median, sum, taylorTerm } from '../base/numbers';
import { filled } from '../fit/arrays';
import { varianceOf, type Noise, type NoisePrior } from '../fit/noise';
import { trimmed, type Column, type Problem } from '../fit/problem';
import { sigmaForWander, type State, type Walks } from '../fit/state';
import { DAY_SECONDS, toDays } from '../time/mjd';
import type { Glitch } from '../timing/glitch';
import { gapOf, glitchPinOf, recoveryRoom, startOf } from './gaps';
import { layoutOf } from './layout';
import { spanSeconds } from './observation';
import { NOISE, RECOVERY } from './priors';
import type { FittedObservation, FreeParameter, Offset, Solution } from './solution';
import { waveColumns } from './wave';

/** An outlier keeps its place with this variance, so that the fit still says how far off it is. */
export const OUTLIER_VARIANCE = 1;
/** After this many τ a recovery of a thousand turns is under 1e-8 turn. */
const LIFETIMES = 25;
/** Damps Gauss–Newton's steps in ln τ. */
export const LN_TAU_DAMPING = 0.7;

/** One of a solution's steps, with the places of its columns. */
export interface Reset {
  step: Glitch;
  kind: 'start' | 'glitch' | 'break';
  gap: number;
  /** From its epoch to the observation after it. */
  leadSeconds: number;
  /** Δf_d, and the change in ln τ unless τ is held. */
  recoveries: { size: number; lnTau: number | null }[];
  fddot: number | null;
}

export interface Design {
  problem: Problem;
  /** In time order, as the fitter has them. */
  resets: Reset[];
  f2: number | null;
  firstParameter: number;
  firstOffset: number;
  /** Its sine, and then its cosine. */
  firstWave: number;
}

/** The date about which F2 is fitted, in seconds from the first observation. */
export const f2OriginSeconds = (solution: Solution): number => spanSeconds(layoutOf(solution)) / 2;

export const isOffsetBy = (offset: Offset, { group, time }: FittedObservation): boolean =>
  'group' in offset ? group === offset.group : toDays(time) > offset.fromDays;

export function offsetColumn(solution: Solution, offset: Offset): Column {
  const { observations } = solution;
  const { ones, groupOffsets } = fixedPartOf(solution);
  if ('group' in offset) {
    return (groupOffsets[offset.group] ??= trimmed(
      filled(ones.length, (i) => Number(observations[i].group === offset.group)),
    ));
  }
  const first = lastAtOrBelow(layoutOf(solution).days, offset.fromDays) + 1;
  return { first, values: ones.subarray(first) };
}

/** −τ e^(−t/τ) from a gap on, t being counted from `leadSeconds` before its end. The reset takes the rest. */
export function recoveryColumn(
  solution: Solution,
  gap: number,
  leadSeconds: number,
  tauDays: number,
): Column {
  const { seconds } = layoutOf(solution);
  return decayFrom(seconds, gap, seconds[gap] - leadSeconds, tauDays * DAY_SECONDS);
}

function decayFrom(seconds: Float64Array, first: number, origin: number, tau: number): Column {
  const count = Math.max(1, lastAtOrBelow(seconds, origin + LIFETIMES * tau) + 1 - first);
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) values[k] = -tau * Math.exp((origin - seconds[first + k]) / tau);
  return { first, values };
}

/** The derivative by ln τ of a recovery with this column. */
function lnTauSlope(
  { first, values }: Column,
  seconds: Float64Array,
  leadSeconds: number,
  deltaFHz: number,
  tauDays: number,
): Float64Array {
  const slope = new Float64Array(values.length);
  for (let k = 0; k < slope.length; k++) {
    const lifetimes = (seconds[first + k] - seconds[first] + leadSeconds) / DAY_SECONDS / tauDays;
    slope[k] = values[k] * (deltaFHz * (1 + lifetimes));
  }
  return slope;
}

/** t³/6 likewise: a step in f̈. */
export function fddotColumn(solution: Solution, gap: number, leadSeconds: number): Column {
  const { seconds } = layoutOf(solution);
  return {
    first: gap,
    values: seconds.slice(gap).map((t) => taylorTerm(t - seconds[gap] + leadSeconds, 3)),
  };
}

/** The width of the prior on a recovery's size. The step at the epoch would grow with the recovery itself. */
export function recoverySdHz(solution: Solution, step: Glitch, gap: number): number {
  if (gap === 0) return RECOVERY.earlyFraction * layoutOf(solution).frequencyHz;
  const leadSeconds = leadSecondsOf(solution, step, gap);
  const left = step.recoveries.map(
    ({ deltaFHz, tauDays }) => deltaFHz * Math.exp(-leadSeconds / DAY_SECONDS / tauDays),
  );
  return RECOVERY.largestShare * Math.abs(step.steps[1] + sum(left)) + 1e-15;
}

export const leadSecondsOf = (solution: Solution, step: Glitch, gap: number): number =>
  (layoutOf(solution).days[gap] - toDays(step.epoch)) * DAY_SECONDS;

/** What depends on the observations' schedule alone. */
interface Scheduled {
  errorTurns: Float64Array;
  f2: Column;
  /** By their places, once they have been needed. */
  parameters: Column[];
  groupOffsets: Column[];
  ones: Float64Array;
  noisePrior: NoisePrior;
}

/** And on their numbering. */
interface Fixed extends Scheduled {
  values: Float64Array;
  /** −1 for an outlier. */
  groups: Int32Array;
  outliers: number[];
  stateSd: State;
}

const scheduledParts = new WeakMap<Float64Array, Scheduled>();
const fixedParts = new WeakMap<readonly FittedObservation[], Fixed>();

/** A walk's σ² goes as the 4th or 6th power of the frequency at which it meets the white noise. */
export const walkPowers = (crossoverPower: number): Walks => ({
  f: crossoverPower / 4,
  fdot: crossoverPower / 6,
});

function noisePriorOf(solution: Solution): NoisePrior {
  const layout = layoutOf(solution);
  const walksAt = (turns: number, seconds: number): NoisePrior['least'] => ({
    f: sigmaForWander('f', turns, seconds),
    fdot: sigmaForWander('fdot', turns, seconds),
  });
  const typicalErrorTurns = (group: number): number =>
    median(layout.errorTurns.filter((_, i) => solution.observations[i].group === group)) ??
    layout.typicalErrorTurns;
  return {
    powers: walkPowers(NOISE.crossoverPower.selection),
    least: walksAt(NOISE.leastErrors * layout.typicalErrorTurns, spanSeconds(layout)),
    most: walksAt(NOISE.mostTurns, layout.typicalGapSeconds),
    efacPoints: NOISE.efacPoints,
    leastEquadTurns: solution.groups.map(
      (_, group) => NOISE.leastEquadErrors * typicalErrorTurns(group),
    ),
  };
}

export function fixedPartOf(solution: Solution): Fixed {
  const { observations } = solution;
  const known = fixedParts.get(observations);
  if (known) return known;
  const layout = layoutOf(solution);
  const origin = f2OriginSeconds(solution);
  const [low, high] = extent(layout.turns);
  // Wide enough for any step in ḟ, or for a par file with no F1, and no wider, which would cost digits.
  const fdotSd = Math.max(
    Math.abs(layout.fdotHzPerSecond),
    1e-12,
    (2 * (high - low)) / origin ** 2,
  );
  const scheduled = scheduledParts.get(layout.seconds) ?? {
    errorTurns: new Float64Array(layout.errorTurns),
    f2: { first: 0, values: layout.seconds.map((t) => taylorTerm(t - origin, 3)) },
    parameters: [],
    groupOffsets: [],
    ones: new Float64Array(observations.length).fill(1),
    noisePrior: noisePriorOf(solution),
  };
  scheduledParts.set(layout.seconds, scheduled);
  const groups = new Int32Array(observations.length);
  const outliers: number[] = [];
  observations.forEach(({ outlier, group }, i) => {
    groups[i] = outlier ? -1 : group;
    if (outlier) outliers.push(i);
  });
  const fixed: Fixed = {
    values: new Float64Array(layout.turns),
    groups,
    outliers,
    stateSd: [1e12, 1, fdotSd],
    ...scheduled,
  };
  fixedParts.set(observations, fixed);
  return fixed;
}

export function parameterColumn(solution: Solution, { place, priorSd }: FreeParameter): Column {
  const { observations } = solution;
  return (fixedPartOf(solution).parameters[place] ??= trimmed(
    filled(observations.length, (i) => observations[i].derivatives[place]),
    priorSd,
  ));
}

function variancesOf({ white }: Noise, errorTurns: Float64Array, groups: Int32Array): Float64Array {
  const variances = new Float64Array(errorTurns.length).fill(OUTLIER_VARIANCE);
  for (let i = 0; i < variances.length; i++) {
    if (groups[i] >= 0) variances[i] = varianceOf(white[groups[i]], errorTurns[i]);
  }
  return variances;
}

/** Which decay times are fitted: all that are not pinned, all but those at the end of their range, or none. */
export type FreeTaus = 'all' | 'inner' | 'none';

export function designOf(solution: Solution, freeTaus: FreeTaus): Design {
  const { noise, parameters, offsets, wave, pins } = solution;
  const { seconds } = layoutOf(solution);
  const { values, errorTurns, groups, f2, stateSd } = fixedPartOf(solution);
  const columns: Column[] = [];
  const add = (...some: Column[]): number => columns.push(...some) - some.length;
  const places = {
    f2: pins.fix?.includes('F2') ? null : add(f2),
    firstParameter: add(...parameters.map((parameter) => parameterColumn(solution, parameter))),
    firstOffset: add(...offsets.map((offset) => offsetColumn(solution, offset))),
    firstWave: add(...(wave ? waveColumns(solution, wave) : [])),
  };

  const resetOf = (step: Glitch, kind: Reset['kind']): Reset => {
    const gap = gapOf(solution, step);
    const leadSeconds = leadSecondsOf(solution, step, gap);
    const priorSd = step.recoveries.length > 0 ? recoverySdHz(solution, step, gap) : 0;
    const recoveries = step.recoveries.map(({ deltaFHz, tauDays }) => {
      const column = recoveryColumn(solution, gap, leadSeconds, tauDays);
      const size = add({
        first: gap,
        values: column.values,
        priorSd,
      });
      const isAtEnd = freeTaus === 'inner' && recoveryRoom(solution, gap).tauDays.includes(tauDays);
      if (freeTaus === 'none' || isAtEnd || glitchPinOf(solution, step)?.tausDays) {
        return { size, lnTau: null };
      }
      const slope = lnTauSlope(column, seconds, leadSeconds, deltaFHz, tauDays);
      return { size, lnTau: add({ first: gap, values: slope, priorSd: LN_TAU_DAMPING }) };
    });
    const fddot = step.steps.length > 3 ? add(fddotColumn(solution, gap, leadSeconds)) : null;
    return { step, kind, gap, leadSeconds, recoveries, fddot };
  };
  const resets = [
    resetOf(startOf(solution), 'start'),
    ...solution.glitches.map((glitch) => resetOf(glitch, 'glitch')),
    ...solution.breaks.map((bridge) => resetOf(bridge, 'break')),
  ].sort((a, b) => a.gap - b.gap);

  const problem = {
    seconds,
    values,
    variances: variancesOf(noise, errorTurns, groups),
    walks: noise.walks,
    columns,
    resets: resets.map(({ gap }) => gap),
    stateSd,
  };
  return { problem, resets, ...places };
}
