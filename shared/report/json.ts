// The JSON that scripts are written against: fields may be added, and none changed. These are also
// the library's published types, so they import nothing and do not follow the engine's own.
// Frequencies are in Hz, their derivatives in Hz/s, and dates are barycentric MJDs.

/** A median with its 90% interval. */
export interface Interval {
  value: number;
  low: number;
  high: number;
}

export type Status = 'passed' | 'vetoed' | 'untested';
export type VetoName = 'bracketing-toas' | 'dispersion' | 'timing-noise';

export interface Toa {
  /** On the site's clock. It is text, since a double holds an MJD to only 0.6 µs. */
  mjd: string;
  freqMhz: number;
  /** After every EFAC and EQUAD. */
  errorUs: number;
  writtenErrorUs: number;
  site: string;
  /** At the barycentre, in the par file's time scale, before orbit and JUMPs. */
  bat: string;
  binarySeconds: number;
  jumpSeconds: number;
  residualSeconds: number;
  pulseNumber: number;
  /** Cut by EMIN or EMAX. */
  excluded: boolean;
}

export interface SpinTerm {
  /** Text, since F0 needs more digits than a double has. */
  value: string;
  uncertainty: number;
  formalUncertainty: number;
}

export interface SpinFit {
  pepoch: string;
  F0: SpinTerm;
  F1: SpinTerm;
  F2: SpinTerm;
  chi2: number;
  degreesOfFreedom: number;
  weightedRmsUs: number;
}

/** What `glitchscope toas --json` prints. */
export interface ToasResult {
  pulsar: string;
  warnings: string[];
  timeScale: string;
  /** Null if the ToAs needed none. */
  ephemeris: string | null;
  toas: Toa[];
  fit?: SpinFit;
}

/** By name, as in the par file. JUMPs are JUMP1, JUMP2 and so on. */
export type Parameters = Record<
  string,
  {
    /** Text, in the par file's own units and notation. */
    value: string;
    /** For RAJ in seconds of time, and for DECJ in arcseconds. A fixed parameter has the par file's, if any. */
    uncertainty: number | null;
    free: boolean;
    unit: string;
  }
>;

/** What `glitchscope fit --json` prints. */
export interface FitResult {
  pulsar: string;
  warnings: string[];
  /** How many were fitted. */
  toas: number;
  chi2: number;
  dof: number;
  weightedRmsUs: number;
  parameters: Parameters;
}

/** The timing solution, as the exported par and tim files have it. */
export interface Solution {
  parameters: Parameters;
  /** For each ToA, from the first that is kept. Null for one that is left out. */
  pulseNumbers: (number | null)[];
  /** With the timing noise still in. */
  residualSeconds: (number | null)[];
  /** The whole f and ḟ at each observation, with standard deviations. */
  spin: Record<'mjd' | 'f' | 'fSd' | 'fdot' | 'fdotSd', number[]>;
  outlierMjds: number[];
  noise: {
    /** For each backend or band, on the errors of its observations. */
    white: { group: string; efac: number; equadSeconds: number }[];
    /** σ of the random walks, in Hz s^-1/2 and Hz s^-3/2. */
    walks: { f: number; fdot: number };
    log10A: Interval;
    beta: Interval;
  };
  lnEvidence: number;
}

/** Gaps count from 1: gap n lies between the section's ToAs n and n + 1. */
export interface Section {
  start: number;
  end: number;
  toas: number;
  sigma: number;
  noise: 'fdot' | 'f';
  kind: 'glitch' | 'anti-glitch';
  threshold: number;
  grid: Record<'fMin' | 'fStep' | 'fCount' | 'fdotMin' | 'fdotStep' | 'fdotCount', number>;
  reasons: string[];
  bestCadenceDays: number;
  /** `given` lists the gaps that hold a jump. `lnK[i]` is for gap i + 1, and null if untested. */
  rounds: { given: number[]; lnEvidence: number; lnK: (number | null)[] }[];
  /** At the end of each gap. */
  track: Record<'mjd' | 'fMode' | 'fdotMode' | 'fMean' | 'fSd', number[]>;
  /** `f` and `fdot` for each gap, and the others for each ToA. */
  viterbi: Record<'f' | 'fdot' | 'pulseNumbers' | 'residualSeconds', number[]>;
  shortWindow?: {
    windowDays: number;
    steps: Record<'mjd' | 'deltaF' | 'deltaFError' | 'deltaFdot' | 'deltaFdotError', number>[];
  };
}

