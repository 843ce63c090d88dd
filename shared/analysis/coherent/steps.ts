import { LN_ROOT_TWO_PI, lnNormalCdf } from '../../base/gaussian';
import { logAdd } from '../../base/log-space';
import { DAY_SECONDS } from '../../time/mjd';
import type { LinearFit } from './linear-fit';
import type { Covariance } from './walk';

// The evidence for one more event at a given noise, from the smoother's products.

/** |Δf| is log-uniform over about seven decades. */
const LN_SIZE_RANGE = Math.log(16);
/** Δḟ is normal, with a width made of this fraction of F1 and of Δf over this time. */
const FDOT_FRACTION = 0.003;
const FDOT_SECONDS = 1000 * DAY_SECONDS;
/** The epoch is uniform in the gap, as a Gaussian in each of this many parts. */
const EPOCH_PARTS = 3;
/** The chance that the phase jumps as well, as it seems to after a fast recovery or a miscount. */
const LN_FREE_PHASE = -3;
/** A displacement is log-uniform in size over about two decades, of either sign. */
const LN_DISPLACEMENT_RANGE = Math.log(10);

/** The likelihood of steps x in the phase, f and ḟ at a ToA is exp(r·x − x·p·x/2). */
export interface StepLikelihood extends Covariance {
  r0: number;
  r1: number;
  r2: number;
  /** The same two numbers for a displacement of that ToA alone. */
  ownScore: number;
  own: number;
}

export function stepLikelihoods({ kalman, basis, residuals }: LinearFit): StepLikelihood[] {
  const scores = kalman.projections(residuals);
  const fitted = basis.map((unit) => kalman.projections(unit));
  return kalman.information().map(({ p00, p01, p02, p11, p12, p22, own }, i) => {
    const at = 4 * i;
    for (const products of fitted) {
      const a = products[at];
      const b = products[at + 1];
      const c = products[at + 2];
      p00 -= a * a;
      p01 -= a * b;
      p02 -= a * c;
      p11 -= b * b;
      p12 -= b * c;
      p22 -= c * c;
      own -= products[at + 3] ** 2;
    }
    const ownScore = scores[at + 3];
    return {
      p00,
      p01,
      p02,
      p11,
      p12,
      p22,
      r0: scores[at],
      r1: scores[at + 1],
      r2: scores[at + 2],
      ownScore,
      own,
    };
  });
}

interface SizeLikelihood {
  deltaFHz: number;
  /** With an EFAC of one, as the rest. */
  errorHz: number;
  /** What the three steps take off χ². */
  gain: number;
  /** The log of the posterior's volume over the prior's, in Δφ and Δḟ. */
  lnOccam: number;
}

/** Integrates out Δφ and Δḟ, with these prior widths, for an epoch u seconds before the ToA. */
function sizeLikelihood(
  s: StepLikelihood,
  u: number,
  phaseWidth: number,
  fdotWidth: number,
): SizeLikelihood {
  const h = (u * u) / 2;
  const p01 = u * s.p00 + s.p01;
  const p02 = h * s.p00 + u * s.p01 + s.p02;
  const fWithFdot = h * s.p01 + u * s.p11 + s.p12;
  const phase = Math.max(0, s.p00) + 1 / phaseWidth ** 2;
  const p11 = u * p01 + u * s.p01 + s.p11 - (p01 * p01) / phase;
  const p12 = u * p02 + fWithFdot - (p01 * p02) / phase;
  const p22 = h * p02 + u * fWithFdot + h * s.p02 + u * s.p12 + s.p22 - (p02 * p02) / phase;
  const fdot = Math.max(0, p22) + 1 / fdotWidth ** 2;
  const r2 = h * s.r0 + u * s.r1 + s.r2 - (p02 * s.r0) / phase;
  const r1 = u * s.r0 + s.r1 - (p01 * s.r0) / phase - (p12 * r2) / fdot;
  const information = p11 - (p12 * p12) / fdot;
  const known = information > 0;
  return {
    deltaFHz: known ? r1 / information : 0,
    errorHz: known ? 1 / Math.sqrt(information) : Infinity,
    gain: (s.r0 * s.r0) / phase + (r2 * r2) / fdot + (known ? (r1 * r1) / information : 0),
    lnOccam: -Math.log(phase * fdot * (phaseWidth * fdotWidth) ** 2) / 2,
  };
}

