// How near the HMM comes to the best possible. Three detectors see the same simulated ToAs, and each
// gets the threshold that one glitch-free data set in a hundred passes.
import { ON_THIS_THREAD } from '#shared/analysis/analyse';
import { CoherentScan } from '#shared/detect/scan';
import { filled } from '#shared/fit/arrays';
import { Gls } from '#shared/fit/gls';
import { NO_WALKS, sigmaForWander, type Walks } from '#shared/fit/state';
import { polynomial } from '#shared/fit/white';
import { bestFit } from '#shared/solution/best-fit';
import { withGlitch, withoutGlitch } from '#shared/solution/edits';
import { Fit } from '#shared/solution/fit';
import { COHERENT_THRESHOLD } from '#shared/solution/priors';
import { logAdd } from '#shared/base/log-space';
import { medianGapSeconds, turnsAhead, type Series } from '#shared/solution/observation';
import type { Solution } from '#shared/solution/solution';
import { addSeconds, DAY_SECONDS, toDays } from '#shared/time/mjd';
import { spinFrequencyHz } from '#shared/timing/spin';
import {
  glitchTrial,
  highestLnK,
  lnKNear,
  modelFor,
  phasesIn,
  quietTrial,
  type Experiment,
  type Trial,
} from '#shared/limits/injection';
import { detectionCurve, experimentFor, limitOf } from '#shared/limits/limit';
import { TRIALS_ON_THIS_THREAD, type TrialRunner } from '#shared/limits/runner';
import { planSections } from '#shared/analysis/plan';
import type { SectionPlan } from '#shared/detect/sections/section-plan';
import { inTurn } from '#shared/base/async';
import { argMax, extent, mean, median, quantile, tabulate } from '#shared/base/numbers';
import { formatSize } from '#shared/figures/intervals';
import { loadCase } from '../tests/support/cases';
import { SHARED } from '../tests/support/paths';
import { loadSet, readJson } from '../tests/support/pulsars';
import { report } from './measure';

const QUIET_TRIALS = 1000;
const FALSE_ALARM_RATE = 0.01;
const DESIGN = { confidence: 0.9, precision: 0.05 };
const EPOCHS_IN_A_GAP = 4;

/** Its highest statistic: near the trial's glitch, or anywhere if there is none. */
type Detector = (trial: Trial) => Promise<number>;

/** A statistic for each gap, with −∞ in those that do not count. */
const tested = (byGap: number[], { glitch }: Trial): number[] =>
  byGap.map((value, gap) =>
    gap > 0 && gap < byGap.length - 1 && (!glitch || Math.abs(gap - glitch.gap) <= 1)
      ? value
      : -Infinity,
  );

const hmm =
  (experiment: Experiment): Detector =>
  (trial) => {
    const model = modelFor(experiment, trial);
    return trial.glitch ? lnKNear(model, trial.glitch.gap) : highestLnK(model);
  };

/** A section's observations, moved to have these phases, as a solution with no glitch. */
function solutionWith({ spin, observations }: SectionPlan, series: Series): Solution {
  const errorTurns = median(series.errorTurns);
  const sigma = (walk: keyof Walks): number =>
    sigmaForWander(walk, errorTurns, medianGapSeconds(series));
  return {
    parSpin: spin,
    observations: observations.map((one, i) => {
      const laterTurns = turnsAhead({ spin }, one) - series.turns[i];
      const time = addSeconds(one.time, laterTurns / spinFrequencyHz(spin, one.time));
      const sessionDays = [toDays(time), toDays(time)] as const;
      return { ...one, time, session: i, sessionDays, group: 0, outlier: false, derivatives: [] };
    }),
    noise: {
      walks: { f: sigma('f'), fdot: sigma('fdot') },
      white: [{ efac: 1, equadTurns: errorTurns / 2 }],
    },
    groups: ['all'],
    unnumbered: [],
    parameters: [],
    spareParameters: [],
    wave: null,
    unclockedMjds: [],
    glitches: [],
    earlyRecoveries: [],
    breaks: [],
    offsets: [],
    dm: null,
    pins: {},
  };
}