export interface Veto {
  name: VetoName;
  result: Status;
  lnKBefore: number;
  /** With the test's change made. Null if untested. */
  lnK: number | null;
  threshold: number;
  /** Only where ln K fell short, and the candidate passed on the coherent scan's ln B. */
  coherentLnB?: number;
  detail: string;
  /** `toa` is its place in the list of ToAs, from 0. */
  displacedToa: { toa: number; mjd: number; offsetSeconds: number } | null;
}

export interface Recovery {
  deltaF: Interval;
  tauDays: Interval;
}

export interface TimingFit {
  deltaFp: Interval;
  /** In turns. */
  deltaPhi: Interval;
  deltaFddotp: Interval | null;
  /** The log evidence for a recovery against none. */
  recoveryLnB: number | null;
  redNoise: { log10A: Interval; beta: Interval } | null;
  efac: Interval;
  rmsSeconds: number;
  predictedRmsSeconds: number;
  residuals: Record<
    'mjds' | 'errorSeconds' | 'beforeSeconds' | 'afterSeconds' | 'whitenedSeconds',
    number[]
  >;
  /** Draws from the posterior, by parameter. */
  samples?: Partial<Record<string, number[]>>;
}

/** All are null, empty or left out for a candidate that was not fitted. */
export interface Sizes {
  /** The whole step at the epoch, Δf_p + Σ Δf_d. */
  deltaF: Interval | null;
  /** The lasting step. */
  deltaFdot: Interval | null;
  /** The whole step at the epoch, with the recoveries' share, as catalogues give it. */
  deltaFdotAtEpoch?: Interval;
  fractionalDeltaFdotAtEpoch?: Interval | null;
  /** The share of Δf that decays. */
  q?: Interval;
  fractionalDeltaF?: Interval;
  fractionalDeltaFdot?: Interval | null;
  /** The largest of `recoveries`. */
  recovery: Recovery | null;
  /** The fastest first. */
  recoveries: Recovery[];
  /** Other values of Δf that fit. */
  aliases: number[];
  aliasLnLikelihoodRatios?: number[];
  /** Other gaps, and other counts of the turns beside it, with their log odds against it. */
  rivals?: { before: number; after: number; deltaF: number; lnOdds: number }[];
  /** The best estimate of when it happened. */
  epoch?: number;
  epochInterval?: { low: number; high: number };
  continuousEpochs?: { fromMjd: number; toMjd: number; count: number } | null;
  /** Just before the glitch. */
  frequency?: number;
  fdot?: number;
  /** The par file's own glitch at this time. */
  parFile?: { mjd: number; deltaF: number; deltaFdot: number; fractional: number } | null;
  timingFit?: TimingFit;
  /** Its intervals are far too narrow. */
  trackFit?: {
    deltaF: Interval;
    deltaFp: Interval;
    deltaFdot: Interval;
    recovery: Recovery | null;
  } | null;
}

/** Why a candidate may not be real, may lie in another gap, or may have another size. */
export interface Doubt {
  code: 'real' | 'gap' | 'size';
  text: string;
}

export interface ListedGlitch {
  mjd: number;
  /** Δf/f. Null if the catalogue gives none. */
  fractional: number | null;
  reference: string;
}

export interface MissedGlitch extends ListedGlitch {
  /** Whether a step of its size is found nine times in ten at its date. */
  detectable: boolean;
}

/** The step that the whole search finds nine times in ten. */
export interface Completeness {
  /** The middle of each gap in which a further glitch could be sure. */
  mjd: number[];
  deltaF90: number[];
  /** For a date drawn at random in those gaps. `low` and `high` are found 85% and 95% of the time. */
  overall: Interval;
  /** The length of those gaps together. */
  searchedDays: number;
}

