// Blind searches of every public set and of fresh simulations, against their targets.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { searchBlind, type Search } from '../tests/support/blind';
import { CLOCK_DIR, SHARED } from '../tests/support/paths';
import { publishedGlitches, candidatesAt, sizeError, truthOf } from '../tests/support/published';
import { loadSet, pathsOf } from '../tests/support/pulsars';
import { millisecondsFor, report, runCli, verdict } from './measure';

type Row = [data: string, measured: string, met: boolean];

const MARGINAL_DAYS = 30;

async function utmostRows(): Promise<Row[]> {
  const { clear, marginal } = publishedGlitches();
  const folder = join(SHARED, 'data/utmost');
  const sets = readdirSync(folder).filter((set) => existsSync(join(folder, set, `${set}.par`)));
  const errors: number[] = [];
  const extras: string[] = [];
  for (const set of sets) {
    const search = await searchBlind(await loadSet(`utmost/${set}`));
    const known = new Set();
    for (const { mjd, fractional } of clear.filter(
      (glitch: { set: string }) => glitch.set === set,
    )) {
      const seen = candidatesAt(search, mjd);
      errors.push(seen.length === 1 ? sizeError(seen[0], fractional) : Infinity);
      for (const candidate of seen) known.add(candidate);
    }
    const isMarginal = (before: number): boolean =>
      marginal.some(
        (one: { set: string; mjd?: number }) =>
          one.set === set && !(Math.abs((one.mjd ?? before) - before) > MARGINAL_DAYS),
      );
    const others = search.standing.filter(
      (candidate) => !known.has(candidate) && !isMarginal(candidate.before),
    );
    extras.push(...others.map(({ before }) => `${set} at ${before.toFixed(0)}`));
  }
  const found = errors.filter(Number.isFinite);
  const worst = Math.max(...found);
  return [
    [
      'the clear UTMOST glitches',
      `${found.length} of ${errors.length} found once; Δf within ${(100 * worst).toFixed(1)}%`,
      found.length === errors.length && worst < 0.1,
    ],
    [
      `all ${sets.length} UTMOST sets`,
      `${extras.length} others standing ${extras.join(', ')}`,
      extras.length <= 2,
    ],
  ];
}

function tally(search: Search, name: string): { found: number; wanted: number; others: number } {
  const truths = truthOf(name).glitches;
  const found = truths.filter(({ mjd, deltaFp }: { mjd: number; deltaFp: number }) =>
    candidatesAt(search, mjd).some(
      ({ kind }: { kind: string }) => (kind === 'glitch') === deltaFp > 0,
    ),
  ).length;
  return { found, wanted: truths.length, others: search.standing.length - found };
}

async function syntheticRows(): Promise<Row[]> {
  const names = readdirSync(join(SHARED, 'data/synthetic')).flatMap(
    (file) => /^(.*)\.json$/.exec(file)?.[1] ?? [],
  );
  const rows: Row[] = [];
  for (const name of names) {
    const pulsar = await loadSet(`synthetic/${name}`);
    const search = await searchBlind(pulsar, {}, false);
    const { found, wanted, others } = tally(search, name);
    const lost = search.plan.lostSpans
      .map((span) => `; lost ${span.map(Math.round).join(' to ')}`)
      .join('');
    const vetoed = search.candidates.length - search.standing.length;
    rows.push([
      name,
      `${found} of ${wanted} found, ${others} others standing, ${vetoed} vetoed${lost}`,
      found === wanted && others === 0,
    ]);
    if (name !== 'in-recovery') continue;
    const fromMjd = Math.floor(search.standing[0].after);
    const lnEvidence = async (recoveries: boolean): Promise<number> =>
      (await searchBlind(pulsar, { fromMjd, recoveries }, false)).results[0].rounds.at(-1)
        ?.lnEvidence ?? NaN;
    const gain = (await lnEvidence(true)) - (await lnEvidence(false));
    rows.push(['', `the recovery adds ${gain.toFixed(0)} to the log evidence`, gain > 0]);
  }
  return rows;
}

function secondsFor(set: string): number {
  const { par, tim } = pathsOf(set);
  return (
    millisecondsFor(() => runCli('search', '-P', par, '-T', tim, '--clock-dir', CLOCK_DIR)) / 1000
  );
}

export async function benchBlind(): Promise<void> {
  const long = secondsFor('synthetic/vela-24yr');
  const rows: Row[] = [
    ...(await utmostRows()),
    ...(await syntheticRows()),
    ['vela-24yr', `${long.toFixed(0)} s in all`, long < 60],
  ];
  report(
    'With no set-up',
    ['data<', 'measured<', '<'],
    rows.map(([data, measured, met]) => [data, measured, verdict(met)]),
  );
  const sets = [
    'utmost/J1359-6038',
    'utmost/J1452-6036-extended',
    'synthetic/vela-1999',
    'utmost/J0835-4510-extended',
  ];
  report(
    'The whole command, with vetoes and fits',
    ['data<', 'seconds'],
    sets.map((set) => [set, secondsFor(set).toFixed(1)]),
  );
}
