import { logAdd } from '../../base/log-space';
import type { LinearFit } from './linear-fit';
import type { NoiseLadder } from './noise-ladder';
import { gapSeconds } from './series';
import { displacementEvidence, freeStep, glitchEvidence, stepLikelihoods } from './steps';

/** Log Bayes factors for one more event, with the noise integrated over on both sides. */
export interface CoherentScan {
  /** For each gap. */
  glitch: number[];
  antiGlitch: number[];
  phaseStep: number[];
  deltaFHz: number[];
  /** For each ToA: that it alone is displaced, and by how many turns. */
  outlier: number[];
  displacementTurns: number[];
}

/** Roughly what a glitch's three terms cost in evidence. */
const OCCAM_NATS = 8;

/** About the log evidence with the best event of any kind, or with none if that is higher. */
function hopeful(fit: LinearFit, steps: ReturnType<typeof stepLikelihoods>): number {
  let gain = 0;
  for (const step of steps) {
    const alone = step.own > 0 ? step.ownScore ** 2 / step.own : 0;
    gain = Math.max(gain, alone, freeStep(step, fit.series.fdotHzPerSecond).gain);
  }
  const efac = fit.efac(gain, 3);
  return fit.lnEvidence(efac) + Math.max(0, gain / (2 * efac * efac) - OCCAM_NATS);
}

/** Every rung that matters to any of these log evidences. */
export function rungsFor(
  ladder: NoiseLadder,
  ...lnEvidences: ((fit: LinearFit) => number)[]
): Map<LinearFit, number> {
  const rungs = lnEvidences.flatMap((lnEvidence) => ladder.around(lnEvidence));
  return new Map(rungs.map(({ fit, lnWeight }) => [fit, lnWeight]));
}

/** The log evidence of the ladder's own model, over its noise. */
export function lnEvidenceOf(ladder: NoiseLadder): number {
  return ladder
    .around((fit) => fit.lnEvidence())
    .reduce((total, { fit, lnWeight }) => logAdd(total, fit.lnEvidence() + lnWeight), -Infinity);
}

/** Scans the gaps from `first` up to `end`, and the ToAs at their ends. The rest stay −∞. */
export function coherentScan(
  ladder: NoiseLadder,
  first = 0,
  end = ladder.series.days.length - 1,
): CoherentScan {
  const { series } = ladder;
  const count = series.days.length;
  const none = (length: number): number[] => new Array<number>(length).fill(-Infinity);
  const scan: CoherentScan = {
    glitch: none(count - 1),
    antiGlitch: none(count - 1),
    phaseStep: none(count - 1),
    deltaFHz: none(count - 1).fill(0),
    outlier: none(count),
    displacementTurns: none(count).fill(0),
  };
  const known = new Map<LinearFit, ReturnType<typeof stepLikelihoods>>();
  const stepsOf = (fit: LinearFit): ReturnType<typeof stepLikelihoods> => {
    if (!known.has(fit)) known.set(fit, stepLikelihoods(fit));
    return known.get(fit) ?? [];
  };
  const rungs = rungsFor(
    ladder,
    (fit) => fit.lnEvidence(),
    (fit) => hopeful(fit, stepsOf(fit).slice(first, end + 1)),
  );
  const lnWithout = lnEvidenceOf(ladder);
  const bestRung = { gaps: none(count - 1), toas: none(count) };
  for (const [fit, lnWeight] of rungs) {
    const steps = stepsOf(fit);
    const shift = lnWeight - lnWithout;
    for (let i = first; i <= end; i++) {
      const step = steps[i];
      const outlier = displacementEvidence(fit, step.ownScore, step.own) + shift;
      scan.outlier[i] = logAdd(scan.outlier[i], outlier);
      if (outlier > bestRung.toas[i]) {
        bestRung.toas[i] = outlier;
        scan.displacementTurns[i] = step.ownScore / step.own;
      }
      if (i === first) continue;
      const gap = i - 1;
      const { glitch, antiGlitch, deltaFHz } = glitchEvidence(fit, step, gapSeconds(series, gap));
      scan.glitch[gap] = logAdd(scan.glitch[gap], glitch + shift);
      scan.antiGlitch[gap] = logAdd(scan.antiGlitch[gap], antiGlitch + shift);
      const phaseStep = displacementEvidence(fit, step.r0, step.p00) + shift;
      scan.phaseStep[gap] = logAdd(scan.phaseStep[gap], phaseStep);
      if (Math.max(glitch, antiGlitch) + shift > bestRung.gaps[gap]) {
        bestRung.gaps[gap] = Math.max(glitch, antiGlitch) + shift;
        scan.deltaFHz[gap] = deltaFHz;
      }
    }
  }
  return scan;
}
