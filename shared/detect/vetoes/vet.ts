import { bracketingVeto } from './bracketing';
import { dispersionVeto } from './dispersion';
import { untested, type Ruling, type Subject } from './retrial';
import { timingNoiseVeto } from './timing-noise';
import { VETO_NAMES, type Veto, type VetoName } from './veto';

const TESTS: Record<VetoName, (subject: Subject) => Ruling | Promise<Ruling>> = {
  'bracketing-toas': bracketingVeto,
  dispersion: dispersionVeto,
  'timing-noise': timingNoiseVeto,
};

export async function vet(
  subject: Subject,
  names: readonly VetoName[] = VETO_NAMES,
): Promise<Veto[]> {
  const { candidate, result } = subject;
  const vetoes: Veto[] = [];
  for (const name of VETO_NAMES.filter((one) => names.includes(one))) {
    const usual = {
      name,
      lnKBefore: candidate.lnK,
      lnK: null,
      threshold: result.threshold,
      curve: null,
      displacedToa: null,
    };
    const isBeyondHmm = candidate.foundBy === 'lost-connection' && name !== 'timing-noise';
    const ruling = isBeyondHmm
      ? untested('The HMM does not search across a loss of phase connection.')
      : await TESTS[name](subject);
    vetoes.push({ ...usual, ...ruling });
  }
  return vetoes;
}
