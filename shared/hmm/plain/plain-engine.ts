import { logSum, normalised } from '../../base/log-space';
import { argMax, tabulate } from '../../base/numbers';
import { lnEmission } from '../emission';
import {
  checkEvidence,
  checkSize,
  type Engine,
  type Marginals,
  type OnFraction,
  type Scan,
} from '../engine';
import { stateCount, type Model } from '../model';
import { viterbiPath } from '../viterbi';
import { Transitions } from './transitions';

const product = (lnA: Float64Array, lnB: Float64Array): Float64Array =>
  lnA.map((value, state) => value + lnB[state]);

/** The method as it is written, in double-precision logarithms. The fast engine must match it. */
export class PlainEngine implements Engine {
  constructor(readonly model: Model) {
    checkSize(model, 8 * stateCount(model.grid) * (model.gaps.length + 16));
  }

  /** K(n) = Σ jump(α[n−1]) e[n] β[n] / Σ α[T], for every n from one pass in each direction. */
  async scan(jumps: readonly number[], onFraction?: OnFraction): Promise<Scan> {
    const lnAlphas = this.forward(jumps, onFraction);
    const lnEvidence = logSum(lnAlphas[lnAlphas.length - 1]);
    const lnK = new Float64Array(this.model.gaps.length);
    for (const { gap, lnBeta } of this.backward(jumps, onFraction)) {
      lnK[gap] = logSum(product(this.step(lnAlphas[gap], gap, true), lnBeta)) - lnEvidence;
    }
    return { lnEvidence, lnK };
  }

  async marginals(jumps: readonly number[], onFraction?: OnFraction): Promise<Marginals> {
    const { fCount, fdotCount } = this.model.grid;
    const gapCount = this.model.gaps.length;
    const lnF = new Float64Array(gapCount * fCount);
    const lnFdot = new Float64Array(gapCount * fdotCount);
    const jointModes = new Int32Array(gapCount);
    for (const { gap, lnGamma } of this.posteriors(jumps, onFraction)) {
      const rows = tabulate(fdotCount, (row) => lnGamma.subarray(row * fCount, (row + 1) * fCount));
      const columnTotal = (column: number): number => logSum(rows.map((row) => row[column]));
      lnF.set(tabulate(fCount, columnTotal), gap * fCount);
      lnFdot.set(
        rows.map((row) => logSum(row)),
        gap * fdotCount,
      );
      jointModes[gap] = argMax(lnGamma);
    }
    return { lnF, lnFdot, jointModes };
  }

  async joint(jumps: readonly number[], wanted: number): Promise<Float64Array> {
    for (const { gap, lnGamma } of this.posteriors(jumps)) if (gap === wanted) return lnGamma;
    throw new RangeError(`there is no gap ${wanted}`);
  }

  viterbi(jumps: readonly number[], onFraction?: OnFraction): Int32Array {
    const { model } = this;
    return viterbiPath(
      model,
      jumps,
      (lnDelta, gap) => {
        const moved = new Transitions(model, model.gaps[gap]).wanderBest(new Float64Array(lnDelta));
        return product(moved, lnEmission(model, model.gaps[gap]));
      },
      onFraction,
    );
  }

  /** A gap applies its transition, then its emission. */
  private step(lnAlpha: Float64Array, index: number, jump: boolean): Float64Array {
    const gap = this.model.gaps[index];
    const transitions = new Transitions(this.model, gap);
    const moved = jump ? transitions.jumpForward(lnAlpha) : transitions.wanderForward(lnAlpha);
    return product(moved, lnEmission(this.model, gap));
  }

  /** The uniform prior, and then ln α at the end of each gap. */
  private forward(jumps: readonly number[], onFraction?: OnFraction): Float64Array[] {
    const { grid, gaps } = this.model;
    const lnAlphas: Float64Array[] = [new Float64Array(stateCount(grid))];
    lnAlphas[0].fill(-Math.log(stateCount(grid)));
    for (let gap = 0; gap < gaps.length; gap++) {
      lnAlphas.push(this.step(lnAlphas[gap], gap, jumps.includes(gap)));
      onFraction?.((gap + 1) / gaps.length / 2);
    }
    checkEvidence(logSum(lnAlphas[gaps.length]));
    return lnAlphas;
  }

  /** ln β at the end of each gap, from the last to the first. */
  private *backward(
    jumps: readonly number[],
    onFraction?: OnFraction,
  ): Generator<{ gap: number; lnBeta: Float64Array }> {
    const { grid, gaps } = this.model;
    let lnBeta: Float64Array = new Float64Array(stateCount(grid));
    for (let gap = gaps.length - 1; gap >= 0; gap--) {
      yield { gap, lnBeta };
      const transitions = new Transitions(this.model, gaps[gap]);
      const seen = product(lnBeta, lnEmission(this.model, gaps[gap]));
      lnBeta = jumps.includes(gap)
        ? transitions.jumpBackward(seen)
        : transitions.wanderBackward(seen);
      onFraction?.(1 - gap / gaps.length / 2);
    }
  }

  /** γ ∝ α β. */
  private *posteriors(
    jumps: readonly number[],
    onFraction?: OnFraction,
  ): Generator<{ gap: number; lnGamma: Float64Array }> {
    const lnAlphas = this.forward(jumps, onFraction);
    for (const { gap, lnBeta } of this.backward(jumps, onFraction)) {
      yield { gap, lnGamma: normalised(product(lnAlphas[gap + 1], lnBeta)) };
    }
  }
}
