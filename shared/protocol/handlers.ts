import type { OnProgress } from '../base/progress';
import type { Helper } from '../hmm/fast/tasks';
import type { ReferenceData } from '../timing/reference-data';

/** What a host gives a job. */
export interface JobContext {
  onProgress: OnProgress;
  referenceData(): Promise<ReferenceData>;
  /** Threads that start when they are first given work. */
  helpers(count: number): Helper[];
}

/** A function for each job in a table of requests and results. */
export type Handlers<Table extends Record<keyof Table, [unknown, unknown]>> = {
  [N in keyof Table]: (request: Table[N][0], context: JobContext) => Promise<Table[N][1]>;
};
