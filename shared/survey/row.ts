// The JSON that scripts are written against: fields may be added, and none changed.

import { stands } from '../project/reviews';
import type {
  Candidate,
  Doubt,
  LimitsResult,
  MarginalEvent,
  MissedGlitch,
  Notice,
} from '../report/json';
import { stemOf, type Pair } from './pairs';

/** Of a fresh glitch, or of newest ToAs that may mean one. In Hz, and barycentric MJDs. */
export interface FollowUp {
  /** So far. For newest ToAs it is the least that a glitch could have, and null if they say nothing of it. */
  deltaF: number | null;
  /** Other values of Δf that fit as well. */
  aliases: number[];
  /** The last date at which the next ToA is sure to keep phase connection. */
  observeBy: number;
  /** When one ToA would tell `deltaF` from all its aliases. */
  settleWindows: { from: number; to: number }[];
}

/** The last observations that fit, and then those that do not, against the solution of the former. */
export interface NewestToas {
  mjds: number[];
  /** Late is positive. Those that do not fit may be whole turns further out. */
  residualSeconds: number[];
  /** For those that do not fit, with the prediction's own. */
  errorSeconds: number[];
  followUp: FollowUp;
}

export interface Change extends Partial<FollowUp> {
  pulsar: string;
  code: 'new-candidate' | 'lost-candidate' | 'newest-toas' | 'failed';
  text: string;
  /** Its row's. */
  par: string;
  /** The ToAs on either side of a candidate, or the last that fits and the newest. */
  before?: number;
  after?: number;
  /** A new candidate's. */
  doubts?: Doubt['code'][];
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
  candidates: Candidate[];
  notices: Notice[];
  marginal: MarginalEvent[];
  /** Only with a catalogue. */
  catalogueMissed?: MissedGlitch[];
  /** The step in Hz that the whole search finds nine times in ten, at a date drawn at random. */
  deltaF90?: number;
  /** The newest candidate, while few sessions follow it. */
  fresh?: { before: number; after: number; followUp: FollowUp };
  /** With a notice about them. */
  newestToas?: NewestToas;
  /** Where later ToAs have only extended the solution: the last of those that the candidates are from. */
  extendedFrom?: number;
  /** If they were asked for. */
  limits?: LimitsResult;
  /** Its project file, from the folder that the table is in. */
  project?: string;
}

export interface Survey {
  pulsars: SurveyRow[];
  unpaired: string[];
  warnings: string[];
  /** Since the last run, where one could have been kept. */
  changes?: Change[];
}

/** Without a fit it is the middle of the gap. */
export const epochMjdOf = ({ epoch, before, after }: Candidate): number =>
  epoch ?? (before + after) / 2;

export const isStanding = ({ status, verdict }: Candidate): boolean =>
  stands(status, verdict ?? null);

export const newestNotice = ({ notices }: Pick<SurveyRow, 'notices'>): Notice | undefined =>
  notices.find(({ code }) => code === 'newest-toas');

export function emptyRow({ par, tim }: Pick<Pair, 'par' | 'tim'>, error: string | null): SurveyRow {
  const pulsar = stemOf(par);
  const found = { sections: [], candidates: [], notices: [], marginal: [] };
  return { par, tim, pulsar, error, warnings: [], toas: null, ...found };
}
