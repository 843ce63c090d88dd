// The JSON that scripts are written against: fields may be added, and none changed.

import type { Finding } from '../analysis/finding';
import type { Interval } from '../analysis/fits/measurement';
import { stemOf, type Pair } from './pairs';

/** The fields of a candidate's JSON that the table reads. It has all that a search gives. */
export interface SurveyCandidate extends Pick<
  Finding,
  'before' | 'after' | 'lnK' | 'kind' | 'status'
> {
  vetoes: { name: string; result: string }[];
  deltaF: Interval | null;
  deltaFdot: Interval | null;
  fractionalDeltaF?: Interval;
  fractionalDeltaFdot?: Interval | null;
  recovery: { deltaF: Interval; tauDays: Interval } | null;
}

/** One pulsar. It holds no times and no paths of this machine, so that any machine gives the same. */
export interface SurveyRow {
  par: string;
  tim: string;
  pulsar: string;
  error: string | null;
  warnings: string[];
  toas: number | null;
  /** Barycentric MJDs. */
  sections: { start: number; end: number; toas: number }[];
  candidates: SurveyCandidate[];
  /** All that the limits command gives, if they were asked for. */
  limits?: { medianFractional: number | null; confidence: number };
  /** Its project file, from the folder that the table is in. */
  project?: string;
}

export interface Survey {
  pulsars: SurveyRow[];
  unpaired: string[];
  warnings: string[];
}

export function emptyRow({ par, tim }: Pick<Pair, 'par' | 'tim'>, error: string | null): SurveyRow {
  const pulsar = stemOf(par);
  return { par, tim, pulsar, error, warnings: [], toas: null, sections: [], candidates: [] };
}
