import { InputError } from '../base/input-error';
import { grouped } from '../base/wording';
import type { Model } from './model';
import { termsPerPass } from './wander';

export type LogValues = Float32Array | Float64Array;

/** Told what fraction of one call's work is done. */
export type OnFraction = (fraction: number) => void;

export interface Scan {
  /** With the given jumps and no other, the prior 1/(K N) included. */
  lnEvidence: number;
  /** For each gap, the log evidence with a further jump there, less `lnEvidence`. */
  lnK: Float64Array;
}

export interface Marginals {
  /** ln γ_f: N values for each gap in turn. */
  lnF: LogValues;
  /** ln γ_ḟ: K values for each gap in turn. */
  lnFdot: LogValues;
  /** For each gap, the state (row × N + column) at the mode of the joint posterior. */
  jointModes: Int32Array;
}

/** Solves one model. `jumps` are the gaps that hold a glitch. */
export interface Engine {
  readonly model: Model;
  scan(jumps: readonly number[], onFraction?: OnFraction): Promise<Scan>;
  marginals(jumps: readonly number[], onFraction?: OnFraction): Promise<Marginals>;
  /** ln γ(f, ḟ) at the end of one gap, row by row. */
  joint(jumps: readonly number[], gap: number): Promise<LogValues>;
  /** The state of each gap on the most probable path. */
  viterbi(jumps: readonly number[], onFraction?: OnFraction): Int32Array;
}

const MAX_BYTES = 2e9;
/** A pass would take over three minutes, and a search takes six or more. */
const MAX_TERMS = 2e12;

/** Refuses, before any work is done, a model that would not fit in memory or would run for hours. */
export function checkSize(model: Model, bytes: number): void {
  const { grid, gaps, sigma } = model;
  const size = `a grid of ${grouped(grid.fCount)} frequencies × ${grouped(grid.fdotCount)} derivatives over ${grouped(gaps.length)} gaps`;
  if (bytes > MAX_BYTES) {
    const needs = `needs ${grouped(Math.round(bytes / 1e8) / 10)} GB of memory, and the limit is ${MAX_BYTES / 1e9} GB`;
    throw new InputError(
      `${size} ${needs}. Use larger steps (dfreq, dfdot), narrower ranges or fewer ToAs`,
    );
  }
  const terms = termsPerPass(model);
  if (terms > MAX_TERMS) {
    const needs = `needs ${terms.toExponential(0)} terms in each pass, and the limit is ${MAX_TERMS.toExponential()}`;
    throw new InputError(
      `with σ = ${sigma.toExponential(1)}, ${size} ${needs}. Use a smaller σ, or larger steps (dfreq, dfdot)`,
    );
  }
}

/** With no evidence at all there is nothing to compare a glitch with. */
export function checkEvidence(lnEvidence: number): void {
  if (Number.isFinite(lnEvidence)) return;
  throw new InputError(
    'every path drifts off the grid. Widen the range of f, or let the range of ḟ include zero',
  );
}
