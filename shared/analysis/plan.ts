import { InputError } from '../base/input-error';
import { counted, extent, grouped } from '../base/numbers';
import { ignoreProgress, type OnProgress } from '../base/progress';
import { toDays } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import { gapAt } from './coherent/events';
import { LEAST_TOAS } from './coherent/explain';
import { connect, type Connected, type Run } from './numbering/connect';
import {
  defaultAverageHours,
  mostPrecise,
  observationsOf,
  roughlyNumbered,
} from './numbering/observations';
import { overviewOf, type Overview } from './numbering/overview';
import { sortedPulses, thinned, type Pulse } from './pulses';
import { cutsOf } from './sections/cut';
import {
  fittedSection,
  usablePulses,
  withThreshold,
  type OwnPlan,
  type SectionPlan,
} from './sections/section-plan';
import type { Preparation, SetUp } from './set-up';

export type { SectionPlan };
export { gridOf, gridOver, setUpFromIni, type Steps } from './typed-grid';

export interface Plan extends Overview {
  sections: SectionPlan[];
  /** Those that the set-up found, between these barycentric dates. They are not yet vetoed. */
  glitches: { before: number; after: number; deltaF: number }[];
  reasons: string[];
  warnings: string[];
}

/** The first and last gaps are not tested, so three gaps are the fewest that leave one. */
const MIN_TOAS = 4;
/** Frequencies that differ by less are one band. */
const BAND_RATIO = 1.1;

/** A grid cannot be chosen without counting the turns, and then the spin is fitted too. */
const usesParSpin = ({ spin, grid }: SetUp): boolean => grid !== undefined && spin !== 'fitted';

const within =
  ({ fromMjd = -Infinity, toMjd = Infinity }: SetUp) =>
  ({ mjd }: { mjd: number }): boolean =>
    mjd >= fromMjd && mjd <= toMjd;

const spanOf = (from: number, to: number): string => `MJD ${from.toFixed(1)} to ${to.toFixed(1)}`;

function tooFew(pulsar: Pulsar, all: Pulse[], found: number): InputError {
  const file =
    all.length > 0
      ? `; the file has ${all.length}, ${spanOf(all[0].mjd, all[all.length - 1].mjd)}`
      : '';
  const cause = `too few ToAs: a search needs ${MIN_TOAS} in a row, and the range and thinning leave ${found}`;
  return new InputError(cause + file, { file: pulsar.timFile });
}

/** glitch_hmm's way: the par file's spin, and the ToAs as they are. */
function parSection(pulsar: Pulsar, all: Pulse[], setUp: SetUp, hours?: number): OwnPlan {
  const available = all.filter(within(setUp));
  const { minToaGapDays, efac = 1 } = setUp;
  const kept =
    minToaGapDays === undefined && available.length > 0
      ? observationsOf(available, hours ?? defaultAverageHours(available)).map(mostPrecise)
      : thinned(all, minToaGapDays ?? 0).filter(within(setUp));
  const { spin } = pulsar;
  const thinning = `Of each observation's ToAs the most precise is used: ${kept.length} of ${available.length}.`;
  return {
    spin,
    pulses: kept.map((pulse) =>
      roughlyNumbered({ spin }, { ...pulse, errorSeconds: efac * pulse.errorSeconds }),
    ),
    events: null,
    outliers: [],
    errorFactor: efac,
    setUp: withThreshold(setUp),
    reasons: minToaGapDays === undefined && kept.length < available.length ? [thinning] : [],
  };
}

/** A range of dates that holds just these observations, in as few digits as will do. */
function rangeOf(all: Connected[], first: number, end: number): Pick<SetUp, 'fromMjd' | 'toMjd'> {
  const beside = (
    inner: number,
    outer: number | undefined,
    round: (x: number) => number,
  ): number => {
    const scale = [10, 1e3, 1e5].find(
      (s) =>
        outer === undefined || Math.abs(round(inner * s) / s - inner) < Math.abs(outer - inner),
    );
    return scale ? round(inner * scale) / scale : inner;
  };
  return {
    fromMjd: beside(all[first].effective.mjd, all[first - 1]?.effective.mjd, Math.floor),
    toMjd: beside(all[end - 1].effective.mjd, all[end]?.effective.mjd, Math.ceil),
  };
}

function fittedSections(pulsar: Pulsar, run: Run, setUp: SetUp, skipDays?: number): OwnPlan[] {
  const observations = run.observations.filter(({ effective }) => within(setUp)(effective));
  const enough = (some: Connected[]): boolean => usablePulses(some, setUp).length >= LEAST_TOAS;
  if (!enough(observations)) return [];
  if (setUp.uncut || setUp.grid)
    return [fittedSection(pulsar.spin, observations, run.events, setUp)];
  const days = extent(observations.map(({ effective }) => toDays(effective.time)));
  const events = run.events.filter(({ epochDays }) => gapAt(days, epochDays) === 0);
  return cutsOf(pulsar.spin, { observations, events }, skipDays).flatMap(
    ({ first, end, reason }) => {
      const some = observations.slice(first, end);
      if (!enough(some)) return [];
      const own: SetUp = {
        ...setUp,
        ...rangeOf(observations, first, end),
        uncut: true,
        spin: 'fitted',
      };
      const section = fittedSection(pulsar.spin, some, run.events, own);
      return { ...section, reasons: [...(reason ? [reason] : []), ...section.reasons] };
    },
  );
}

