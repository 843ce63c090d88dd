// Most jobs take the solution, and a plan has sections. Their thousands of small objects would take longer to
// copy from one process to the next than to refit, and would hold up the window, so they travel as tables.
import { tabulate } from '../base/numbers';
import { remembered } from '../base/remembered';
import type { Completeness } from '../detect/completeness';
import type { Observation } from '../solution/observation';
import type { FittedObservation, Solution } from '../solution/solution';
import type { JobResult, RunJob } from './jobs';
import type { Planned } from './project-jobs';

type PackedSolution = Omit<Solution, 'observations' | 'unnumbered'> &
  Record<'observations' | 'unnumbered', Float64Array>;

/** How a record is written as numbers, and read back from them in the same order. */
interface Columns<Row> {
  write(row: Row, table: number[]): void;
  read(next: () => number, left: () => number): Row;
}

const OBSERVATION: Columns<Observation> = {
  write({ toa, mjd, time, errorSeconds, dm, secondsPerDm, pulseNumber }, table) {
    table.push(toa, mjd, time.day, time.seconds, errorSeconds, dm, secondsPerDm, pulseNumber);
  },
  read: (next) => ({
    toa: next() | 0,
    mjd: next(),
    time: { day: next(), seconds: next() },
    errorSeconds: next(),
    dm: next(),
    secondsPerDm: next(),
    pulseNumber: next(),
  }),
};

const FITTED: Columns<FittedObservation> = {
  write(one, table) {
    table.push(one.session, one.sessionDays[0], one.sessionDays[1], one.group, Number(one.outlier));
    table.push(one.derivatives.length, ...one.derivatives);
    OBSERVATION.write(one, table);
  },
  // It is written out, since a spread takes ten times as long.
  read: (next, left) => ({
    session: next() | 0,
    sessionDays: [next(), next()],
    group: next() | 0,
    outlier: next() === 1,
    derivatives: tabulate(Math.min(next(), left()), next),
    toa: next() | 0,
    mjd: next(),
    time: { day: next(), seconds: next() },
    errorSeconds: next(),
    dm: next(),
    secondsPerDm: next(),
    pulseNumber: next(),
  }),
};

const GAP: Columns<Completeness['gaps'][number]> = {
  write: ({ before, after, deltaF90Hz }, table) => void table.push(before, after, deltaF90Hz),
  read: (next) => ({ before: next(), after: next(), deltaF90Hz: next() }),
};

function toTable<Row>(rows: readonly Row[], columns: Columns<Row>): Float64Array {
  const table: number[] = [];
  for (const row of rows) columns.write(row, table);
  return new Float64Array(table);
}

function toRows<Row>(table: Float64Array, columns: Columns<Row>): Row[] {
  const rows: Row[] = [];
  let at = 0;
  const [next, left] = [(): number => table[at++], (): number => table.length - at];
  while (at < table.length) rows.push(columns.read(next, left));
  return rows;
}

const tableOf = remembered((rows: readonly FittedObservation[]) => toTable(rows, FITTED));

const pack = (solution: Solution): PackedSolution => ({
  ...solution,
  observations: tableOf(solution.observations),
  unnumbered: tableOf(solution.unnumbered),
});

const isSameTable = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((value, i) => Object.is(value, b[i]));

/** One solution serves a run of jobs. As the same object, it keeps all that has been worked out from it. */
let last: { packed: PackedSolution; rest: string; solution: Solution } | null = null;

function unpack(packed: PackedSolution): Solution {
  const { observations, unnumbered, ...others } = packed;
  const rest = JSON.stringify(others);
  const known = last;
  const hasSameToas =
    known !== null &&
    isSameTable(known.packed.observations, observations) &&
    isSameTable(known.packed.unnumbered, unnumbered);
  if (hasSameToas && known.rest === rest) return known.solution;
  const solution = {
    ...others,
    observations: hasSameToas ? known.solution.observations : toRows(observations, FITTED),
    unnumbered: hasSameToas ? known.solution.unnumbered : toRows(unnumbered, FITTED),
  };
  last = { packed, rest, solution };
  return solution;
}

/** Changes a request or a result that is a solution, or that has one. */
function withSolution<From, T>(value: T, change: (solution: From) => unknown): T {
  if (typeof value !== 'object' || value === null) return value;
  if ('unnumbered' in value) return change(value as From) as T;
  return 'solution' in value && value.solution
    ? { ...value, solution: withSolution(value.solution, change) }
    : value;
}

const isPlan = (value: unknown): value is Planned =>
  typeof value === 'object' && value !== null && 'solutionKey' in value && 'sections' in value;

/** Changes the long lists of a result that is a plan. */
function withLists<T>(
  value: T,
  change: <Row>(list: Row[] & Float64Array, columns: Columns<Row>) => unknown,
): T {
  if (!isPlan(value)) return value;
  const changed = <Row>(list: Row[], columns: Columns<Row>): unknown =>
    change(list as Row[] & Float64Array, columns);
  const { sections, completeness } = value;
  return {
    ...value,
    sections: sections.map(({ plan, ...rest }) => ({
      ...rest,
      plan: { ...plan, observations: changed(plan.observations, OBSERVATION) },
    })),
    completeness: completeness && { ...completeness, gaps: changed(completeness.gaps, GAP) },
  };
}

/** It keeps its type, as nothing looks into it until it is unpacked. */
export const packed = <T>(value: T): T => withLists(withSolution(value, pack), toTable);
export const unpacked = <T>(value: T): T => withLists(withSolution(value, unpack), toRows);

/** The caller's end of a way to the workers. */
export const withPacking =
  (run: RunJob): RunJob =>
  async (name, request, options) =>
    unpacked(await run(name, packed(request), options)) as JobResult<typeof name>;
