import type { Candidate } from '../detect/candidate';
import type { Completeness } from '../detect/completeness';
import type { DmModel, DmPoint } from '../dm/model';
import type { SectionResult } from '../detect/search';
import type { Solution } from '../solution/solution';
import type { Noticed } from './notices';

/** All that a report tells. It is plain data, so it can cross to a worker. */
export interface Report extends Noticed {
  pulsarName: string;
  toaCount: number;
  /** Glitchscope's own. */
  version: string;
  /** Null for a section that has not been searched. */
  results: (SectionResult | null)[];
  candidates: Candidate[];
  /** With the candidates that stand. Null if no ToAs are phase-connected, or nothing was fitted. */
  solution: Solution | null;
  completeness: Completeness | null;
  dmPoints: DmPoint[];
  /** The one that was taken off the ToAs. Without one, the figure shows the best fit. */
  dm: DmModel | null;
  /** Files, options and the like. Each section's grid and σ are added from its result. */
  settings: [name: string, value: string][];
  /** Why the automatic choices that are not one section's were made. */
  reasons: string[];
  warnings: string[];
  notes?: string;
}
