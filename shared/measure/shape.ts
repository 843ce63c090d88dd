// What is not linear in a glitch is its shape: the epoch, and the number, time and scale of its recoveries.
// Given the shape, the sizes are Gaussian. They integrate out in closed form, and are drawn exactly.
import { clamp, sum, tabulate } from '../base/numbers';
import type { Random } from '../base/random';
import { remembered } from '../base/remembered';
import { accumulate, dot, zeros } from '../fit/arrays';
import { Cholesky } from '../fit/cholesky';
import { addScaled, advanced, carried, type State } from '../fit/state';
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
/** Keeps a recovery's prior whole, once one sign is made the less likely. */
const LN_EITHER_SIGN = Math.log(2 / (1 + Math.exp(LN_ODDS.risingRecovery)));
const NO_STEPS = zeros(3);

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

/** Some correlated normal variables. The first three are Δφ, Δf and Δḟ_p. */
interface Sizes {
  mean: number[];
  /** Each is what one independent unit normal adds. It may stop short of the last variables. */
  directions: number[][];
}

/** A prior on one of the sizes. */
interface Narrowing {
  part: number;
  value: number;
  sd: number;
  /** That size's covariance with each, and its variance plus the prior's. */
  column: number[];
  total: number;
  lnOverlap: number;
}

/** All about a shape that does not depend on the draw. */
interface Likelihood {
  sizes: Sizes;
  /** With the prior on Δḟ. */
  lnEvidence: number;
  fdot: Narrowing;
  /** That the phase does not step. Null where it is too vague to tell. */
  phase: Narrowing | null;
}

function covarianceWith({ mean, directions }: Sizes, part: number): number[] {
  const column = zeros(mean.length);
  for (let j = 0; j < directions.length; j++) {
    accumulate(column, directions[j], directions[j][part]);
  }
  return column;
}

const sdOf = (variance: number): number => Math.sqrt(Math.max(0, variance));

function narrowing(
  part: number,
  mean: number,
  column: number[],
  value: number,
  sd: number,
): Narrowing {
  const own = sdOf(column[part]);
  const total = own * own + sd * sd;
  return { part, value, sd, column, total, lnOverlap: lnNormal(value - mean, total) };
}

/** Moves a draw to one that heeds the prior too. */
function narrow(
  drawn: number[],
  { part, value, sd, column, total }: Narrowing,
  random: Random,
): void {
  accumulate(drawn, column, (value + sd * random.normal() - drawn[part]) / total);
}

const cellSecondsOf = ({ leadSeconds }: Setting): number =>
  (leadSeconds[1] - leadSeconds[0]) / EPOCH_CELLS;

const leadOf = (setting: Setting, cell: number): number =>
  setting.leadSeconds[0] + (cell + 0.5) * cellSecondsOf(setting);

/** For each cell, the steps with no term of the bank. */
const plainStepsIn = remembered((setting: Setting): Sizes[] =>
  tabulate(EPOCH_CELLS, (cell) => {
    const { mean, covariance: p } = carried(setting.bank.step, -leadOf(setting, cell));
    const factor = new Cholesky([[p.p00], [p.p01, p.p11], [p.p02, p.p12, p.p22]]);
    return { mean, directions: factor.keptColumns() };
  }),
);

/** A column of the bank, its size there for a unit at the epoch, its prior, and what that unit adds to the steps. */
interface Term {
  index: number;
  unit: number;
  sd: number;
  slope: State;
}

function termsOf(setting: Setting, { recoveries, cell }: Shape): Term[] {
  const { bank, lattice, recoverySdHz } = setting;
  const lead = leadOf(setting, cell);
  const termOf = (index: number, unit: number, sd: number, slope: State): Term => {
    addScaled(slope, advanced(bank.term(index).perUnit, -lead), unit);
    return { index, unit, sd, slope };
  };
  const terms = recoveries.map(({ tau, scale }) => {
    const seconds = lattice[tau].tauDays * DAY_SECONDS;
    return termOf(tau, Math.exp(-lead / seconds), recoverySdHz / SCALES.ratio ** scale, [
      -seconds,
      1,
      0,
    ]);
  });
  if (setting.hasFddot) {
    terms.push(termOf(lattice.length, 1, FDDOT_SD, [-(lead ** 3) / 6, lead ** 2 / 2, -lead]));
  }
  return terms;
}

/** The steps with so much of each term, and then those amounts. */
function withTerms(steps: readonly number[], terms: readonly Term[], amounts: number[]): number[] {
  const sizes = zeros(3 + terms.length);
  accumulate(sizes, steps, 1);
  for (let j = 0; j < terms.length; j++) {
    accumulate(sizes, terms[j].slope, amounts[j]);
    sizes[3 + j] = amounts[j];
  }
  return sizes;
}

/** The sizes under the terms' priors alone. */
function sizesOf(setting: Setting, shape: Shape): { sizes: Sizes; lnEvidence: number } {
  const { bank } = setting;
  const terms = termsOf(setting, shape);
  const information: number[][] = [];
  const scores = zeros(terms.length);
  let lnEvidence = 0;
  for (let i = 0; i < terms.length; i++) {
    const { index, unit, sd } = terms[i];
    const row = zeros(i + 1);
    for (let j = 0; j <= i; j++) {
      row[j] = unit * terms[j].unit * bank.information(index, terms[j].index);
    }
    row[i] += 1 / (sd * sd);
    information.push(row);
    scores[i] = unit * bank.term(index).probe.score;
    lnEvidence -= Math.log(sd);
  }
  const factor = new Cholesky(information);
  const explained = factor.solve(scores);
  lnEvidence += dot(explained, explained) / 2 - factor.lnDeterminant;

  const plain = plainStepsIn(setting)[shape.cell];
  const directions = plain.directions.slice();
  for (let j = 0; j < terms.length; j++) {
    const unit = zeros(terms.length);
    unit[j] = 1;
    directions.push(withTerms(NO_STEPS, terms, factor.solveTransposed(unit)));
  }
  return {
    sizes: { mean: withTerms(plain.mean, terms, factor.solveTransposed(explained)), directions },
    lnEvidence: factor.dropped.length > 0 ? -Infinity : lnEvidence,
  };
}

