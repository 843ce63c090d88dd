import { InputError } from '../base/input-error';
import { ignoreProgress, type OnProgress } from '../base/progress';
import { counted } from '../base/wording';
import type { Completeness } from '../detect/completeness';
import { fittedSections } from '../detect/sections/fitted-sections';
import { parSection } from '../detect/sections/par-section';
import type { SectionPlan } from '../detect/sections/section-plan';
import { within, type SetUp } from '../detect/set-up';
import { hasBands } from '../dm/measure';
import type { ListedGlitch } from '../formats/catalogue';
import { gapOf } from '../solution/gaps';
import type { MarginalEvent, Notice } from '../solution/notice';
import type { Observation } from '../solution/observation';
import { CONNECTION } from '../solution/priors';
import { sortedToas, type Preparation, type Sessions } from '../solution/sessions';
import type { Solution } from '../solution/solution';
import { toDays } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import type { Pulsar } from '../timing/pulsar';
import { connect, type Connection } from './connection';
import { parOverview, type Overview } from './overview';

/** The timing solution, and the sections in which the HMM is to search about it. */
export interface Plan extends Overview {
  /** Null if no ToAs are phase-connected, or the HMM alone was asked for on a grid that is given. */
  solution: Solution | null;
  /** The ToAs behind its observations. */
  sessions: Sessions | null;
  sections: SectionPlan[];
  /** The solution's, between these barycentric dates. They are not yet vetoed. */
  glitches: { glitchMjd: number; before: number; after: number; deltaF: number }[];
  /** The par file's own, to set beside what is measured. */
  parGlitches: Glitch[];
  /** The catalogue's, from the first ToA to the last. Null if there is no catalogue. */
  listed: ListedGlitch[] | null;
  /** Null on a grid that is given, where the solution does not search. */
  completeness: Completeness | null;
  notices: Notice[];
  marginal: MarginalEvent[];
  reasons: string[];
  warnings: string[];
}

export interface PlanOptions {
  /** No vetoes or fits will follow. */
  scanOnly?: boolean;
  onProgress?: OnProgress;
}

/** The first and last gaps are not tested, so three gaps are the fewest that leave one. */
const MIN_TOAS = 4;

/** A grid cannot be chosen without numbering the pulses, and then the spin is fitted too. */
const usesParSpin = ({ spin, grid }: SetUp): boolean => grid !== undefined && spin !== 'fitted';

const spanOf = (from: number, to: number): string => `MJD ${from.toFixed(1)} to ${to.toFixed(1)}`;

function tooFew(pulsar: Pulsar, all: Observation[], found: number, least = MIN_TOAS): InputError {
  const needs = least === MIN_TOAS ? 'a search' : 'a search with no grid given';
  const left =
    found === all.length
      ? `there ${found === 1 ? 'is' : 'are'} ${found}`
      : `the range and thinning leave ${found}; the file has ${all.length}, ${spanOf(all[0].mjd, all[all.length - 1].mjd)}`;
  return new InputError(`too few ToAs: ${needs} needs ${least}, and ${left}`, {
    file: pulsar.files.tim.name,
  });
}

/** The solution is the costly part, and an edit to a section does not change it. */
const lastConnections = new WeakMap<Pulsar, { key: string; connection: Connection }>();

function connectionOf(
  pulsar: Pulsar,
  toas: Observation[],
  preparation: Preparation,
  onProgress: OnProgress,
): Connection {
  const key = JSON.stringify([
    { ...preparation, skipAfterGlitchDays: 0 },
    toas[0].toa,
    toas.length,
  ]);
  const last = lastConnections.get(pulsar);
  const connection =
    last?.key === key ? last.connection : connect(pulsar, toas, preparation, onProgress);
  lastConnections.set(pulsar, { key, connection });
  return connection;
}

function glitchesOf(solution: Solution): Plan['glitches'] {
  return solution.glitches.map((glitch) => {
    const gap = gapOf(solution, glitch);
    const [before, after] = [solution.observations[gap - 1].mjd, solution.observations[gap].mjd];
    return { glitchMjd: toDays(glitch.epoch), before, after, deltaF: wholeStepHz(glitch) };
  });
}

