// What is not linear in a glitch is its shape: the epoch, and the number, time and scale of its recoveries.
// Given the shape, the sizes are Gaussian. They integrate out in closed form, and are drawn exactly.
import { clamp, sum, tabulate } from '../base/numbers';
import type { Random } from '../base/random';
import { Cholesky } from '../fit/cholesky';
import { advanced, predict, type State } from '../fit/state';
import { fdotPrior, FLAT_TURNS2, lnNormal } from '../solution/densities';
import { LN_ODDS } from '../solution/priors';
import { addSeconds, DAY_SECONDS, secondsBetween, type Mjd } from '../time/mjd';
import { glitchFrom, wholeStepHz, type Glitch } from '../timing/glitch';
import type { Bank, TauCell } from './bank';

/** The gap is cut into this many parts for the epoch. Within one, the phase says where it lies. */
export const EPOCH_CELLS = 16;
/** A recovery's size is a mixture of Gaussians, each this many times narrower than the last. */
export const SCALES = { count: 6, ratio: 4 };
/** Far beyond any step in f̈, in Hz/s². */
const FDDOT_SD = 1e-15;

export interface Shape {
  cell: number;
  /** Whether the phase steps too, so that it says nothing of the epoch. */
  isPhaseFree: boolean;
  /** Places on the lattice of τ, and among the scales. */
  recoveries: { tau: number; scale: number }[];
}

/** All that a shape is judged against. */
export interface Setting {
  bank: Bank;
  lattice: readonly TauCell[];
  /** The time of the observation after the gap, and how long before it the epoch may lie. */
  end: Mjd;
  leadSeconds: readonly number[];
  /** The widest scale. */
  recoverySdHz: number;
  fdot: number;
  hasFddot: boolean;
}

/** A few correlated normal variables, with one draw of them. The first three are Δφ, Δf and Δḟ_p. */
class Sizes {
  readonly covariance: number[][];
  readonly drawn: number[];

  /** Each of `directions` is what one independent unit normal adds. */
  constructor(
    readonly mean: number[],
    directions: number[][],
    private readonly random: Random,
  ) {
    this.covariance = mean.map(() => mean.map(() => 0));
    this.drawn = [...mean];
    for (const direction of directions) {
      const amount = random.normal();
      for (let i = 0; i < mean.length; i++) {
        this.drawn[i] += amount * direction[i];
        for (let j = 0; j < mean.length; j++) this.covariance[i][j] += direction[i] * direction[j];
      }
    }
  }

  sd(part: number): number {
    return Math.sqrt(Math.max(0, this.covariance[part][part]));
  }

  /** Narrows them by a prior on one, moves the draw to match, and gives the log of the overlap. */
  narrow(part: number, value: number, sd: number): number {
    const { mean, covariance, drawn } = this;
    const column = [...covariance[part]];
    const total = this.sd(part) ** 2 + sd * sd;
    const [misfit, drawnMisfit] = [
      value - mean[part],
      value + sd * this.random.normal() - drawn[part],
    ];
    column.forEach((entry, i) => {
      mean[i] += (entry * misfit) / total;
      drawn[i] += (entry * drawnMisfit) / total;
      for (let j = 0; j < column.length; j++) covariance[i][j] -= (entry * column[j]) / total;
    });
    return lnNormal(misfit, total);
  }
}

