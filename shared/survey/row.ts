// The JSON that scripts are written against: fields may be added, and none changed.

import type { Candidate, LimitsResult, MarginalEvent, Notice } from '../report/json';
import { stemOf, type Pair } from './pairs';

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
  candidates: Candidate[];
  notices: Notice[];
  marginal: MarginalEvent[];
  /** If they were asked for. */
  limits?: LimitsResult;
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
  const found = { sections: [], candidates: [], notices: [], marginal: [] };
  return { par, tim, pulsar, error, warnings: [], toas: null, ...found };
}