/** The ToAs that the solution is for. One set-up that may be cut has its own range, and a list of sections has all. */
export function toasFor(
  pulsar: Pulsar,
  setUps: readonly SetUp[],
  preparation: Preparation,
): ReturnType<typeof sortedToas> & { inRange: Observation[] } {
  const sorted = sortedToas(pulsar, preparation);
  const isAlone = setUps.length === 1 && !setUps[0].uncut;
  return { ...sorted, inRange: isAlone ? sorted.toas.filter(within(setUps[0])) : sorted.toas };
}

/** Solves for the timing, and chooses each section's ToAs and spin. A set-up gives one section, or several if it is cut. */
export function planSections(
  pulsar: Pulsar,
  setUps: readonly SetUp[],
  preparation: Preparation = {},
  { scanOnly, onProgress = ignoreProgress }: PlanOptions = {},
): Plan {
  const { toas: all, repeats, inRange: toas } = toasFor(pulsar, setUps, preparation);
  const isFitted = setUps.length === 0 || !setUps.every(usesParSpin);
  const least = isFitted ? CONNECTION.leastSessions : MIN_TOAS;
  if (toas.length < least) throw tooFew(pulsar, all, toas.length, least);

  const { spin, glitches: parGlitches } = pulsar.model;
  const isNeeded = isFitted || !scanOnly || hasBands(toas);
  const connection = isNeeded ? connectionOf(pulsar, toas, preparation, onProgress) : null;
  const { solution = null, sessions = null, runs = [] } = connection ?? {};
  // On a grid that is given the search itself needs no solution, so it is not warned of one's troubles.
  const warnings = isFitted ? [...(connection?.warnings ?? [])] : [];
  const sections = setUps.flatMap((setUp) => {
    const { fromMjd = toas[0].mjd, toMjd = toas[toas.length - 1].mjd } = setUp;
    // Each of a hundred false glitches would get a section, vetoes and a fit.
    if (connection?.isStopped && !setUp.uncut && !setUp.grid) {
      warnings.push(
        `${spanOf(fromMjd, toMjd)} is not searched, as it has no finished timing solution. Look in the residuals for JUMPs or bad ToAs.`,
      );
      return [];
    }
    const planned = usesParSpin(setUp)
      ? [parSection(spin, all, runs, setUp, preparation.averageHours)]
      : runs.flatMap((run) => fittedSections(spin, run, setUp, preparation.skipAfterGlitchDays));
    const usable = planned.filter((section) => section.observations.length >= MIN_TOAS);
    if (usable.length > 0) return usable;
    if (setUps.length === 1 && !setUp.uncut && planned.length > 0) {
      throw tooFew(pulsar, all, planned[0].observations.length);
    }
    const needs = usesParSpin(setUp)
      ? `${MIN_TOAS} ToAs`
      : `${CONNECTION.leastSessions} phase-connected observations`;
    warnings.push(`${spanOf(fromMjd, toMjd)} is not searched: a section needs ${needs}.`);
    return [];
  });
  if (repeats > 0) {
    warnings.push(
      `${pulsar.files.tim.name}: ${counted(repeats, 'repeated ToA')} left out of the search.`,
    );
  }
  const overview = connection && (solution || isFitted) ? connection.overview : parOverview(pulsar);
  return {
    ...overview,
    lostSpans: isFitted ? overview.lostSpans : [],
    solution,
    sessions,
    sections,
    glitches: solution ? glitchesOf(solution) : [],
    parGlitches,
    listed:
      pulsar.listed?.filter(({ mjd }) => mjd >= toas[0].mjd && mjd <= toas[toas.length - 1].mjd) ??
      null,
    completeness: isFitted ? (connection?.completeness ?? null) : null,
    notices: connection?.notices ?? [],
    marginal: connection?.marginal ?? [],
    reasons: isFitted ? [...(connection?.reasons ?? [])] : [],
    warnings,
  };
}
