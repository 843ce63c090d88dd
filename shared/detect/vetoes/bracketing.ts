import { ignoring } from '../../analysis/coherent/linear-fit';
import { seriesOf } from '../../analysis/coherent/series';
import { ladderFor, smoothed } from '../../analysis/coherent/smooth';
import type { Phases } from '../../analysis/phases';
import type { NumberedPulse } from '../../analysis/pulses';
import { retrial, untested, rulingOn, type Retrial, type Subject, type Ruling } from './retrial';

/** The HMM may answer a displaced ToA with a jump this many gaps from it. */
const BLAME_GAPS = 3;
const LEAST_TOAS_LEFT = 4;

/** How late a pulse is against the smooth phase of the others. */
function offsetSeconds({ spin, pulses, events, outliers }: Phases, pulse: NumberedPulse): number {
  const rest = pulses.filter((other, i) => other.toa !== pulse.toa && !outliers.includes(i));
  const all = [...rest, pulse].sort((a, b) => a.mjd - b.mjd);
  const at = all.indexOf(pulse);
  const series = ignoring(seriesOf({ spin }, all), [at]);
  const { turns } = smoothed(series, events, ladderFor(series, events).best().noise);
  const late = turns[at] - series.turns[at];
  return (late - Math.round(late)) / series.frequencyHz;
}

function without(subject: Subject, places: number[]): Promise<Retrial> {
  const { phases } = subject.result;
  const pulses = subject.plan.pulses.filter((_, i) => !places.includes(i));
  return retrial(
    subject,
    pulses,
    phases && { ...phases, outliers: [...phases.outliers, ...places] },
  );
}

function blaming(phases: Phases, pulse: NumberedPulse, trial: Retrial): Ruling {
  const displacedToa = {
    toa: pulse.toa,
    mjd: pulse.mjd,
    offsetSeconds: offsetSeconds(phases, pulse),
  };
  const amount = `${Number((1e6 * Math.abs(displacedToa.offsetSeconds)).toPrecision(2))} µs ${displacedToa.offsetSeconds > 0 ? 'late' : 'early'}`;
  const { detail, ...ruling } = rulingOn(trial, 'Without it');
  return {
    ...ruling,
    detail: `The ToA at MJD ${pulse.mjd.toFixed(2)} is ${amount}. ${detail}`,
    displacedToa,
  };
}

/** One displaced ToA looks like a glitch, but a real one does not need the ToAs beside its gap. */
export async function bracketingVeto(subject: Subject): Promise<Ruling> {
  const { plan, result, candidate } = subject;
  const { gap, gaps, before, after } = candidate;
  const { phases } = result;
  if (plan.pulses.length - 2 < LEAST_TOAS_LEFT) return untested('Too few ToAs would be left.');
  const putAside = plan.outliers.find(({ mjd }) => mjd > before && mjd < after);
  if (phases && putAside && candidate.foundBy === 'outlier') {
    return blaming(phases, putAside, await without(subject, []));
  }
  const isNear = (i: number): boolean =>
    [gap, ...gaps].some((own) => Math.abs(i - 0.5 - own) <= BLAME_GAPS);
  const suspects = phases?.outliers.filter(isNear) ?? [];
  if (phases && suspects.length > 0) {
    const trial = await without(subject, suspects);
    if (trial.lnK !== null && !trial.survives && suspects.length === 1) {
      return blaming(phases, phases.pulses[suspects[0]], trial);
    }
  }
  const change = `Without the ToAs at MJD ${before.toFixed(2)} and ${after.toFixed(2)}`;
  return rulingOn(await without(subject, [gap, gap + 1]), change);
}
