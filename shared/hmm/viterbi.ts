import { argMax, tabulate } from '../base/numbers';
import { gapTurns, lnEmission } from './emission';
import type { LogValues, OnFraction } from './engine';
import { lnJumpWeights } from './jump';
import { stateCount, type Gap, type Model } from './model';
import { segmentLength } from './segments';
import { drift, halfWidth, lnWanderWeight, wanderOf } from './wander';

/**
 * One gap without a glitch, with maxima for sums: from ln δ before it to ln δ after its emission.
 * Any constant may be added to the result, which need last only until the next call with the same `place`.
 */
export type BestStep = (lnDelta: LogValues, gap: number, place: number) => LogValues;

function jumpWeights(model: Model, gap: Gap): Float64Array[] {
  const wander = wanderOf(model, gap);
  return tabulate(model.grid.fdotCount, (row) => lnJumpWeights(model.grid, gap, wander, row));
}

/** ln G changes by less than this over its plateau. */
const PLATEAU_NATS = 1e-12;

/** Raises `best` to the best way into each column from one row. */
function jumpFromRow(sources: LogValues, lnG: Float64Array, h: number, best: Float64Array): void {
  const n = best.length;
  const lnPlateau = lnG[2 * n - 1 - h];
  const leastD = lnG.findIndex((weight) => weight > -Infinity) - n;
  const plateauD = lnG.findIndex((weight) => weight >= lnPlateau - PLATEAU_NATS) - n;
  // G rises to a plateau, and leaves it only for sources in the first h columns. So a later source
  // can win only if it beats all those to its left, and on the plateau only the latest such one.
  let record = -Infinity;
  for (let i = 0; i < n; i++) {
    if (sources[i] <= record) continue;
    if (i >= h) record = sources[i];
    const outdone = i >= h && sources[i + 1] > record;
    const end = outdone ? Math.min(n, i + 1 + plateauD) : n;
    for (let j = Math.max(0, i + leastD); j < end; j++) {
      const value = sources[i] + lnG[j - i + n];
      if (value > best[j]) best[j] = value;
    }
  }
}

function bestJump(model: Model, lnDelta: LogValues, gap: Gap, lnGs: Float64Array[]): Float64Array {
  const n = model.grid.fCount;
  const best = new Float64Array(n).fill(-Infinity);
  lnGs.forEach((lnG, row) => {
    jumpFromRow(lnDelta.subarray(row * n, (row + 1) * n), lnG, halfWidth(model, gap), best);
  });
  const peak = best[argMax(best)];
  return lnEmission(model, gap).map((lnE, state) => lnE + (best[state % n] - peak));
}

/** The state before a gap from which `state` is best reached. `lnGs` are the weights of its jump, if it has one. */
function bestSource(
  model: Model,
  lnDelta: LogValues,
  gap: Gap,
  lnGs: Float64Array[] | undefined,
  state: number,
): number {
  const { fCount: n, fdotCount } = model.grid;
  const [row, column] = [Math.floor(state / n), state % n];
  let best = { source: 0, value: -Infinity };
  const consider = (k: number, i: number, lnWeight: number): void => {
    const value = lnDelta[k * n + i] + lnWeight;
    if (value > best.value) best = { source: k * n + i, value };
  };
  if (lnGs) {
    lnGs.forEach((lnG, k) => {
      for (let i = 0; i < n; i++) consider(k, i, lnG[column - i + n]);
    });
  } else {
    const h = halfWidth(model, gap);
    const arrival = column - drift(model.grid, gap, row);
    for (let k = 0; k < fdotCount; k++) {
      for (let i = Math.max(0, arrival - h); i <= Math.min(n - 1, arrival + h); i++) {
        // No weight is above one.
        if (lnDelta[k * n + i] <= best.value) continue;
        consider(k, i, lnWanderWeight(model, gap.seconds, row - k, arrival - i));
      }
    }
  }
  return best.source;
}

/** So many values of δ are kept at once. A longer pass is cut into √T runs, which are worked out again to trace back. */
export const KEPT_VALUES = 8e6;

/** The most probable path. */
export function viterbiPath(
  model: Model,
  jumps: readonly number[],
  bestStep: BestStep,
  onFraction?: OnFraction,
  keptValues = KEPT_VALUES,
): Int32Array {
  const { gaps } = model;
  const states = stateCount(model.grid);
  const length = states * gaps.length <= keptValues ? gaps.length : segmentLength(gaps.length);
  const firsts = tabulate(Math.ceil(gaps.length / length), (n) => n * length);
  const steps = gaps.length + firsts[firsts.length - 1];
  // Only the run in hand keeps its jumps' weights, each of which is as large as four δ.
  const weights = new Map<number, Float64Array[]>();
  let done = 0;
  /** δ before each gap of a run, and after its last. */
  const through = (first: number, start: LogValues): LogValues[] => {
    const lnDeltas = [start];
    weights.clear();
    for (let gap = first; gap < Math.min(gaps.length, first + length); gap++) {
      const [before, place] = [lnDeltas[gap - first], gap - first];
      if (jumps.includes(gap)) weights.set(gap, jumpWeights(model, gaps[gap]));
      const lnGs = weights.get(gap);
      lnDeltas.push(lnGs ? bestJump(model, before, gaps[gap], lnGs) : bestStep(before, gap, place));
      onFraction?.(++done / steps);
    }
    return lnDeltas;
  };

  const starts: LogValues[] = [new Float32Array(states)];
  for (const first of firsts.slice(0, -1)) {
    starts.push(through(first, starts[starts.length - 1])[length].slice());
  }
  const path = new Int32Array(gaps.length);
  let state: number | undefined;
  for (const [n, first] of [...firsts.entries()].reverse()) {
    const lnDeltas = through(first, starts[n]);
    state ??= argMax(lnDeltas[lnDeltas.length - 1]);
    for (let gap = first + lnDeltas.length - 2; gap >= first; gap--) {
      path[gap] = state;
      state = bestSource(model, lnDeltas[gap - first], gaps[gap], weights.get(gap), state);
    }
  }
  return path;
}

/** Φ for each gap on a path. Rounded, it is the gap's whole turns beyond the secular model's. */
export function turnsOn({ grid, gaps }: Model, path: Int32Array): number[] {
  return gaps.map((gap, n) =>
    gapTurns(grid, gap, Math.floor(path[n] / grid.fCount), path[n] % grid.fCount),
  );
}