function likelihoodAt(setting: Setting, shape: Shape): Likelihood {
  const { sizes, lnEvidence } = sizesOf(setting, shape);
  const { mean } = sizes;
  const withFdot = covarianceWith(sizes, 2);
  const prior = fdotPrior(mean[1], mean[2], sdOf(withFdot[2]), setting.fdot);
  const fdot = narrowing(2, mean[2], withFdot, 0, prior.sd);

  const pull = -mean[2] / fdot.total;
  const turns = mean[0] + pull * withFdot[0];
  const deltaFHz = mean[1] + pull * withFdot[1];
  const narrowed = (part: number): number[] => {
    const column = covarianceWith(sizes, part);
    accumulate(column, withFdot, (-1 / fdot.total) * withFdot[part]);
    return column;
  };
  const withPhase = narrowed(0);
  const cellSeconds = cellSecondsOf(setting);
  // An epoch elsewhere in the cell shows as a step in the phase of Δf times the difference.
  const smear = ((Math.abs(deltaFHz) + sdOf(narrowed(1)[1])) * cellSeconds) / 2;
  const isSharp = cellSeconds > 0 && sdOf(withPhase[0]) ** 2 + smear ** 2 < FLAT_TURNS2;
  return {
    sizes,
    lnEvidence: lnEvidence + prior.lnWeight + fdot.lnOverlap,
    fdot,
    phase: isSharp ? narrowing(0, turns, withPhase, Math.round(turns), smear) : null,
  };
}

/** A chain comes back to the same few shapes again and again. */
const likelihoodsIn = remembered<Setting, Map<number, Likelihood>>(() => new Map());

function likelihoodOf(setting: Setting, shape: Shape): Likelihood {
  const { recoveries, cell } = shape;
  const choices = setting.lattice.length * SCALES.count + 1;
  let key = 0;
  for (let k = 0; k < recoveries.length; k++) {
    key = key * choices + recoveries[k].tau * SCALES.count + recoveries[k].scale + 1;
  }
  key = key * EPOCH_CELLS + cell;
  const known = likelihoodsIn(setting);
  let likelihood = known.get(key);
  if (!likelihood) known.set(key, (likelihood = likelihoodAt(setting, shape)));
  return likelihood;
}

/** One draw of the sizes of a shape. */
export interface Sample {
  shape: Shape;
  sizes: number[];
  /** From the middle of its cell to the epoch. Null where the phase says that. */
  laterSeconds: number | null;
  /** Against other shapes. */
  lnWeight: number;
}

export function sampleOf(setting: Setting, shape: Shape, random: Random): Sample {
  const likelihood = likelihoodOf(setting, shape);
  const { mean, directions } = likelihood.sizes;
  const sizes = mean.slice();
  for (let j = 0; j < directions.length; j++) accumulate(sizes, directions[j], random.normal());
  narrow(sizes, likelihood.fdot, random);
  let lnWeight = likelihood.lnEvidence;
  const phase = shape.isPhaseFree ? null : likelihood.phase;
  if (phase) {
    narrow(sizes, phase, random);
    lnWeight += phase.lnOverlap;
  }
  if (shape.isPhaseFree) lnWeight += LN_ODDS.phaseStepAtGlitch;

  for (let k = 0; k < shape.recoveries.length; k++) {
    const isRising = sizes[3 + k] * sizes[1] < 0;
    lnWeight += (isRising ? LN_ODDS.risingRecovery : 0) + LN_EITHER_SIGN;
  }
  const laterSeconds = phase ? null : random.uniform(-0.5, 0.5) * cellSecondsOf(setting);
  return { shape, sizes, laterSeconds, lnWeight };
}

export function glitchOf(setting: Setting, { shape, sizes, laterSeconds }: Sample): Glitch {
  const { lattice, end, leadSeconds } = setting;
  const recoveries = shape.recoveries.map(({ tau }, k) => ({
    deltaFHz: sizes[3 + k],
    tauDays: lattice[tau].tauDays,
  }));
  const steps = sizes.toSpliced(3, recoveries.length);
  steps[1] -= sum(sizes.slice(3, 3 + recoveries.length));
  const drawn = { epoch: addSeconds(end, -leadOf(setting, shape.cell)), steps, recoveries };
  const anywhere =
    laterSeconds === null ? drawn : glitchFrom(addSeconds(drawn.epoch, laterSeconds), drawn);
  const slip = anywhere.steps[0] - Math.round(anywhere.steps[0]);
  const reach = 2 * cellSecondsOf(setting);
  const earlier = shape.isPhaseFree ? 0 : clamp(slip / wholeStepHz(anywhere) || 0, -reach, reach);
  const lead = secondsBetween(anywhere.epoch, end) + earlier;
  return glitchFrom(addSeconds(end, -clamp(lead, leadSeconds[0], leadSeconds[1])), drawn);
}