/** It is told nothing: it fits the noise and EFAC with the glitch and without, and allows for a step in ḟ. */
const coherent =
  (plan: SectionPlan): Detector =>
  async (trial) => {
    const without = bestFit(solutionWith(plan, phasesIn(trial)));
    const scan = new CoherentScan(without);
    const lnOdds = tabulate(plan.observations.length - 1, (gap) => scan.glitch(gap + 1).rise);
    const gap = argMax(tested(lnOdds, trial)) + 1;
    const { solution } = bestFit(withGlitch(without.solution, gap));
    // With the noise that the glitch leaves, the scan tells the share of a rise from that of a fall.
    const { rise, fall } = new CoherentScan(new Fit(withoutGlitch(solution, gap))).glitch(gap);
    return (
      new Fit(solution).lnEvidence -
      without.lnEvidence +
      rise -
      logAdd(rise, fall) +
      COHERENT_THRESHOLD
    );
  };

/** The signal-to-noise ratio of an upward step in f alone, with the covariance known exactly. */
function matchedFilter(experiment: Experiment, walks: Walks): Detector {
  const { days, errorTurns } = quietTrial(experiment, 0).quiet;
  const seconds = filled(days.length, (i) => days[i] * DAY_SECONDS);
  const fit = new Gls({
    seconds,
    values: new Float64Array(days.length),
    variances: filled(days.length, (i) => errorTurns[i] ** 2),
    walks,
    columns: experiment.refitsF2 ? polynomial(seconds, mean(seconds), 4).slice(3) : [],
    resets: [0],
    stateSd: [1e12, 1, 1e-10],
  });
  const templates = tabulate(days.length - 1, (gap) =>
    tabulate(EPOCHS_IN_A_GAP, (i) => {
      const epoch =
        seconds[gap] + ((seconds[gap + 1] - seconds[gap]) * (i + 0.5)) / EPOCHS_IN_A_GAP;
      return fit.probe({ first: 0, values: seconds.map((t) => Math.max(0, t - epoch)) });
    }),
  );
  return async (trial) => {
    const data = fit.probe({ first: 0, values: Float64Array.from(phasesIn(trial).turns) });
    const ratios = templates.map((own) =>
      Math.max(...own.map((one) => fit.between(one, data) / Math.sqrt(one.information))),
    );
    return extent(tested(ratios, trial))[1];
  };
}

async function compare(name: string, plan: SectionPlan, trueNoise?: Walks): Promise<string[][]> {
  const [result] = await ON_THIS_THREAD.search([plan]);
  const noise = trueNoise ?? plan.walks;
  if (!noise) throw new Error(`${name} has no timing solution to take the noise from`);
  const experiment = { ...experimentFor(plan, result, { seed: 1 }), redNoise: noise };
  console.log(
    `${name}: ${plan.observations.length} ToAs, with walks of σ = ${noise.f.toPrecision(2)} in f and ${noise.fdot.toPrecision(2)} in ḟ`,
  );
  const detectors = {
    'matched filter': matchedFilter(experiment, noise),
    'coherent scan': coherent(plan),
    HMM: hmm(experiment),
  };
  let bestHz: number | undefined;
  return inTurn(Object.entries(detectors), async ([title, detector]) => {
    const peaks = await inTurn(
      tabulate(QUIET_TRIALS, (n) => n),
      (n) => detector(quietTrial(experiment, n)),
    );
    const threshold = quantile(
      peaks.sort((a, b) => a - b),
      1 - FALSE_ALARM_RATE,
    );
    const runner: TrialRunner = {
      ...TRIALS_ON_THIS_THREAD,
      inject: ({ firstTrial, sizes }) =>
        inTurn(
          sizes,
          async (deltaF, i) =>
            (await detector(glitchTrial(experiment, firstTrial + i, deltaF))) > threshold,
        ),
    };
    const { deltaF90 } = limitOf(result, await detectionCurve(experiment, DESIGN, runner), DESIGN);
    bestHz ??= deltaF90?.value;
    const ratio = deltaF90 && bestHz ? (deltaF90.value / bestHz).toFixed(2) : '';
    return [name, title, threshold.toFixed(2), deltaF90 ? formatSize(deltaF90) : 'none', ratio];
  });
}

export async function benchDetectors(): Promise<void> {
  const { plan: real } = await loadCase('vela-quiet', false);
  const { sigma } = readJson(SHARED, 'data/synthetic/quiet.json');
  const [simulated] = planSections(await loadSet('synthetic/quiet'), [{ uncut: true }]).sections;
  report(
    `Δf90 at a false-alarm rate of ${100 * FALSE_ALARM_RATE}% for the section`,
    ['data<', 'detector<', 'threshold', 'Δf90', 'over the best'],
    [
      ...(await compare('vela-quiet, white', real, NO_WALKS)),
      ...(await compare('vela-quiet, red', real)),
      ...(await compare('synthetic/quiet', simulated, { f: 0, fdot: sigma })),
    ],
  );
}
