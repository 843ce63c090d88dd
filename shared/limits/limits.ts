import { sideBySide } from '../base/async';
import { InputError } from '../base/input-error';
import { mean } from '../base/numbers';
import { ignoreProgress, type OnProgress } from '../base/progress';
import { counted } from '../base/wording';
import { DAY_SECONDS } from '../time/mjd';
import type { PowerLaw } from '../fit/power-law';
import type { SearchSummary } from '../detect/search';
import type { SectionPlan } from '../detect/sections/section-plan';
import { DEFAULT_DESIGN, shareDone, trialsIn, type Design } from './design';
import type { Experiment } from './injection';
import {
  detectionCurve,
  experimentFor,
  limitOf,
  type InjectionOptions,
  type SectionLimit,
} from './limit';
import { TRIALS_ON_THIS_THREAD, type TrialRunner } from './runner';
import type { CurvePoint } from './sigmoid';

export type LimitOptions = InjectionOptions & Design;

export const DEFAULT_LIMIT_OPTIONS: LimitOptions = { ...DEFAULT_DESIGN, seed: 1 };

/** `auto` is the par file's if it has any, and otherwise fitted. */
export type RedNoiseChoice = 'auto' | 'par' | 'fitted' | PowerLaw;

export const RED_NOISE_RANGES = { log10A: [-20, -5], beta: [0, 20] } as const;

/** A power law's lowest frequency is set by the span of all the pulsar's ToAs, as in TempoNest. */
export function redNoiseFor(
  choice: RedNoiseChoice | undefined,
  fromPar: PowerLaw | null,
  spanDays: number,
): InjectionOptions['redNoise'] {
  if (choice === 'par' && !fromPar) {
    throw new InputError('the par file has no TNRedAmp and TNRedGam to take red noise from');
  }
  const noise = choice === 'auto' || choice === 'par' ? (fromPar ?? 'fitted') : choice;
  return typeof noise === 'object' ? { ...noise, spanSeconds: spanDays * DAY_SECONDS } : noise;
}

/** What a user may choose, as a project keeps it. */
export type LimitChoices = Partial<Omit<LimitOptions, 'redNoise' | 'sizes'>> & {
  redNoise?: RedNoiseChoice;
};

export function limitOptionsFor(
  choices: LimitChoices,
  fromPar: PowerLaw | null,
  spanDays: number,
): LimitOptions {
  const { seed, confidence, precision } = DEFAULT_LIMIT_OPTIONS;
  return {
    ...choices,
    seed: choices.seed ?? seed,
    confidence: choices.confidence ?? confidence,
    precision: choices.precision ?? precision,
    redNoise: redNoiseFor(choices.redNoise, fromPar, spanDays),
  };
}

/** Keeps curves as they grow, so that a run can be taken up again. */
export interface CurveStore {
  load(experiment: Experiment, design: Design): Promise<CurvePoint[] | undefined>;
  save(experiment: Experiment, design: Design, curve: CurvePoint[]): Promise<void>;
}

export interface LimitsHost {
  runner?: TrialRunner;
  store?: CurveStore;
  onProgress?: OnProgress;
}

export const designOf = ({ confidence, precision, trials, sizes }: Design): Design => ({
  confidence,
  precision,
  trials,
  sizes,
});

/** The detection curve of each experiment, run until the design is met. */
export async function curvesFor(
  experiments: Experiment[],
  design: Design,
  { runner = TRIALS_ON_THIS_THREAD, store, onProgress = ignoreProgress }: LimitsHost = {},
): Promise<CurvePoint[][]> {
  const shares = experiments.map(() => 0);
  let [finished, trials] = [0, 0];
  const report = (): void =>
    onProgress({
      stage: `${counted(trials, 'injection')}${shares.length > 1 ? `, ${finished} of ${shares.length} limits done` : ''}`,
      fraction: mean(shares),
    });
  // A batch must end before the next is chosen, so one curve alone would leave cores idle.
  return sideBySide(experiments.length, runner.cores, async (i) => {
    const experiment = experiments[i];
    let seen = 0;
    const note = (curve: CurvePoint[]): void => {
      trials += trialsIn(curve) - seen;
      seen = trialsIn(curve);
      shares[i] = Math.max(shares[i], shareDone(curve, design));
      report();
    };
    const earlier = (await store?.load(experiment, design)) ?? [];
    note(earlier);
    const curve = await detectionCurve(experiment, design, runner, {
      curve: earlier,
      async onBatch(grown) {
        await store?.save(experiment, design, grown);
        note(grown);
      },
    });
    shares[i] = 1;
    finished++;
    report();
    return curve;
  });
}

/** The limit of each section that has been searched. */
export async function limitsFor(
  plans: readonly SectionPlan[],
  results: readonly SearchSummary[],
  options: LimitOptions,
  host?: LimitsHost,
): Promise<SectionLimit[]> {
  const design = designOf(options);
  const experiments = results.map((result, i) => experimentFor(plans[i], result, options));
  const curves = await curvesFor(experiments, design, host);
  return curves.map((curve, i) => limitOf(results[i], curve, design));
}

/** The sections' own warnings, each with its number where there are several. */
export function limitWarnings(
  limits: readonly SectionLimit[],
  places = limits.length > 1 ? [...limits.keys()] : undefined,
): string[] {
  return limits.flatMap(({ warnings }, i) =>
    warnings.map((warning) => (places ? `Section ${places[i] + 1}: ${warning}` : warning)),
  );
}
