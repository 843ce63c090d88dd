// The solution in the terms of a par file: plain values, whole turns out of every step, and uncertainties.
import { tabulate } from '../base/numbers';
import { Gls } from '../fit/gls';
import { advanced, carried, NO_WALKS, type Gaussian, type State } from '../fit/state';
import { mjdFromDays, secondsBetween } from '../time/mjd';
import { glitchFrom, type Glitch } from '../timing/glitch';
import { adjustedSpin, type Spin } from '../timing/spin';
import { withoutSlips } from './best-fit';
import { f2OriginSeconds, type Reset } from './design';
import { renumbered } from './edits';
import { Fit } from './fit';
import { gapOf, stepsOf } from './gaps';
import { spinAndNoiseTurns } from './phases';
import type { Solution } from './solution';

/** One of a solution's steps, with a standard deviation for each number. One that was not fitted has none. */
export interface WrittenStep {
  step: Glitch;
  kind: Reset['kind'];
  stepSds: number[];
  recoverySds: { deltaFHz: number; tauDays: number | null }[];
}

export interface Written {
  /** With the pulse numbers that go with these values. */
  fit: Fit;
  spin: Spin;
  /** Of F0, F1 and, if it was fitted, F2. */
  spinSds: number[];
  steps: WrittenStep[];
  parameterSds: number[];
  offsetSds: number[];
}

function sdsAt(step: Gaussian, seconds: number): number[] {
  const { covariance: p } = carried(step, seconds);
  return [p.p00, p.p11, p.p22].map(Math.sqrt);
}

/** What F2 adds to the phase, f and ḟ at a time. */
const cubicAt = (seconds: number): State => [seconds ** 3 / 6, seconds ** 2 / 2, seconds];

/** What a fit adds to the par file's F0, F1 and, if it has that column, F2. */
function spinChangeOf(
  solution: Solution,
  gls: Gls,
  f2: number | null,
): { changes: number[]; sds: number[] } {
  const toEpoch = secondsBetween(solution.observations[0].time, solution.parSpin.epoch);
  const added = advanced(cubicAt(toEpoch - f2OriginSeconds(solution)), -toEpoch);
  const start = gls.step(0, f2 === null ? [] : [[f2, added]]);
  const [changes, sds] = [advanced(start.mean, toEpoch).slice(1), sdsAt(start, toEpoch).slice(1)];
  if (f2 === null) return { changes, sds };
  return { changes: [...changes, gls.coefficients[f2]], sds: [...sds, gls.sd(f2)] };
}

/**
 * The random walks start from zero, so they could carry the spin anywhere. As a timing program would, the
 * spin and the bridges take up all that they can of the noise, which leaves the least residuals.
 */
function meanSpinOf({ solution, design }: Fit): { changes: number[]; bridgeChanges: State[] } {
  const bridges = design.resets.filter(({ kind }) => kind === 'break');
  const gls = new Gls({
    ...design.problem,
    values: new Float64Array(spinAndNoiseTurns(solution)),
    walks: NO_WALKS,
    columns: design.f2 === null ? [] : [design.problem.columns[design.f2]],
    resets: [0, ...bridges.map(({ gap }) => gap)],
  });
  return {
    changes: spinChangeOf(solution, gls, design.f2 === null ? null : 0).changes,
    bridgeChanges: bridges.map(({ leadSeconds }, n) =>
      advanced(gls.step(n + 1).mean, -leadSeconds),
    ),
  };
}

/** The rms errors of values that are written this far from the fit's own. */
const widened = (sds: readonly number[], moves: readonly number[]): number[] =>
  sds.map((sd, k) => Math.hypot(sd, moves[k] ?? 0));

function stepSdsOf(fit: Fit, n: number): Pick<WrittenStep, 'stepSds' | 'recoverySds'> {
  const { design, gls } = fit;
  const { step, kind, leadSeconds, recoveries, fddot } = design.resets[n];
  return {
    stepSds: [
      ...(kind === 'start' ? [] : sdsAt(fit.lastingStep(n), -leadSeconds)),
      ...(fddot === null ? [] : [gls.sd(fddot)]),
    ],
    recoverySds: recoveries.map(({ size, lnTau }, k) => ({
      deltaFHz: gls.sd(size),
      tauDays: lnTau === null ? null : step.recoveries[k].tauDays * gls.sd(lnTau),
    })),
  };
}

/** Each glitch is counted from whichever of `epochMjds` lies in its gap. */
export function writtenOf(solution: Solution, epochMjds: readonly number[]): Written {
  const glitches = solution.glitches.map((glitch) => {
    const epoch = epochMjds
      .map(mjdFromDays)
      .find((one) => gapOf(solution, { epoch: one }) === gapOf(solution, glitch));
    return epoch ? glitchFrom(epoch, glitch) : glitch;
  });
  const whole = new Fit(withoutSlips(new Fit({ ...solution, glitches }, 'none'), 0.5), 'none');
  const { changes, bridgeChanges } = meanSpinOf(whole);
  const breaks = whole.solution.breaks.map((bridge, n) => ({
    ...bridge,
    steps: bridge.steps.map((value, k) => value + (bridgeChanges[n][k] ?? 0)),
  }));
  // The whole turns in a bridge are arbitrary, so they come off both it and the pulse numbers.
  const dropped = breaks.map((bridge) => ({
    gap: gapOf(solution, bridge),
    turns: Math.round(bridge.steps[0]),
  }));
  const bridges = breaks.map((bridge, n) => ({
    ...bridge,
    steps: bridge.steps.with(0, bridge.steps[0] - dropped[n].turns),
  }));
  const turnsAt = (i: number): number =>
    dropped.reduce((total, { gap, turns }) => total - (i >= gap ? turns : 0), 0);
  const fit = new Fit(renumbered(whole.solution, turnsAt), 'none');

  // The uncertainties allow for the decay times too.
  const free = new Fit(whole.solution);
  const { design, gls } = free;
  const values = stepsOf({ ...whole.solution, breaks: bridges });
  const own = spinChangeOf(solution, gls, design.f2);
  const spinMoves = changes.map((change, k) => change - own.changes[k]);
  return {
    fit,
    spin: adjustedSpin(solution.parSpin, changes),
    spinSds: widened(own.sds, spinMoves),
    steps: design.resets
      .map(({ gap, kind }, n) => {
        const step = values.find((one) => gapOf(solution, one) === gap) as Glitch;
        const { stepSds, recoverySds } = stepSdsOf(free, n);
        const moves = kind === 'break' ? bridgeChanges[bridges.indexOf(step)] : [];
        return { step, kind, stepSds: widened(stepSds, moves), recoverySds };
      })
      .filter(({ kind, step }) => kind !== 'start' || step.recoveries.length > 0),
    parameterSds: tabulate(solution.parameters.length, (j) => gls.sd(design.firstParameter + j)),
    offsetSds: tabulate(solution.offsets.length, (j) => gls.sd(design.firstOffset + j)),
  };
}
