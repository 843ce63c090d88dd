import type { Candidate } from '../detect/candidates';
import type { Measurement } from '../measure/measurement';
import type { FalseAlarm } from '../limits/false-alarm';
import type { Status, Veto } from '../detect/vetoes/veto';

/** A candidate with all that is known of it. */
export interface Finding extends Candidate {
  status: Status;
  /** Those that are turned on. */
  vetoes: Veto[];
  /** Null until it is fitted, and for a vetoed candidate. */
  measurement: Measurement | null;
  /** Only on request. */
  falseAlarm?: FalseAlarm;
}
