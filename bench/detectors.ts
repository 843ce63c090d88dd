// How near the HMM comes to the best possible. Three detectors see the same simulated ToAs, and each
// gets the threshold that one glitch-free data set in a hundred passes.
import { ON_THIS_THREAD } from '#shared/analysis/analyse';
import { columnOf, spinTerms, stepTerm } from '#shared/analysis/coherent/events';
import { dot, LinearFit } from '#shared/analysis/coherent/linear-fit';
import { coherentScan } from '#shared/analysis/coherent/scan';
import { seriesOf } from '#shared/analysis/coherent/series';
import { ladderFor } from '#shared/analysis/coherent/smooth';
import type { Noise } from '#shared/analysis/coherent/walk';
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
import { detectionCurve, experimentFor, fittedNoise, limitOf } from '#shared/limits/limit';
import { TRIALS_ON_THIS_THREAD, type TrialRunner } from '#shared/limits/runner';
import { planSections } from '#shared/analysis/plan';
import type { SectionPlan } from '#shared/detect/sections/section-plan';
import { inTurn } from '#shared/base/async';
import { extent, quantile, tabulate } from '#shared/base/numbers';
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

function highest(byGap: number[], { glitch }: Trial): number {
  const tested = byGap.filter(
    (_, gap) => gap > 0 && gap < byGap.length - 1 && (!glitch || Math.abs(gap - glitch.gap) <= 1),
  );
  return extent(tested)[1];
}

const hmm =
  (experiment: Experiment): Detector =>
  (trial) => {
    const model = modelFor(experiment, trial);
    return trial.glitch ? lnKNear(model, trial.glitch.gap) : highestLnK(model);
  };

/** It is told nothing: it fits the noise and EFAC, and allows for a step in ḟ. */
function coherent(plan: SectionPlan): Detector {
  const { fdotHzPerSecond } = seriesOf(plan, plan.pulses);
  return async (trial) =>
    highest(coherentScan(ladderFor({ ...phasesIn(trial), fdotHzPerSecond }, [])).glitch, trial);
}

/** The signal-to-noise ratio of an upward step in f alone, with the covariance known exactly. */
function matchedFilter(experiment: Experiment, noise: Noise): Detector {
  const { quiet } = quietTrial(experiment, 0);
  const { days } = quiet;
  const spin = spinTerms(days).slice(0, experiment.refitsF2 ? 4 : 3);
  const fit = new LinearFit(
    quiet,
    spin.map((term) => columnOf(days, term)),
    noise,
  );
  const templates = days.slice(1).map((end, gap) =>
    tabulate(EPOCHS_IN_A_GAP, (i) => {
      const epochDays = days[gap] + ((end - days[gap]) * (i + 0.5)) / EPOCHS_IN_A_GAP;
      const { rest } = fit.split(columnOf(days, stepTerm(epochDays, 1)));
      const length = Math.sqrt(dot(rest, rest));
      return rest.map((value) => value / length);
    }),
  );
  return async (trial) => {
    const { rest } = fit.split(Float64Array.from(phasesIn(trial).turns));
    return highest(
      templates.map((own) => Math.max(...own.map((one) => dot(one, rest)))),
      trial,
    );
  };
}

async function compare(name: string, plan: SectionPlan, trueNoise?: Noise): Promise<string[][]> {
  const [result] = await ON_THIS_THREAD.search([plan], false);
  const noise = trueNoise ?? fittedNoise(result);
  const experiment = { ...experimentFor(plan, result, { seed: 1 }), redNoise: noise };
  console.log(
    `${name}: ${plan.pulses.length} ToAs, a walk in ${noise.walk} of σ = ${noise.sigma.toPrecision(2)}`,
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
  const { plan: real } = await loadCase('vela-quiet');
  const { sigma } = readJson(SHARED, 'data/synthetic/quiet.json');
  const [simulated] = planSections(await loadSet('synthetic/quiet'), [{ uncut: true }]).sections;
  report(
    `Δf90 at a false-alarm rate of ${100 * FALSE_ALARM_RATE}% for the section`,
    ['data<', 'detector<', 'threshold', 'Δf90', 'over the best'],
    [
      ...(await compare('vela-quiet, white', real, { walk: 'fdot', sigma: 0 })),
      ...(await compare('vela-quiet, red', real)),
      ...(await compare('synthetic/quiet', simulated, { walk: 'fdot', sigma })),
    ],
  );
}
