// From a pulsar to its timing solution, with all that is to be said of it.
import type { OnProgress } from '../base/progress';
import { counted, grouped } from '../base/wording';
import { completenessOf, type Completeness } from '../detect/completeness';
import { marginalEvents } from '../detect/marginal';
import { runsOf, type Run } from '../detect/sections/runs';
import { solve } from '../detect/solve';
import type { MarginalEvent, Notice } from '../solution/notice';
import type { Observation } from '../solution/observation';
import { observationOf, sessionsFor, type Preparation, type Sessions } from '../solution/sessions';
import type { Solution } from '../solution/solution';
import type { Pulsar } from '../timing/pulsar';
import { noticesOf } from './notices';
import { lostWarnings, overviewOf, type Overview } from './overview';

export interface Connection {
  sessions: Sessions;
  /** Null if no ToAs are phase-connected. */
  solution: Solution | null;
  runs: Run[];
  /** The work ran out, as it does on hopeless data. */
  isStopped: boolean;
  overview: Overview;
  notices: Notice[];
  marginal: MarginalEvent[];
  completeness: Completeness | null;
  reasons: string[];
  warnings: string[];
}

function averagingReasons({ days, hours }: Sessions): string[] {
  const batches = days.flatMap((day) => day.batches);
  const toas = batches.reduce((total, { members }) => total + members.length, 0);
  if (toas === batches.length) return [];
  return [
    `ToAs of one backend and band within ${hours} hours are averaged: ${grouped(toas)} become ${grouped(batches.length)}.`,
  ];
}

/** `toas` are those in range, in time order. */
export function connect(
  pulsar: Pulsar,
  toas: Observation[],
  preparation: Preparation,
  onProgress: OnProgress,
): Connection {
  const sessions = sessionsFor(pulsar, toas, preparation.averageHours);
  const solved = solve(pulsar, sessions, { ...preparation, onProgress });
  const solution = solved?.fit.solution ?? null;
  const isStopped = solved?.isComplete === false;
  const masked = (preparation.masked ?? []).map((toa) =>
    observationOf(pulsar, toa, preparation.dm),
  );
  const overview = overviewOf(pulsar, toas, masked, sessions, solved?.fit ?? null);
  const warnings = [
    ...lostWarnings(overview, toas),
    sessions.vague > 0 &&
      `${pulsar.files.tim.name}: ${counted(sessions.vague, 'ToA')} with an error of over half a turn left out of the search.`,
    !solution &&
      "No ToAs are phase-connected. Check the par file's position, DM and spin, and the clock files.",
    isStopped &&
      'The search for a timing solution was stopped while it was still improving, so its glitches may be wrong.',
  ];
  return {
    sessions,
    solution,
    runs: solved ? runsOf(solved.fit) : [],
    isStopped,
    overview,
    notices: solved ? noticesOf(solved.fit) : [],
    marginal: solved ? marginalEvents(solved.fit) : [],
    completeness: solved && !isStopped ? completenessOf(solved.fit) : null,
    reasons: [...averagingReasons(sessions), ...(solved?.reasons ?? [])],
    warnings: warnings.filter((warning) => typeof warning === 'string'),
  };
}
