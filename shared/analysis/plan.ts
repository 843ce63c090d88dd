import { InputError } from '../base/input-error';
import { counted, median } from '../base/numbers';
import type { Axis, HmmIni } from '../formats/ini';
import { DEFAULT_THRESHOLD } from '../hmm/greedy';
import type { Grid } from '../hmm/model';
import { YEAR_DAYS } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import type { Spin } from '../timing/spin';
import { sortedPulses, thinned, type Pulse } from './pulses';
import type { SetUp } from './set-up';

/** A stretch of data that is searched on its own. */
export interface SectionPlan {
  spin: Spin;
  pulses: Pulse[];
  /** Overrides of what the search would choose, and what was chosen for the user so far. */
  setUp: SetUp & { threshold: number };
  reasons: string[];
}

export type Steps = [min: number, max: number, step: number];

/** The first and last gaps are not tested, so three gaps are the fewest that leave one. */
const MIN_TOAS = 4;
/** ToAs this close are one observation: sub-bands and sub-integrations tell the HMM little. */
const OBSERVATION_DAYS = 0.25;
const LONG_GAP_CADENCES = 20;

export function gridOf(f: Axis, fdot: Axis): Grid {
  return {
    fMin: f.min,
    fStep: f.step,
    fCount: f.count,
    fdotMin: fdot.min,
    fdotStep: fdot.step,
    fdotCount: fdot.count,
  };
}

/** The grid over these ranges. It may reach a little past their tops, as ḟ needs an odd count. */
export function gridOver([fMin, fMax, fStep]: Steps, [fdotMin, fdotMax, fdotStep]: Steps): Grid {
  if (fMax < fMin || fdotMax < fdotMin)
    throw new InputError('a range must not end below its start');
  if (!(fStep > 0 && fdotStep > 0)) throw new InputError('a step must be above zero');
  // The small allowance keeps rounding error from adding a step.
  const count = (span: number, step: number): number => Math.ceil(span / step - 1e-3) + 1;
  const rows = count(fdotMax - fdotMin, fdotStep);
  const fdotCount = rows % 2 === 1 ? rows : rows + 1;
  return { fMin, fStep, fCount: count(fMax - fMin, fStep), fdotMin, fdotStep, fdotCount };
}

export function setUpFromIni(ini: HmmIni): SetUp {
  return {
    fromMjd: ini.mjdMin,
    toMjd: ini.mjdMax,
    grid: gridOf(ini.f, ini.fdot),
    sigma: ini.sigma,
    minToaGapDays: ini.minToaGapDays ?? 0,
  };
}

/** Splits a sorted list wherever `parts` says that a pulse does not belong with the run so far. */
function runsOf(pulses: Pulse[], parts: (run: Pulse[], next: Pulse) => boolean): Pulse[][] {
  const runs: Pulse[][] = [];
  for (const pulse of pulses) {
    const run = runs.at(-1);
    if (run && !parts(run, pulse)) run.push(pulse);
    else runs.push([pulse]);
  }
  return runs;
}

function bestOfEachObservation(pulses: Pulse[]): Pulse[] {
  return runsOf(pulses, (run, next) => next.mjd - run[0].mjd > OBSERVATION_DAYS).map((run) =>
    run.reduce((best, pulse) => (pulse.errorSeconds < best.errorSeconds ? pulse : best)),
  );
}

/** Over a gap of years the spin wanders off any grid that could resolve a glitch. */
function cutAtLongGaps(pulses: Pulse[]): Pulse[][] {
  const cadenceDays = median(pulses.slice(1).map((pulse, i) => pulse.mjd - pulses[i].mjd));
  const longDays = Math.max(YEAR_DAYS, LONG_GAP_CADENCES * cadenceDays);
  return runsOf(pulses, (run, next) => next.mjd - run[run.length - 1].mjd > longDays);
}

const spanOf = (pulses: Pulse[]): string =>
  `MJD ${pulses[0].mjd.toFixed(1)} to ${pulses[pulses.length - 1].mjd.toFixed(1)}`;

export interface Plan {
  sections: SectionPlan[];
  warnings: string[];
}

function planRange(pulsar: Pulsar, all: Pulse[], setUp: SetUp): Plan {
  const { fromMjd = -Infinity, toMjd = Infinity, minToaGapDays } = setUp;
  const inRange = (pulses: Pulse[]): Pulse[] =>
    pulses.filter(({ mjd }) => mjd >= fromMjd && mjd <= toMjd);
  const available = inRange(all);
  const kept =
    minToaGapDays === undefined
      ? bestOfEachObservation(available)
      : inRange(thinned(all, minToaGapDays));
  const runs = setUp.grid ? [kept] : cutAtLongGaps(kept);
  if (!runs.some((run) => run.length >= MIN_TOAS)) {
    const file = all.length > 0 ? `; the file has ${all.length}, ${spanOf(all)}` : '';
    const found = `the range and thinning leave ${Math.max(0, ...runs.map((run) => run.length))}`;
    const cause = `too few ToAs: a search needs ${MIN_TOAS} in a row, and ${found}${file}`;
    throw new InputError(cause, { file: pulsar.timFile });
  }

  const plan: Plan = { sections: [], warnings: [] };
  const threshold = setUp.threshold ?? DEFAULT_THRESHOLD;
  runs.forEach((pulses, i) => {
    if (i > 0) {
      const gap = spanOf([runs[i - 1][runs[i - 1].length - 1], pulses[0]]);
      plan.warnings.push(`The gap of ${gap} is too long to bridge; a glitch in it is not seen.`);
    }
    if (pulses.length < MIN_TOAS) {
      plan.warnings.push(
        `${spanOf(pulses)} has only ${counted(pulses.length, 'ToA')}, and is not searched.`,
      );
      return;
    }
    const [from, to] = [
      Math.floor(pulses[0].mjd - 0.5),
      Math.ceil(pulses[pulses.length - 1].mjd + 0.5),
    ];
    const range =
      runs.length > 1 ? { fromMjd: Math.max(from, fromMjd), toMjd: Math.min(to, toMjd) } : {};
    const offered = available.filter(({ mjd }) => mjd >= from && mjd <= to).length;
    const thinning = `Of ToAs within ${24 * OBSERVATION_DAYS} hours, the most precise is used: ${pulses.length} of ${offered}.`;
    const reasons = minToaGapDays === undefined && pulses.length < offered ? [thinning] : [];
    plan.sections.push({
      spin: pulsar.spin,
      pulses,
      setUp: { ...setUp, ...range, threshold },
      reasons,
    });
  });
  return plan;
}

/** Chooses the ToAs of each section. Each set-up gives one section, or several if it is cut. */
export function planSections(pulsar: Pulsar, setUps: readonly SetUp[]): Plan {
  const { pulses, repeats } = sortedPulses(pulsar);
  const plans = setUps.map((setUp) => planRange(pulsar, pulses, setUp));
  const warnings = plans.flatMap((plan) => plan.warnings);
  if (repeats > 0) {
    warnings.push(`${pulsar.timFile}: ${counted(repeats, 'repeated ToA')} left out of the search.`);
  }
  return { sections: plans.flatMap((plan) => plan.sections), warnings };
}
