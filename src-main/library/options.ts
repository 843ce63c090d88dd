import type { VetoName } from '#shared/report/json';

// Each option is the command's flag of that name, in camel case, and has the same default.

/** A file's path, or its text with a name for messages to use. */
export type Source = string | { text: string; name?: string };

/** A pulsar's par and tim files, or a .glitchscope project. */
export type Input = { par: Source; tim: Source } | { project: Source };

export interface InputOptions {
  /** Leaves out the ToAs before this barycentric MJD. */
  from?: number;
  to?: number;
  /** The folder of clock files and added sites. By default it is $TEMPO2. */
  clockDir?: string;
  /** The path of an SPK file, in place of the bundled DE405. */
  ephemeris?: string;
  /** The number of cores to use. */
  jobs?: number;
}

export interface ToasOptions extends InputOptions {
  /** Also fits F0, F1 and F2. */
  fit?: boolean;
}

export interface FitOptions extends InputOptions {
  /** Parameters to fit, and to hold, whatever the par file's flags. JUMP, DMX or FD stands for all of that kind. */
  free?: string[];
  fix?: string[];
}

/** Whatever is left out is chosen from the data. */
export interface SetUpOptions extends FitOptions {
  /** The path of ATNF's glitch.db, or of a CSV or TSV table of glitches. */
  catalogue?: string;
  /** Lets no par file, catalogue or -pn flag propose glitches or pulse numbers. */
  blind?: boolean;
  /** glitch_hmm's ini file. Nothing is written, whatever it asks for. */
  ini?: Source;
  /** A list of MJD ranges, each to be one section. */
  sections?: Source;
  /** In Hz s^-3/2 for a walk in ḟ, and Hz s^-1/2 for one in f. */
  sigma?: number;
  noise?: 'fdot' | 'f';
  /** The ln K that a jump must pass. */
  threshold?: number;
  antiGlitch?: boolean;
  uncut?: boolean;
  /** In days. */
  skipAfterGlitch?: number;
  hmmRecoveries?: boolean;
  /** In hours. */
  average?: number;
  /** In days. */
  thin?: number;
  efac?: number;
  /** The number is a polynomial's degree, or a count of knots. */
  dmModel?: 'best' | 'constant' | 'linear' | `${'polynomial' | 'piecewise'}${'' | `:${number}`}`;
  applyDm?: boolean;
}

export interface SearchOptions extends SetUpOptions {
  engine?: 'fast' | 'plain';
  /** The HMM alone, with no vetoes or fits. */
  scanOnly?: boolean;
  skipVeto?: (VetoName | 'all')[];
  recovery?: 'yes' | 'no' | 'auto';
  /** False fits with white noise alone. */
  redNoise?: boolean;
  secondDerivative?: boolean;
  /** The days after a glitch that the track fit uses. */
  window?: number;
  /** True, or a number of trials. */
  falseAlarms?: boolean | number;
  seed?: number;
  samples?: boolean;
  /** True, or the window in days. */
  shortWindow?: boolean | number;
}

export interface InjectionOptions {
  /** Injections for each section, in all. Give this or `precision`. */
  trials?: number;
  precision?: number;
  confidence?: number;
  seed?: number;
  /** Adds timing noise: the par file's if it has any, or else fitted. */
  redNoise?: boolean;
  redNoiseFrom?: 'par' | 'fitted';
  redLogA?: number;
  redBeta?: number;
  deltaFdot?: number;
  recoveryFraction?: number;
  /** In days. */
  recoveryTau?: number;
}

export interface LimitsOptions extends SetUpOptions, InjectionOptions {
  /** True, or a list of days. */
  cadences?: boolean | number[];
  /** From 1. */
  cadenceSection?: number;
}
