import { InputError } from '../../base/input-error';
import { extent, lastAtOrBelow } from '../../base/numbers';
import { oneDecimal } from '../../base/wording';
import { sigmaForWander } from '../../fit/state';
import { evidenceOnce } from '../../hmm/fast/tasks';
import { SIGMA_UNITS, type Model, type RandomWalk } from '../../hmm/model';
import { seriesOf } from '../../solution/observation';
import {
  affordable,
  gridFor,
  isAffordable,
  outlineOf,
  tidy,
  type Outline,
  type Room,
} from './auto-grid';
import { modelOf } from './hmm-model';
import type { Expected } from './runs';
import type { SectionPlan } from './section-plan';

const SIGMA_STEP = 2;
const SIGMA_TRIES = 4;
/** With no glitch to follow, a σ this many times the noise's has more than covered the grid's coarseness. */
const AMPLE_SIGMA = 4;

export interface ModelChoice {
  model: Model;
  /** What the phases show, which is often less than the grid's coarseness makes σ. */
  noise: RandomWalk;
  reasons: string[];
}

function noiseReason({ noise, lnBWalkInF }: Outline): string {
  const walk = noise.walk === 'f' ? 'f' : 'ḟ';
  const strength = `The phases fit a random walk in ${walk} of σ = ${noise.sigma.toExponential(1)} ${SIGMA_UNITS[noise.walk]}`;
  if (lnBWalkInF === null) return `${strength}.`;
  return `${strength}; ln B for a walk in f against one in ḟ is ${oneDecimal(lnBWalkInF)}.`;
}

/** A search looks one way, which is that of the largest step known. */
function mostlyFalls(glitches: readonly { deltaFHz: number }[]): boolean {
  const [fall, rise] = extent([0, ...glitches.map(({ deltaFHz }) => deltaFHz)]);
  return -fall > rise;
}

/** Raises σ for as long as the evidence does: a grid's coarseness is noise to the HMM too. */
async function withBestSigma(start: Model, jumps: number[]): Promise<Model> {
  let best = { model: start, lnEvidence: await evidenceOnce(start, jumps) };
  for (let tries = 1; tries < SIGMA_TRIES; tries++) {
    const model = { ...start, sigma: tidy(best.model.sigma * SIGMA_STEP) };
    if (!isAffordable(model)) break;
    const lnEvidence = await evidenceOnce(model, jumps);
    if (!(lnEvidence > best.lnEvidence)) break;
    best = { model, lnEvidence };
  }
  return best.model;
}

/** The HMM for a section, with whatever its set-up leaves open chosen from the data. */
export async function chooseModel(
  plan: Pick<SectionPlan, 'spin' | 'glitches' | 'observations' | 'isFitted' | 'setUp'> & {
    expected: Pick<Expected, 'glitchMjd' | 'deltaFHz' | 'deltaFdot'>[];
  },
  room?: Room,
): Promise<ModelChoice> {
  const { observations, setUp } = plan;
  const series = seriesOf(plan, observations);
  // About the par file's spin the search is glitch_hmm's, whatever the solution has.
  const glitches = (plan.isFitted ? plan.expected : []).map((one) => ({
    ...one,
    gap: lastAtOrBelow(series.days, one.glitchMjd),
  }));
  const mirrored = setUp.kind ? setUp.kind === 'anti-glitch' : mostlyFalls(glitches);
  // A σ given alone is the paper's, for a walk in ḟ.
  const walk = setUp.noise ?? (setUp.sigma !== undefined || setUp.grid ? 'fdot' : undefined);
  if (setUp.grid) {
    const model = modelOf(plan, observations, {
      grid: setUp.grid,
      sigma: setUp.sigma,
      walk,
      mirrored,
    });
    return {
      model,
      noise: { walk: model.walk ?? 'fdot', sigma: model.sigma },
      reasons:
        setUp.sigma === undefined ? ['σ lets the spin wander by one step in an average gap.'] : [],
    };
  }

  const outline = outlineOf(series, glitches, walk);
  const noise = { ...outline.noise, sigma: setUp.sigma ?? outline.noise.sigma };
  const most = sigmaForWander(noise.walk, 1, outline.sampling.gapSeconds);
  if (noise.sigma > most && setUp.sigma !== undefined) {
    const cause = `σ is too large: above ${most.toExponential(0)} ${SIGMA_UNITS[noise.walk]} the phase wanders by a turn in each gap`;
    throw new InputError(`${cause}. These ToAs show about ${outline.noise.sigma.toExponential(0)}`);
  }
  const { grid, sigma } = gridFor({ ...outline, noise }, room);
  const settings = { grid, sigma: setUp.sigma ?? sigma, walk: noise.walk, mirrored };
  const start = affordable(modelOf(plan, observations, settings));
  const reasons = [
    noiseReason(outline),
    'The grid is the finest that holds the smoothed track, with room to spare, and is quick to search.',
  ];
  if (setUp.sigma !== undefined) return { model: start, noise, reasons };
  if (glitches.length === 0 && sigma >= AMPLE_SIGMA * noise.sigma) {
    return { model: start, noise, reasons: [...reasons, 'σ is the least that suits the grid.'] };
  }
  // A glitch in mid-gap takes two jumps.
  const jumps = glitches.flatMap(({ gap }) => [gap, gap + 1]);
  reasons.push('σ has the highest evidence of those that the grid can follow.');
  return { model: await withBestSigma(start, jumps), noise, reasons };
}
