import { InputError } from '../base/input-error';
import { extent } from '../base/numbers';
import { ignoreProgress, type OnProgress } from '../base/progress';
import { counted, grouped } from '../base/wording';
import { toDays } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import { gapAt } from './coherent/events';
import { LEAST_TOAS } from './coherent/explain';
import { hasBands } from '../dm/measure';
import { connect, tellsPhase, type Run } from '../connect/connect';
import { defaultAverageHours } from '../connect/observations';
import { overviewOf, type Overview } from '../connect/overview';
import { pulseOf, sortedPulses, type Pulse } from './pulses';
import { fittedSections } from '../detect/sections/fitted-sections';
import { parSection } from '../detect/sections/par-section';
import { phaseStepWarnings } from '../detect/sections/phase-steps';
import type { SectionPlan } from '../detect/sections/section-plan';
import { within, type Preparation, type SetUp } from '../detect/set-up';

export interface Plan extends Overview {
  sections: SectionPlan[];
  /** Those that the set-up found, between these barycentric dates. They are not yet vetoed. */
  glitches: { before: number; after: number; deltaF: number }[];
  reasons: string[];
  warnings: string[];
}

/** The first and last gaps are not tested, so three gaps are the fewest that leave one. */
const MIN_TOAS = 4;

/** A grid cannot be chosen without counting the turns, and then the spin is fitted too. */
const usesParSpin = ({ spin, grid }: SetUp): boolean => grid !== undefined && spin !== 'fitted';

const spanOf = (from: number, to: number): string => `MJD ${from.toFixed(1)} to ${to.toFixed(1)}`;

function tooFew(pulsar: Pulsar, all: Pulse[], found: number, least = MIN_TOAS): InputError {
  const needs = least === MIN_TOAS ? 'a search' : 'a search with no grid given';
  const left =
    found === all.length
      ? `there ${found === 1 ? 'is' : 'are'} ${found}`
      : `the range and thinning leave ${found}; the file has ${all.length}, ${spanOf(all[0].mjd, all[all.length - 1].mjd)}`;
  return new InputError(`too few ToAs: ${needs} needs ${least}, and ${left}`, {
    file: pulsar.timFile,
  });
}

/** What is amiss with the ToAs as a whole, where their turns are counted. */
function countingWarnings(pulsar: Pulsar, pulses: Pulse[], runs: Run[]): string[] {
  const vague = pulses.filter((pulse) => !tellsPhase({ spin: pulsar.spin }, pulse)).length;
  return [
    vague > 0 &&
      `${pulsar.timFile}: ${counted(vague, 'ToA')} with an error of over half a turn left out of the search.`,
    runs.length === 0 &&
      "No ToAs are phase-connected. Check the par file's position, DM and spin, and the clock files.",
  ].filter((warning) => warning !== false);
}

interface Connection {
  key: string;
  runs: Run[];
  overview: Overview;
}

/** Counting the turns is the costly part, and an edit to a section does not change it. */
const lastConnections = new WeakMap<Pulsar, Connection>();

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
  const fitted = setUps.length === 0 || !setUps.every(usesParSpin);
  const least = fitted ? LEAST_TOAS : MIN_TOAS;
  if (pulses.length < least) throw tooFew(pulsar, all, pulses.length, least);

  const hours = preparation.averageHours ?? defaultAverageHours(pulses);
  // About the par file's spin the turns are counted only to measure DM.
  const needed = fitted || hasBands(pulses);
  const key = JSON.stringify([preparation.masked, preparation.dm, hours, range, needed]);
  let connection = lastConnections.get(pulsar);
  if (connection?.key !== key) {
    const runs = needed ? connect({ spin: pulsar.spin }, pulses, hours, onProgress) : [];
    const masked = (preparation.masked ?? []).map((toa) => pulseOf(pulsar, toa, preparation.dm));
    connection = { key, runs, overview: overviewOf(pulsar, needed ? pulses : [], runs, masked) };
    lastConnections.set(pulsar, connection);
  }
  const { runs, overview } = connection;

  const warnings = fitted ? [...overview.warnings, ...countingWarnings(pulsar, pulses, runs)] : [];
  const own = setUps.flatMap((setUp) => {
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
  const sections = own.map((section) => {
    const [fromMjd, toMjd] = extent(section.pulses.map(({ mjd }) => mjd));
    return {
      ...section,
      parGlitches: pulsar.glitches,
      dmPoints: overview.dmPoints.filter(within({ fromMjd: fromMjd - 1, toMjd: toMjd + 1 })),
    };
  });
  warnings.push(...phaseStepWarnings(sections));
  if (repeats > 0) {
    warnings.push(`${pulsar.timFile}: ${counted(repeats, 'repeated ToA')} left out of the search.`);
  }
  return {
    ...overview,
    lostSpans: fitted ? overview.lostSpans : [],
    sections,
    glitches: fitted ? runs.flatMap(glitchesOf) : [],
    reasons: fitted ? averagingReasons(runs, hours) : [],
    warnings,
  };
}
