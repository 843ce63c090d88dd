import { InputError } from '../base/input-error';
import { fitLinear } from '../base/least-squares';
import { clamp, median, sum, tabulate } from '../base/numbers';
import { counted } from '../base/wording';
import { YEAR_DAYS } from '../time/mjd';
import { KnotFitter, type BrokenLine } from './knots';
import { dmAt, type DmModel, type DmPoint } from './model';

export const DM_FORMS = ['constant', 'linear', 'polynomial', 'piecewise'] as const;
export type DmForm = (typeof DM_FORMS)[number];

export interface DmFit {
  form: DmForm;
  model: DmModel;
  /** "a straight line", "a broken line with 3 knots". */
  description: string;
  chi2: number;
  degreesOfFreedom: number;
  /** χ² + (parameters) ln (points): the less, the better. */
  bic: number;
  /** Lone points far from their neighbours, which the fit left out. */
  outliers: number;
}

export interface DmChoice extends DmFit {
  reason: string;
}

const MAX_DEGREE = 5;
const MAX_KNOTS = 40;

/** In time order, less lone wild points. A running median follows steps and ramps, so they stay. */
export function steadyPoints(points: readonly DmPoint[]): DmPoint[] {
  const sorted = points.toSorted((a, b) => a.mjd - b.mjd);
  if (sorted.length < 7) return sorted;
  return sorted.filter(({ dm, error }, i) => {
    const first = clamp(i - 2, 0, sorted.length - 5);
    const near = sorted.slice(first, first + 5);
    const centre = median(near.map((point) => point.dm));
    const spread = median(near.map((point) => Math.abs(point.dm - centre)));
    const typicalError = median(near.map((point) => point.error));
    return Math.abs(dm - centre) <= 5 * Math.max(error, typicalError, spread);
  });
}

type Shape = Pick<DmFit, 'form' | 'model' | 'description'> & { parameters: number };

function polynomial(points: readonly DmPoint[], degree: number): Shape | null {
  const epochMjd = Math.round((points[0].mjd + points[points.length - 1].mjd) / 2);
  const termsAt = ({ mjd }: DmPoint): number[] => {
    let term = 1;
    return tabulate(degree + 1, (k) => (k ? (term *= (mjd - epochMjd) / YEAR_DAYS / k) : 1));
  };
  const fit = fitLinear(
    points.map(termsAt),
    points.map(({ dm }) => dm),
    points.map(({ error }) => error),
  );
  return (
    fit && {
      form: DM_FORMS[Math.min(degree, 2)],
      model: { form: 'polynomial', epochMjd, series: fit.coefficients },
      description: ['a constant', 'a straight line'][degree] ?? `a polynomial of degree ${degree}`,
      parameters: degree + 1,
    }
  );
}

function brokenLine({ mjds, dms }: BrokenLine, placedByFit: boolean): Shape {
  return {
    form: 'piecewise',
    model: { form: 'piecewise', knots: mjds.map((mjd, k) => ({ mjd, dm: dms[k] })) },
    description: `a broken line with ${mjds.length} knots`,
    parameters: mjds.length + (placedByFit ? mjds.length - 2 : 0),
  };
}

function scored({ parameters, ...shape }: Shape, points: DmPoint[], given: number): DmFit {
  const chi2 = sum(
    points.map(({ mjd, dm, error }) => ((dm - dmAt(shape.model, mjd)) / error) ** 2),
  );
  return {
    ...shape,
    chi2,
    degreesOfFreedom: Math.max(0, points.length - parameters),
    bic: chi2 + parameters * Math.log(points.length),
    outliers: given - points.length,
  };
}

function piecewise(points: DmPoint[], knots: number | readonly number[]): Shape | null {
  const fitter = new KnotFitter(points);
  if (typeof knots !== 'number') {
    const mjds = [...new Set(knots)].sort((a, b) => a - b);
    if (mjds.length < 2 || !mjds.every(Number.isFinite)) {
      throw new InputError('a piecewise DM model needs knots at two dates or more');
    }
    return brokenLine(fitter.fit(mjds), false);
  }
  if (!Number.isInteger(knots) || knots < 2 || knots > MAX_KNOTS) {
    throw new InputError(`the fit can place 2 to ${MAX_KNOTS} DM knots, not ${knots}`);
  }
  for (const line of fitter.placements()) {
    if (line.mjds.length === knots) return brokenLine(line, true);
  }
  return null;
}

/**
 * Fits one form. `size` is a polynomial's degree (2 if left out), or for a broken line either the
 * knots' dates or how many to place, the two ends included (3 if left out).
 */
export function fitDm(
  given: readonly DmPoint[],
  form: DmForm,
  size?: number | readonly number[],
): DmFit {
  const points = steadyPoints(given);
  if (points.length === 0) throw new InputError('DM cannot be fitted with ToAs in only one band');
  const degree = form === 'polynomial' ? (size ?? 2) : form === 'linear' ? 1 : 0;
  if (typeof degree !== 'number' || !Number.isInteger(degree) || degree < 0) {
    throw new InputError(`a DM polynomial's degree must be a whole number, not ${degree}`);
  }
  const shape = form === 'piecewise' ? piecewise(points, size ?? 3) : polynomial(points, degree);
  if (shape) return scored(shape, points, given.length);
  const measurements = counted(points.length, 'DM measurement');
  throw new InputError(`this DM model has more terms than ${measurements} can fix`);
}

/** The form and size with the least BIC. Null if there are no points. */
export function chooseDm(given: readonly DmPoint[]): DmChoice | null {
  const points = steadyPoints(given);
  if (points.length === 0) return null;
  // Each parameter is to have two points or more.
  const maxParameters = Math.max(1, Math.floor(points.length / 2));
  const fits = tabulate(Math.min(MAX_DEGREE + 1, maxParameters), (k) => polynomial(points, k))
    .filter((shape) => shape !== null)
    .map((shape) => scored(shape, points, given.length));
  let best = { bic: Infinity, knots: 2 };
  for (const line of new KnotFitter(points).placements()) {
    const [shape, knots] = [brokenLine(line, true), line.mjds.length];
    if (shape.parameters > maxParameters || knots > Math.min(MAX_KNOTS, best.knots + 3)) break;
    if (knots === 2) continue;
    const fit = scored(shape, points, given.length);
    fits.push(fit);
    if (fit.bic < best.bic) best = { bic: fit.bic, knots };
  }
  const [chosen, ...others] = fits.sort((a, b) => a.bic - b.bic);
  const rival = others.find(({ form }) => form !== chosen.form);
  const quality = `χ² = ${chosen.chi2.toFixed(1)} for ${counted(points.length, 'measurement')}`;
  const why = rival
    ? `Its BIC is ${(rival.bic - chosen.bic).toFixed(1)} below that of ${rival.description}, the best of another form.`
    : 'There are too few to try another form.';
  return { ...chosen, reason: `DM is best described by ${chosen.description}: ${quality}. ${why}` };
}
