import { clamp } from '../../base/numbers';
import { Kalman } from './kalman';
import type { Series } from './series';
import type { Noise } from './walk';

/** Errors may be overstated twofold, or understated this much. */
export const LEAST_EFAC = 0.5;
const MOST_EFAC = 10;
/** A column with less than this much left of it, beside the others, adds nothing. */
const DEPENDENT = 1e-9;
const LITTLE_LEFT = 1e-2;
const CANCELLED = 1e-7;
/** A ToA with an error this large has been set aside, and counts for nothing. */
export const IGNORED_TURNS = 0.5;

export function efacFor(chi2: number, degreesOfFreedom: number, least = LEAST_EFAC): number {
  if (degreesOfFreedom < 1) return 1;
  return clamp(Math.sqrt(Math.max(0, chi2) / degreesOfFreedom), least, MOST_EFAC);
}

export function ignoring(series: Series, places: Iterable<number>): Series {
  const errorTurns = [...series.errorTurns];
  for (const i of places) errorTurns[i] = 200 * IGNORED_TURNS;
  return { ...series, errorTurns };
}

/** Four sums at once, since with one each addition must wait for the last. */
export function dot(a: Float64Array, b: Float64Array): number {
  const { length } = a;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) first += a[i] * b[i];
  return first + second + third + fourth;
}

/**
 * Generalised least squares with flat priors on the columns. The noise is that given times a factor,
 * the EFAC, which is fitted.
 */
export class LinearFit {
  readonly kalman: Kalman;
  /** Whitened and orthonormal. */
  readonly basis: Float64Array[] = [];
  /** Whitened. */
  readonly residuals: Float64Array;
  readonly chi2: number;
  readonly degreesOfFreedom: number;
  private readonly lnVolume: number;
  /** The data in that basis. */
  readonly along: number[];
  /** Each column in the basis so far. A dependent column has none. */
  private readonly coordinates: (number[] | null)[] = [];

  constructor(
    readonly series: Series,
    columns: readonly Float64Array[],
    readonly noise: Noise,
  ) {
    this.kalman = new Kalman(series, noise);
    let lnVolume = -this.kalman.lnDeterminant / 2;
    for (const column of columns) {
      const whitened = this.kalman.whiten(column);
      const length = Math.sqrt(dot(whitened, whitened));
      const along = this.project(whitened);
      const left = Math.sqrt(dot(whitened, whitened));
      const adds = left > DEPENDENT * length;
      this.coordinates.push(adds ? [...along, left] : null);
      if (!adds) continue;
      for (let i = 0; i < whitened.length; i++) whitened[i] /= left;
      this.basis.push(whitened);
      lnVolume -= Math.log(left);
    }
    this.lnVolume = lnVolume;
    this.residuals = this.kalman.whiten(series.turns);
    this.along = this.project(this.residuals);
    this.chi2 = dot(this.residuals, this.residuals);
    let counted = 0;
    for (const error of series.errorTurns) if (error < IGNORED_TURNS) counted++;
    this.degreesOfFreedom = Math.max(0, counted - this.basis.length);
  }

  /** The best EFAC if a further model, of this many terms, takes this much off χ². */
  efac(gain = 0, terms = 0): number {
    return efacFor(this.chi2 - gain, this.degreesOfFreedom - terms);
  }

  /** The log evidence at this EFAC, but for a constant that depends on the number of columns. */
  lnEvidence(efac = this.efac()): number {
    return this.lnVolume - this.degreesOfFreedom * Math.log(efac) - this.chi2 / (2 * efac * efac);
  }

  /** What a further column would give: its coefficient is `score / information`. */
  probe(column: Float64Array): { score: number; information: number } {
    const whitened = this.kalman.whiten(column);
    const whole = dot(whitened, whitened);
    let information = whole;
    for (const unit of this.basis) information -= dot(unit, whitened) ** 2;
    // That difference is quick, but loses its digits when the basis holds nearly all the column.
    if (information < CANCELLED * whole) {
      this.project(whitened);
      information = dot(whitened, whitened);
    }
    return { score: dot(whitened, this.residuals), information };
  }

  /** A column, whitened, as its part in the basis and the rest. */
  split(column: Float64Array): { along: number[]; rest: Float64Array } {
    const rest = this.kalman.whiten(column);
    return { along: this.project(rest), rest };
  }

  /** The columns' coefficients for the data, or for anything else in the basis. */
  coefficients(along = this.along): number[] {
    const rest = [...along];
    const values = this.coordinates.map(() => 0);
    for (let j = values.length - 1; j >= 0; j--) {
      const column = this.coordinates[j];
      if (!column) continue;
      values[j] = rest[column.length - 1] / column[column.length - 1];
      column.forEach((entry, k) => (rest[k] -= entry * values[j]));
    }
    return values;
  }

  /** Takes the basis out of a vector, and returns how much of each there was. */
  private project(vector: Float64Array): number[] {
    const { basis } = this;
    const along = basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++) {
      let taken = 0;
      for (let k = 0; k < basis.length; k++) {
        const unit = basis[k];
        const amount = dot(unit, vector);
        for (let i = 0; i < vector.length; i++) vector[i] -= amount * unit[i];
        along[k] += amount;
        taken += amount * amount;
      }
      // A second pass mends the first one's rounding, which matters only if little is left.
      if (dot(vector, vector) > LITTLE_LEFT ** 2 * taken) break;
    }
    return along;
  }
}
