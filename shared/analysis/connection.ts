// From a pulsar to its timing solution, with all that is to be said of it.
import type { OnProgress } from '../base/progress';
import { counted, grouped, listed } from '../base/wording';
import { runsOf, type Run } from '../detect/sections/runs';
import { solve } from '../detect/solve';
import { gapOfOffset } from '../solution/edits';
import { layoutOf } from '../solution/gaps';
import type { Observation } from '../solution/observation';
import { observationOf, sessionsFor, type Preparation, type Sessions } from '../solution/sessions';
import type { Solution } from '../solution/solution';
import type { Pulsar } from '../timing/pulsar';
import { lostWarnings, overviewOf, type Overview } from './overview';

export interface Connection {
  sessions: Sessions;
  /** Null if no ToAs are phase-connected. */
  solution: Solution | null;
  runs: Run[];
  overview: Overview;
  reasons: string[];
  warnings: string[];
}

function offsetWarnings(solution: Solution): string[] {
  const { mjds, frequencyHz } = layoutOf(solution);
  const amount = (turns: number): string =>
    `${Number(Math.abs((1e3 * turns) / frequencyHz).toPrecision(2))} ms ${turns < 0 ? 'later' : 'earlier'}`;
  const steps = solution.offsets
    .flatMap((offset) =>
      'fromDays' in offset ? { turns: offset.turns, gap: gapOfOffset(solution, offset) ?? 1 } : [],
    )
    .sort((a, b) => a.gap - b.gap)
    .map(({ turns, gap }) => `${amount(turns)} after MJD ${mjds[gap - 1].toFixed(1)}`);
  const groups = solution.offsets.flatMap((offset) =>
    'group' in offset
      ? `those of ${solution.groups[offset.group]} come ${amount(offset.turns)}`
      : [],
  );
  const done = 'The solution has a JUMP for';
  return [
    steps.length > 0 &&
      `${done} ${counted(steps.length, 'step')} in the phase with no change of spin: the pulses come ${listed(steps)}. A clock or a backend does that: check the clock files.`,
    groups.length > 0 &&
      `${done} each backend or band whose ToAs are offset from the rest: ${listed(groups)}.`,
  ].filter((warning) => warning !== false);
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
    solved?.isComplete === false &&
      'The search for a timing solution was stopped while it was still improving, so its glitches may be wrong.',
    Boolean(solution?.earlyRecoveries.length) &&
      'The data seem to begin during the recovery from an earlier glitch. The solution models that recovery.',
    ...(solution ? offsetWarnings(solution) : []),
  ];
  return {
    sessions,
    solution,
    runs: solved ? runsOf(solved.fit) : [],
    overview,
    reasons: [...averagingReasons(sessions), ...(solved?.reasons ?? [])],
    warnings: warnings.filter((warning) => typeof warning === 'string'),
  };
}
