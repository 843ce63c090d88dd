import { argMax, tabulate } from '../base/numbers';
import { gapTurns, lnEmission } from './emission';
import type { LogValues, OnFraction } from './engine';
import { lnJumpWeights } from './jump';
import { stateCount, type Gap, type Model } from './model';
import { segmentsOf } from './segments';
import { drift, halfWidth, wanderOf } from './wander';

/**
 * One gap without a glitch, with maxima for sums: from ln δ before it to ln δ after its emission.
 * Any constant may be added to the result.
 */
export type BestStep = (lnDelta: LogValues, gap: number) => LogValues;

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

function bestJump(model: Model, lnDelta: LogValues, gap: Gap): Float64Array {
  const n = model.grid.fCount;
  const best = new Float64Array(n).fill(-Infinity);
  jumpWeights(model, gap).forEach((lnG, row) => {
    jumpFromRow(lnDelta.subarray(row * n, (row + 1) * n), lnG, halfWidth(model, gap), best);
  });
  const peak = best[argMax(best)];
  return lnEmission(model, gap).map((lnE, state) => lnE + (best[state % n] - peak));
}

/** The state before a gap from which `state` is best reached. */
function bestSource(
  model: Model,
  lnDelta: LogValues,
  gap: Gap,
  jump: boolean,
  state: number,
): number {
  const { fCount: n, fdotCount } = model.grid;
  const [row, column] = [Math.floor(state / n), state % n];
  let best = { source: 0, value: -Infinity };
  const consider = (k: number, i: number, lnWeight: number): void => {
    const value = lnDelta[k * n + i] + lnWeight;
    if (value > best.value) best = { source: k * n + i, value };
  };
  if (jump) {
    jumpWeights(model, gap).forEach((lnG, k) => {
      for (let i = 0; i < n; i++) consider(k, i, lnG[column - i + n]);
    });
  } else {
    const { halfWidth: h, halfHeight, lnQ } = wanderOf(model, gap);
    const arrival = column - drift(model.grid, gap, row);
    for (let k = 0; k < fdotCount; k++) {
      for (let i = Math.max(0, arrival - h); i <= Math.min(n - 1, arrival + h); i++) {
        consider(k, i, lnQ[arrival - i + h][row - k + halfHeight]);
      }
    }
  }
  return best.source;
}

/** The most probable path. δ is kept only between segments, and worked out again to trace back. */
export function viterbiPath(
  model: Model,
  jumps: readonly number[],
  bestStep: BestStep,
  onFraction?: OnFraction,
): Int32Array {
  const { gaps } = model;
  const advance = (lnDelta: LogValues, gap: number): LogValues =>
    jumps.includes(gap) ? bestJump(model, lnDelta, gaps[gap]) : bestStep(lnDelta, gap);
  const segments = segmentsOf(model);

  let lnDelta: LogValues = new Float64Array(stateCount(model.grid));
  const starts = segments.map(({ first, end }) => {
    const start = lnDelta;
    for (let gap = first; gap < end; gap++) lnDelta = advance(lnDelta, gap);
    onFraction?.(end / gaps.length / 2);
    return start;
  });

  const path = new Int32Array(gaps.length);
  let state = argMax(lnDelta);
  for (const [index, { first, end }] of [...segments.entries()].reverse()) {
    const before = [starts[index]];
    for (let gap = first; gap < end - 1; gap++) before.push(advance(before[gap - first], gap));
    for (let gap = end - 1; gap >= first; gap--) {
      path[gap] = state;
      state = bestSource(model, before[gap - first], gaps[gap], jumps.includes(gap), state);
    }
    onFraction?.(1 - first / gaps.length / 2);
  }
  return path;
}

/** Φ for each gap on a path. Rounded, it is the gap's whole turns beyond the secular model's. */
export function turnsOn({ grid, gaps }: Model, path: Int32Array): number[] {
  return gaps.map((gap, n) =>
    gapTurns(grid, gap, Math.floor(path[n] / grid.fCount), path[n] % grid.fCount),
  );
}