/** The fit of all three steps with the phase left free, which bounds any other. */
export function freeStep(
  s: StepLikelihood,
  fdotHzPerSecond: number,
): SizeLikelihood & { fdotWidth: number } {
  const usual = FDOT_FRACTION * Math.abs(fdotHzPerSecond);
  const rough = sizeLikelihood(s, 0, 1e6, usual + 1e-18);
  const fdotWidth = Math.hypot(usual, rough.deltaFHz / FDOT_SECONDS, 1e-20);
  const { deltaFHz, errorHz, gain, lnOccam } = sizeLikelihood(s, 0, 1e6, fdotWidth);
  return { deltaFHz, errorHz, gain, lnOccam, fdotWidth };
}

/** Integrates a likelihood, normal about a size, against d(size)/size above zero. */
export function lnSizeIntegral(size: number, error: number): number {
  const typical = Math.max(size, 0) + error / 2;
  return lnNormalCdf(size / error) + LN_ROOT_TWO_PI + Math.log(error / typical);
}

export interface GapEvidence {
  glitch: number;
  antiGlitch: number;
  deltaFHz: number;
}

/** The log evidences with a glitch of either sign in the gap of z seconds before a ToA. */
export function glitchEvidence(fit: LinearFit, s: StepLikelihood, z: number): GapEvidence {
  const free = freeStep(s, fit.series.fdotHzPerSecond);
  const efac = fit.efac(free.gain, 3);
  const evidence = { glitch: -Infinity, antiGlitch: -Infinity, deltaFHz: free.deltaFHz };
  if (free.errorHz === Infinity) return evidence;
  const lnWithout = fit.lnEvidence(efac);
  const smear = ((Math.abs(free.deltaFHz) + efac * free.errorHz) * z) / (2.5 * EPOCH_PARTS);
  const add = (u: number, phaseWidth: number, lnPrior: number): void => {
    const size = sizeLikelihood(s, u, phaseWidth / efac, free.fdotWidth / efac);
    if (size.errorHz === Infinity) return;
    const lnRest =
      lnWithout + lnPrior - LN_SIZE_RANGE + size.lnOccam + size.gain / (2 * efac * efac);
    const error = efac * size.errorHz;
    evidence.glitch = logAdd(evidence.glitch, lnRest + lnSizeIntegral(size.deltaFHz, error));
    evidence.antiGlitch = logAdd(
      evidence.antiGlitch,
      lnRest + lnSizeIntegral(-size.deltaFHz, error),
    );
  };
  for (let part = 0; part < EPOCH_PARTS; part++) {
    add((z * (part + 0.5)) / EPOCH_PARTS, smear, -Math.log(EPOCH_PARTS));
  }
  // Any whole number of turns fits as well as another, so the phase's prior is one turn wide.
  const wide = 100 + 10 * smear;
  add(0, wide, LN_FREE_PHASE + Math.log(wide) + LN_ROOT_TWO_PI);
  return evidence;
}

/** The log evidence with one more term, of either sign and log-uniform in size. */
export function displacementEvidence(fit: LinearFit, score: number, information: number): number {
  if (!(information > 0)) return -Infinity;
  const gain = (score * score) / information;
  const efac = fit.efac(gain, 1);
  const sigmas = Math.sqrt(gain) / efac;
  const lnOccam = LN_ROOT_TWO_PI - Math.log(sigmas + 0.5) - LN_DISPLACEMENT_RANGE;
  return fit.lnEvidence(efac) + (sigmas * sigmas) / 2 + lnOccam;
}