interface Connection {
  key: string;
  runs: Run[];
  overview: Overview;
}

/** Counting the turns is the costly part, and an edit to a section does not change it. */
const lastConnections = new WeakMap<Pulsar, Connection>();

function hasBands(pulses: Pulse[]): boolean {
  const [low, high] = extent(pulses.map(({ secondsPerDm }) => secondsPerDm));
  return high > low * BAND_RATIO ** 2;
}

function glitchesOf({ observations, events }: Run): Plan['glitches'] {
  const days = observations.map(({ effective }) => toDays(effective.time));
  return events
    .filter(({ kind }) => kind === 'glitch')
    .map(({ epochDays, deltaFHz }) => {
      const gap = gapAt(days, epochDays);
      return {
        before: observations[gap].effective.mjd,
        after: observations[gap + 1].effective.mjd,
        deltaF: deltaFHz,
      };
    });
}

function averagingReasons(runs: Run[], hours: number): string[] {
  const observations = runs.flatMap((run) => run.observations);
  const toas = observations.reduce((total, { members }) => total + members.length, 0);
  if (toas === observations.length) return [];
  return [
    `ToAs within ${hours} hours are averaged: ${grouped(toas)} become ${grouped(observations.length)}.`,
  ];
}

/** Chooses the ToAs and the spin of each section. A set-up gives one section, or several if it is cut. */
export function planSections(
  pulsar: Pulsar,
  setUps: readonly SetUp[],
  preparation: Preparation = {},
  onProgress: OnProgress = ignoreProgress,
): Plan {
  const { pulses: all, repeats } = sortedPulses(pulsar, preparation);
  const [only] = setUps;
  const alone = setUps.length === 1 && !only.uncut;
  const range = alone ? { fromMjd: only.fromMjd, toMjd: only.toMjd } : {};
  const pulses = all.filter(within(range));
  if (pulses.length < MIN_TOAS) throw tooFew(pulsar, all, pulses.length);

  const hours = preparation.averageHours ?? defaultAverageHours(pulses);
  const fitted = setUps.length === 0 || !setUps.every(usesParSpin);
  // About the par file's spin the turns are counted only to measure DM.
  const needed = fitted || hasBands(pulses);
  const key = JSON.stringify([preparation.masked, preparation.dm, hours, range, needed]);
  let connection = lastConnections.get(pulsar);
  if (connection?.key !== key) {
    const runs = needed ? connect({ spin: pulsar.spin }, pulses, hours, onProgress) : [];
    connection = { key, runs, overview: overviewOf(pulsar, needed ? pulses : [], runs) };
    lastConnections.set(pulsar, connection);
  }
  const { runs, overview } = connection;

  const warnings = fitted ? [...overview.warnings] : [];
  const sections = setUps.flatMap((setUp) => {
    const planned = usesParSpin(setUp)
      ? [parSection(pulsar, all, setUp, preparation.averageHours)]
      : runs.flatMap((run) => fittedSections(pulsar, run, setUp, preparation.skipAfterGlitchDays));
    const usable = planned.filter((section) => section.pulses.length >= MIN_TOAS);
    if (usable.length > 0) return usable;
    if (alone && planned.length > 0) throw tooFew(pulsar, all, planned[0].pulses.length);
    const { fromMjd = pulses[0].mjd, toMjd = pulses[pulses.length - 1].mjd } = setUp;
    const needs = usesParSpin(setUp)
      ? `${MIN_TOAS} ToAs`
      : `${LEAST_TOAS} phase-connected observations`;
    warnings.push(`${spanOf(fromMjd, toMjd)} is not searched: a section needs ${needs}.`);
    return [];
  });
  if (repeats > 0) {
    warnings.push(`${pulsar.timFile}: ${counted(repeats, 'repeated ToA')} left out of the search.`);
  }
  return {
    ...overview,
    lostSpans: fitted ? overview.lostSpans : [],
    sections: sections.map((section) => {
      const [fromMjd, toMjd] = extent(section.pulses.map(({ mjd }) => mjd));
      return {
        ...section,
        parGlitches: pulsar.glitches,
        dmPoints: overview.dmPoints.filter(within({ fromMjd: fromMjd - 1, toMjd: toMjd + 1 })),
      };
    }),
    glitches: fitted ? runs.flatMap(glitchesOf) : [],
    reasons: fitted ? averagingReasons(runs, hours) : [],
    warnings,
  };
}