export interface Candidate extends Sizes {
  /** Its place in `sections`, from 0. */
  section: number;
  gap: number;
  /** The ToAs on either side of that gap. */
  before: number;
  after: number;
  /** 0, and of no meaning, if it was found by `lost-connection`. */
  lnK: number;
  kind: 'glitch' | 'anti-glitch';
  /** The vetoes' alone. One that has passed may still have doubts. */
  status: Status;
  /** If it stands and has none, it is real, it is in that gap, and its intervals are honest. */
  doubts: Doubt[];
  vetoes: Veto[];
  falseAlarm?: {
    trials: number;
    exceeded: number;
    /** Null where no trial exceeds, since all that is known then is `high`. */
    probability: number | null;
    low: number;
    high: number;
  };
  /** Only with a catalogue. Null for a glitch that is not listed. */
  catalogue?: ListedGlitch | null;
  foundBy: 'hmm' | 'coherent-scan' | 'hand' | 'outlier' | 'lost-connection';
  /** Those of all the jumps that make the event. */
  gaps: number[];
  /** The step in the f track: a rough size, not a measurement. */
  trackStep: { deltaF: number; fractional: number };
  /** These three come from a project. */
  verdict?: 'accept' | 'reject' | 'unsure' | null;
  tags?: string[];
  notes?: string;
}

/** Something besides glitches that is in the data. Later versions may add codes. */
export interface Notice {
  code:
    | 'position'
    | 'offset'
    | 'dm'
    | 'orbit'
    | 'periodic'
    | 'half-turn'
    | 'spin-down-change'
    | 'early-recovery'
    | 'first-toas'
    | 'newest-toas';
  start: number;
  end: number;
  /** What it is, and what was done about it. */
  text: string;
}

/** A step in f that the evidence leans to, but not enough for a candidate. */
export interface MarginalEvent {
  /** The ToAs on either side of its likeliest gap. */
  before: number;
  after: number;
  /** Against timing noise. */
  lnB: number;
  deltaF: number;
  deltaFSd: number;
}

/** DM in pc/cm³: a Taylor series by the year, or straight between knots. */
export type DmModel =
  | { form: 'polynomial'; epochMjd: number; series: number[] }
  | { form: 'piecewise'; knots: { mjd: number; dm: number }[] };

/** What `glitchscope search --json` prints. */
export interface SearchResult {
  pulsar: string;
  warnings: string[];
  engine: 'fast' | 'plain';
  reasons: string[];
  /** No glitch can be seen within these. */
  lostConnection: { start: number; end: number }[];
  sections: Section[];
  /** These three are in time order. */
  candidates: Candidate[];
  notices: Notice[];
  marginal: MarginalEvent[];
  /** Only with a catalogue: its glitches within the data that no candidate is. */
  catalogueMissed?: MissedGlitch[];
  /** Null with an ini file, and if no ToAs are phase-connected. */
  completeness: Completeness | null;
  /** Null with `scanOnly`, and if no ToAs are phase-connected. */
  solution: Solution | null;
  dm: { measured: { mjd: number; dm: number; error: number }[]; model: DmModel | null } | null;
  timing: { loadSeconds: number; searchSeconds: number; totalSeconds: number };
}

export interface Detections {
  /** The size detected with the chance `confidence`. Null if none on the grid is. */
  deltaF90: Interval | null;
  curve: { deltaF: number; trials: number; detected: number }[];
  cadenceDays: number;
}

export interface SectionLimit extends Detections {
  /** From 0. */
  section: number;
  start: number;
  end: number;
  fractional: number | null;
  trials: number;
  sigmoidWidth: number | null;
  frequency: number;
}

/** What `glitchscope limits --json` prints. */
export interface LimitsResult {
  pulsar: string;
  warnings: string[];
  medianFractional: number | null;
  confidence: number;
  seed: number;
  redNoise: 'fitted' | { log10A: number; beta: number; spanSeconds: number } | null;
  deltaFdot: number;
  recovery: { fraction: number; tauDays: number } | null;
  sections: SectionLimit[];
  /** The whole search's, where the sections' are the HMM's alone. Not with an ini file. */
  completeness?: Completeness;
  cadences?: { section: number; limits: (Detections & { toas: number })[] };
}
