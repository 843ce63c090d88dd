import { bracketingVeto } from './bracketing';
import { dispersionVeto } from './dispersion';
import type { Subject, Ruling } from './retrial';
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
    vetoes.push({ ...usual, ...(await TESTS[name](subject)) });
  }
  return vetoes;
}
