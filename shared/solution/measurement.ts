// What is read from the solution for one glitch. With t counted from the epoch, it adds to the phase
//   Δφ + Δf_p t + Δḟ_p t²/2 + Δf̈_p t³/6 + Σ τ Δf_d (1 − e^(−t/τ)).

import type { Interval } from '../base/interval';

export interface FitOptions {
  /** Left out, the evidence decides. */
  recovery?: boolean;
  /** Fits Δf̈_p too, in the timing fit. */
  secondDerivative?: boolean;
  /** False leaves white noise alone in the timing fit. */
  redNoise?: boolean;
  /** The track fit uses only this many days after the epoch. */
  windowDays?: number;
}

export interface MeasuredRecovery {
  deltaF: Interval;
  tauDays: Interval;
}

/** In Hz, Hz/s and days. */
export interface GlitchSize {
  /** The whole step at the epoch, Δf_p + Δf_d. */
  deltaF: Interval;
  deltaFp: Interval;
  deltaFdotp: Interval;
  /** The largest. */
  recovery: MeasuredRecovery | null;
}

export const SAMPLED = [
  'deltaPhi',
  'deltaFp',
  'deltaFdotp',
  'deltaFddotp',
  'deltaFd',
  'tauDays',
  'log10A',
  'beta',
  'efac',
] as const;
export type Sampled = (typeof SAMPLED)[number];

/** Seconds late, for each ToA of the fit. */
export interface FitResiduals {
  mjds: number[];
  errorSeconds: number[];
  /** From the spin alone, as it was before the glitch. */
  beforeSeconds: number[];
  /** From the spin and the glitches. */
  afterSeconds: number[];
  /** With the red noise taken out too. */
  whitenedSeconds: number[];
}

/** The solution's posterior. It gives the headline numbers. */
export interface TimingFit extends GlitchSize {
  /** The fastest first. */
  recoveries: MeasuredRecovery[];
  /** The whole step in ḟ at the epoch, Δḟ_p − Σ Δf_d / τ. */
  deltaFdot: Interval;
  /** The share of Δf that decays. */
  q: Interval;
  /** In turns. */
  deltaPhi: Interval;
  deltaFddotp: Interval | null;
  /** The log evidence for a recovery against none. Null if too few ToAs follow to tell. */
  recoveryLnB: number | null;
  /** Of P(f) = A²/(12π²) (f/f_yr)^−β, with A in yr^1.5. Null with red noise turned off. */
  redNoise: { log10A: Interval; beta: Interval } | null;
  /** On the errors as the files give them. */
  efac: Interval;
  /** The rms of `afterSeconds`, and what the fitted noise predicts for it. */
  rmsSeconds: number;
  predictedRmsSeconds: number;
  /** Draws from the posterior, for the parameters that were fitted. The recovery is the largest. */
  samples: Partial<Record<Sampled, number[]>>;
  residuals: FitResiduals;
}

/** The paper's fit to f*. Neighbouring points are correlated, so its intervals are far too narrow. */
export interface TrackFit extends GlitchSize {
  /** At the end of each gap, about the spin before the glitch. `modelHz` is null where not fitted. */
  track: { mjds: number[]; fHz: number[]; errorHz: number[]; modelHz: (number | null)[] };
}

export interface Alias {
  deltaF: number;
  /** The log likelihood of this size less that of the one measured. */
  lnLikelihoodRatio: number;
}

/** Another gap for a glitch, between two barycentric dates, or another count of the turns beside its own. */
export interface RivalPlacing {
  before: number;
  after: number;
  deltaF: number;
  /** Against the glitch as it is measured. */
  lnOdds: number;
}

/** Why a candidate may not be real, may lie in another gap, or may have another size. */
export interface Doubt {
  code: 'real' | 'gap' | 'size';
  /** What the rival is, and what would settle it. */
  text: string;
}

export interface Measurement {
  /** The best estimate of when it happened, in pulsar time. The sizes hold then. */
  epochMjd: number;
  epochInterval: { low: number; high: number };
  /** f and ḟ just before the glitch, by which the fractional sizes are divided. */
  frequencyHz: number;
  fdotHzPerSecond: number;
  timing: TimingFit;
  /** Null if too few ToAs lie on one side. */
  track: TrackFit | null;
  /** The dates in the gap at which the phase could be continuous, within its errors. */
  continuousEpochs: { fromMjd: number; toMjd: number; count: number } | null;
  aliases: Alias[];
  rivals: RivalPlacing[];
  /** The par file's own glitch at this time, if it has one. */
  parFile: { mjd: number; deltaF: number; deltaFdotp: number } | null;
  /** None is a promise: it is real, it is in its gap, and its intervals are honest. */
  doubts: Doubt[];
  /** On the fit that was asked for. */
  warnings: string[];
}
