import { chooseDm } from '../../dm/fit';
import { sharpChange } from '../../dm/sharp-change';
import { dedispersed } from '../../analysis/pulses';
import { retrial, untested, rulingOn, type Subject, type Ruling } from './retrial';

/** A change of DM delays low frequencies more, and in any one band it looks like a change of spin. */
export async function dispersionVeto(subject: Subject): Promise<Ruling> {
  const { plan, result, candidate, dm } = subject;
  const { dmPoints } = plan;
  if (dmPoints.length === 0 && !dm) return untested('With one band, DM cannot be measured.');
  const change = sharpChange(dmPoints, (candidate.before + candidate.after) / 2);
  const fitted = dm ? null : chooseDm(dmPoints);
  const model = dm ?? fitted?.model;
  if (!model || (!change && !dm)) {
    return untested('DM is not measured on both sides of the candidate.');
  }

  const { phases } = result;
  const trial = await retrial(
    subject,
    plan.pulses.map((pulse) => dedispersed(pulse, model)),
    phases && { ...phases, pulses: phases.pulses.map((pulse) => dedispersed(pulse, model)) },
  );
  const ruling = rulingOn(
    trial,
    `With ${fitted ? `DM as ${fitted.description}` : 'the chosen DM model'}`,
  );
  return change ? { ...ruling, detail: `${change.detail} ${ruling.detail}` } : ruling;
}
