import { oneDecimal } from '../../base/wording';
import { COHERENT_THRESHOLD } from '../../analysis/coherent/explain';
import { supportFor, type Support } from '../../analysis/phases';
import { untested, type Subject, type Ruling } from './retrial';

const RIVALS: Record<Support['rival'], string> = {
  noise: 'timing noise of any strength',
  'phase-step': 'a step in the phase alone, as a clock or a backend makes',
  outlier: 'one displaced ToA',
};

/** The HMM is told how strong the noise is. The coherent scan lets the data say. */
export function timingNoiseVeto({ result: { phases, mjds }, candidate }: Subject): Ruling {
  if (!phases) return untested('There are too few ToAs to measure the noise.');
  const { lnB, rival, byGap } = supportFor(phases, candidate.gap, candidate.kind);
  const threshold = COHERENT_THRESHOLD;
  if (!Number.isFinite(lnB)) {
    return {
      result: 'vetoed',
      threshold,
      detail: 'Another event beside it explains the phases already.',
    };
  }
  return {
    result: lnB > threshold ? 'passed' : 'vetoed',
    lnK: lnB,
    threshold,
    curve: {
      mjds: mjds.slice(1),
      lnK: byGap.map((value) => (Number.isFinite(value) ? value : null)),
    },
    detail: `Against ${RIVALS[rival]}, the coherent scan gives ln B = ${oneDecimal(lnB)}; ${threshold} is needed.`,
  };
}
