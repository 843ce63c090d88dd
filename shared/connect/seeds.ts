import { clamp, tabulate } from '../base/numbers';
import { DAY_SECONDS } from '../time/mjd';
import type { Series } from '../solution/observation';
import { BEAM_LN_ODDS, GLITCH, largestStepHz, LN_ODDS } from '../solution/priors';
import { advance, copyOf, type Estimate, type Ladders } from './estimate';

// A step of unknown size is a mixture of Gaussians, one for each factor of four in size.

const SCALE_STEP = 4;
/** Each Gaussian's width over its mean. */
const SCALE_WIDTH = 0.6;
/** The largest glitches change ḟ by a few per cent, and small ones by a few per mille. */
const FDOT_FRACTIONS = { least: 0.002, most: 0.02 };
/** For a par file with no F1. */
const LEAST_FDOT = 1e-16;
const LARGEST_ANTI_GLITCH = 0.1;
/** Recoveries are tried that take back these shares of a step, in about this time. */
const RECOVERY_SHARES = [0.01, 0.05, 0.3];
const RECOVERY_SECONDS = 25 * DAY_SECONDS;
/** A faster one than this could not be followed. */
const RECOVERY_GAPS = 2.5;

interface Normal {
  mean: number;
  sd: number;
}

/** What bounds the seeds that are tried at one ToA. */
export interface Seeding {
  series: Series;
  ladders: Ladders;
  /** The next gap, whose turns will tell the sizes apart. */
  gapSeconds: number;
  /** The most turns in that gap that there is time to try. */
  maxTurns: number;
}

function scalesHz({ series, ladders, gapSeconds, maxTurns }: Seeding): number[] {
  const largest = Math.min(largestStepHz(series.frequencyHz) / 2, maxTurns / gapSeconds);
  const least = Math.min(largest, ladders.medianErrorTurns / gapSeconds);
  const count = 1 + Math.floor(Math.log(largest / least) / Math.log(SCALE_STEP));
  return tabulate(count, (i) => largest / SCALE_STEP ** i);
}

function fdotWidth({ fdotHzPerSecond }: Series, scaleHz: number): number {
  const fdot = Math.abs(fdotHzPerSecond);
  const most = Math.max(FDOT_FRACTIONS.most * fdot, LEAST_FDOT);
  return clamp(scaleHz / GLITCH.fdotSeconds, FDOT_FRACTIONS.least * fdot, most);
}

function afterGlitch(prior: Estimate, z: number, stepHz: number, fdotStep: Normal): Estimate {
  const after = copyOf(prior);
  const { covariance: p } = after;
  const fVariance = (SCALE_WIDTH * stepHz) ** 2;
  const fdotVariance = fdotStep.sd ** 2;
  after.turns += (stepHz * z) / 2;
  after.fHz += stepHz;
  after.fdot += fdotStep.mean;
  p.p00 = p.p00 + (fVariance / 3 + stepHz ** 2 / 12) * z * z + (fdotVariance * z ** 4) / 20;
  p.p01 = p.p01 + (fVariance * z) / 2 + (fdotVariance * z ** 3) / 8;
  p.p02 += (fdotVariance * z * z) / 6;
  p.p11 = p.p11 + fVariance + (fdotVariance * z * z) / 3;
  p.p12 += (fdotVariance * z) / 2;
  p.p22 += fdotVariance;
  return after;
}

/** The estimates to try at the end of a gap of z seconds that holds a glitch at any time. */
export function glitchSeeds(from: Estimate, z: number, seeding: Seeding): Estimate[] {
  const { sigmas } = seeding.ladders;
  const tauSeconds = Math.max(RECOVERY_SECONDS, RECOVERY_GAPS * seeding.gapSeconds);
  const scales = scalesHz(seeding);
  const antiScales = scales.filter((scale) => scale <= LARGEST_ANTI_GLITCH * scales[0]);
  const seeds: Estimate[] = [];
  for (const stepHz of [...scales, ...antiScales.map((scale) => -scale)]) {
    const cost =
      Math.log(scales.length) - BEAM_LN_ODDS.glitch - (stepHz < 0 ? LN_ODDS.antiGlitch : 0);
    const prior = advance(copyOf(from), z, seeding.ladders, cost);
    const usual = fdotWidth(seeding.series, Math.abs(stepHz));
    seeds.push(afterGlitch(prior, z, stepHz, { mean: 0, sd: usual }));
    if (stepHz < 0) continue;
    for (const share of RECOVERY_SHARES) {
      // To the filter a recovery is a step in ḟ, and then noise enough to let ḟ come back.
      const fdotStep = (-share * stepHz) / tauSeconds;
      const sigma = (Math.abs(fdotStep) * Math.sqrt(seeding.gapSeconds)) / tauSeconds;
      const redLevel = sigmas.findIndex((level) => level >= sigma / 2);
      if (redLevel <= prior.redLevel) continue;
      const seed = afterGlitch(prior, z, stepHz, {
        mean: fdotStep,
        sd: Math.hypot(usual, fdotStep),
      });
      seed.redLevel = redLevel;
      seed.score += BEAM_LN_ODDS.recovery;
      seeds.push(seed);
    }
  }
  return seeds;
}

/** The estimates to try where nothing is known but a spin that may be well out of date. */
export function startSeeds(
  around: Pick<Estimate, 'fHz' | 'fdot' | 'score'>,
  seeding: Seeding,
): Estimate[] {
  const { fHz, fdot } = around;
  const { sigmas, crossover } = seeding.ladders;
  const scales = scalesHz(seeding);
  const everyOther = [...sigmas.keys()].filter((i) => i % 2 === 0);
  const seeds: Estimate[] = [];
  for (const scaleHz of scales) {
    // Wide seeds have thousands of branches, and cannot be tried at every level of noise.
    const wide = scaleHz * seeding.gapSeconds > 3;
    const reds = wide ? [crossover - 1, crossover + 2] : everyOther;
    const whiteLevels = wide ? [1] : [0, 2, 4];
    const usual = Math.min(fdotWidth(seeding.series, scaleHz), (10 * scaleHz) / GLITCH.fdotSeconds);
    const fdotSds = wide ? [usual / 5, usual] : [3 * usual];
    const count = scales.length * reds.length * whiteLevels.length * fdotSds.length;
    const score = around.score - Math.log(count);
    for (const red of reds) {
      const redLevel = clamp(red, 0, sigmas.length - 1);
      for (const whiteLevel of whiteLevels) {
        for (const fdotSd of fdotSds) {
          const covariance = {
            p00: 0,
            p01: 0,
            p02: 0,
            p11: scaleHz ** 2,
            p12: 0,
            p22: fdotSd ** 2,
          };
          seeds.push({ turns: 0, fHz, fdot, covariance, redLevel, whiteLevel, score });
        }
      }
    }
  }
  return seeds;
}