/** The likelihood of the sizes at an epoch this long before the end of the gap, and the log evidence so far. */
function sizesAt(
  setting: Setting,
  { recoveries }: Shape,
  lead: number,
  random: Random,
): { sizes: Sizes; lnEvidence: number } {
  const { bank, lattice, recoverySdHz } = setting;
  // Each term: its column, its size there for a unit at the epoch, its prior, and its own part in the steps.
  const terms = recoveries.map(({ tau, scale }) => {
    const seconds = lattice[tau].tauDays * DAY_SECONDS;
    return {
      index: tau,
      unit: Math.exp(-lead / seconds),
      sd: recoverySdHz / SCALES.ratio ** scale,
      own: [-seconds, 1, 0],
    };
  });
  if (setting.hasFddot) {
    terms.push({
      index: lattice.length,
      unit: 1,
      sd: FDDOT_SD,
      own: [-(lead ** 3) / 6, lead ** 2 / 2, -lead],
    });
  }
  const factor = new Cholesky(
    terms.map((a, i) =>
      terms
        .slice(0, i + 1)
        .map(
          (b) => a.unit * b.unit * bank.information(a.index, b.index) + (a === b ? a.sd ** -2 : 0),
        ),
    ),
  );
  const explained = factor.solve(
    terms.map(({ index, unit }) => unit * bank.term(index).probe.score),
  );
  const slopes = terms.map(({ index, unit, own }) =>
    advanced(bank.term(index).perUnit, -lead).map((value, k) => unit * value + own[k]),
  );
  const withSteps = (amounts: Float64Array, steps: State): number[] => [
    ...steps.map((step, k) =>
      slopes.reduce((total, slope, j) => total + slope[k] * amounts[j], step),
    ),
    ...amounts,
  ];

  const p = { ...bank.step.covariance };
  predict(p, -lead, 0, 0);
  const { rows } = new Cholesky([[p.p00], [p.p01, p.p11], [p.p02, p.p12, p.p22]]);
  const none = new Float64Array(terms.length);
  const directions = [
    ...rows.flatMap((row, k) =>
      row[k] === Infinity ? [] : [withSteps(none, rows.map((other) => other[k] ?? 0) as State)],
    ),
    ...tabulate(terms.length, (j) => withSteps(factor.solveTransposed(none.with(j, 1)), [0, 0, 0])),
  ];
  const mean = withSteps(factor.solveTransposed(explained), advanced(bank.step.mean, -lead));
  const lnEvidence =
    sum(explained.map((value) => (value * value) / 2)) -
    factor.lnDeterminant -
    sum(terms.map(({ sd }) => Math.log(sd)));
  return {
    sizes: new Sizes(mean, directions, random),
    lnEvidence: factor.dropped.length > 0 ? -Infinity : lnEvidence,
  };
}

/** One draw of a glitch of this shape, and the log of its weight against other shapes. */
export function drawGlitch(
  setting: Setting,
  shape: Shape,
  random: Random,
): { glitch: Glitch; lnWeight: number } {
  const {
    lattice,
    end,
    leadSeconds: [nearest, furthest],
  } = setting;
  const cellSeconds = (furthest - nearest) / EPOCH_CELLS;
  const lead = nearest + (shape.cell + 0.5) * cellSeconds;
  const { sizes, lnEvidence } = sizesAt(setting, shape, lead, random);

  const prior = fdotPrior(sizes.mean[1], sizes.mean[2], sizes.sd(2), setting.fdot);
  let lnWeight = lnEvidence + prior.lnWeight + sizes.narrow(2, 0, prior.sd);
  // An epoch elsewhere in the cell shows as a step in the phase of Δf times the difference.
  const smear = ((Math.abs(sizes.mean[1]) + sizes.sd(1)) * cellSeconds) / 2;
  const isSharp =
    !shape.isPhaseFree && cellSeconds > 0 && sizes.sd(0) ** 2 + smear ** 2 < FLAT_TURNS2;
  if (isSharp) lnWeight += sizes.narrow(0, Math.round(sizes.mean[0]), smear);
  if (shape.isPhaseFree) lnWeight += LN_ODDS.phaseStepAtGlitch;

  const [turns, deltaFHz, deltaFdot, ...amounts] = sizes.drawn;
  const recoveries = shape.recoveries.map(({ tau }, k) => ({
    deltaFHz: amounts[k],
    tauDays: lattice[tau].tauDays,
  }));
  for (const recovery of recoveries) {
    const lnRising = recovery.deltaFHz * deltaFHz < 0 ? LN_ODDS.risingRecovery : 0;
    lnWeight += lnRising + Math.log(2 / (1 + Math.exp(LN_ODDS.risingRecovery)));
  }
  const lastingHz = deltaFHz - sum(recoveries.map((recovery) => recovery.deltaFHz));
  const drawn = {
    epoch: addSeconds(end, -lead),
    steps: [turns, lastingHz, deltaFdot, ...amounts.slice(recoveries.length)],
    recoveries,
  };

  const anywhere = isSharp
    ? drawn
    : glitchFrom(addSeconds(drawn.epoch, random.uniform(-0.5, 0.5) * cellSeconds), drawn);
  const slip = anywhere.steps[0] - Math.round(anywhere.steps[0]);
  const earlier = shape.isPhaseFree
    ? 0
    : clamp(slip / wholeStepHz(anywhere) || 0, -2 * cellSeconds, 2 * cellSeconds);
  const epochLead = clamp(secondsBetween(anywhere.epoch, end) + earlier, nearest, furthest);
  return { glitch: glitchFrom(addSeconds(end, -epochLead), drawn), lnWeight };
}
