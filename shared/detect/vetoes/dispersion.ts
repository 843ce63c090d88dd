import { extent } from '../../base/numbers';
import { chooseDm } from '../../dm/fit';
import { sharpChange } from '../../dm/sharp-change';
import { withDm, withoutObservations } from '../../solution/edits';
import { dedispersed } from '../../solution/observation';
import { within } from '../set-up';
import { retrial, rulingOn, untested, type Ruling, type Subject } from './retrial';

/** A change of DM delays low frequencies more, and in any one band it looks like a change of spin. */
export async function dispersionVeto(subject: Subject): Promise<Ruling> {
  const { plan, result, candidate, solution, dm } = subject;
  const [first, last] = extent(result.mjds);
  const dmPoints = subject.dmPoints.filter(within({ fromMjd: first - 1, toMjd: last + 1 }));
  if (dmPoints.length === 0 && !dm) return untested('With one band, DM cannot be measured.');
  const change = sharpChange(dmPoints, (candidate.before + candidate.after) / 2);
  const fitted = dm ? null : chooseDm(dmPoints);
  const model = dm ?? fitted?.model;
  if (!model || (!change && !dm)) {
    return untested('DM is not measured on both sides of the candidate.');
  }

  // A model that was fitted here says nothing of the DM elsewhere.
  const isElsewhere = ({ mjd }: { mjd: number }): boolean => mjd < first - 1 || mjd > last + 1;
  const local = solution && withoutObservations(solution, isElsewhere);
  const trial = await retrial(
    subject,
    plan.observations.map((one) => dedispersed(one, model)),
    local && withDm(local, model),
  );
  const ruling = rulingOn(
    trial,
    `With ${fitted ? `DM as ${fitted.description}` : 'the chosen DM model'}`,
  );
  return change ? { ...ruling, detail: `${change.detail} ${ruling.detail}` } : ruling;
}
