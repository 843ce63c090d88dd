import { Cholesky } from '../base/cholesky';
import { clamp, sum, tabulate, TWO_PI } from '../base/numbers';
import { YEAR_SECONDS } from '../time/mjd';
import { columnOf } from '../analysis/coherent/events';
import { dot, efacFor, LEAST_EFAC, type LinearFit } from '../analysis/coherent/linear-fit';
import { spanSeconds, type Series } from '../analysis/coherent/series';
import type { Noise } from '../analysis/coherent/walk';

// Red noise as sinusoids at multiples of 1/span, with P(f) = A²/(12π²) (f/f_yr)^−β. They integrate
// out in closed form, which leaves a lattice in β and in the power at one pivot frequency.

export const BETA = { least: 3, step: 0.75, count: 11 };
export const LN_POWER_STEP = 0.6;
/** The first harmonic's power over the white noise's: from unseen to far past any pulsar's. */
const LN_POWER_RANGE = [-3, 42];
/**
 * The prior is uniform in this power of the frequency at which red noise meets white. One uniform in
 * log A favours no noise at all, and in simulations its 90% intervals hold the truth 80% of the time.
 */
const PRIOR_POWER = 1.5;
const NEGLIGIBLE_NATS = 6;
/** Harmonics reach this far past the frequency at which the red noise sinks under the white. */
const REACH = 3;
const HARMONIC_RANGE = [16, 90] as const;
/** With this many ToAs beyond the sinusoids' reach, the scatter may overrule far larger errors. */
const AMPLE = { toas: 30, leastEfac: 0.1 };

const whiteVariance = ({ errorTurns }: Series): number =>
  2 / sum(errorTurns.map((error) => error ** -2));

/** The harmonic at which a random walk has the white noise's power. */
export function crossoverHarmonic(series: Series, { walk, sigma }: Noise): number {
  const span = spanSeconds(series);
  const power = walk === 'f' ? 4 : 6;
  return (span / TWO_PI) * ((2 * sigma ** 2) / (span * whiteVariance(series))) ** (1 / power);
}

/** One point of the lattice. Variances are for an EFAC of one. */
export class Cell {
  readonly factor: Cholesky;
  /** L⁻¹ Fᵀ y. */
  readonly explained: Float64Array;
  readonly chi2: number;
  private readonly lnVolume: number;

  constructor(
    private readonly basis: RedNoiseBasis,
    readonly beta: number,
    readonly lnPower: number,
    readonly variances: number[],
    lnPrior: number,
  ) {
    this.factor = new Cholesky(
      basis.gram,
      variances.map((variance) => 1 / variance),
    );
    this.explained = this.factor.solve(basis.withData);
    this.chi2 = basis.white.chi2 - dot(this.explained, this.explained);
    this.lnVolume = lnPrior - this.factor.lnDeterminant - sum(variances.map(Math.log)) / 2;
  }

  efac(gain = 0, terms = 0): number {
    const { white, leastEfac } = this.basis;
    return efacFor(this.chi2 - gain, white.degreesOfFreedom - terms, leastEfac);
  }

  lnEvidence(efac = this.efac()): number {
    const { degreesOfFreedom } = this.basis.white;
    const value = this.lnVolume - degreesOfFreedom * Math.log(efac) - this.chi2 / (2 * efac * efac);
    return Number.isNaN(value) ? -Infinity : value;
  }
}

export class RedNoiseBasis {
  /** Sines and cosines in turn, as they are and as the white fit splits them. */
  readonly columns: Float64Array[];
  readonly parts: ReturnType<LinearFit['split']>[];
  readonly gram: Float64Array[];
  readonly withData: number[];
  readonly leastEfac: number;
  private readonly pivot: number;
  private readonly whiteVariance: number;
  private readonly cells = new Map<string, Cell>();

  /** `crossover` is null for no red noise, which is a lattice of one cell. */
  constructor(
    readonly white: LinearFit,
    crossover: number | null,
  ) {
    const { days } = white.series;
    this.whiteVariance = whiteVariance(white.series);
    const wanted = crossover === null ? 0 : clamp(Math.ceil(REACH * crossover), ...HARMONIC_RANGE);
    const harmonics = Math.min(wanted, Math.floor(days.length / 2));
    const spare = white.degreesOfFreedom - 2 * harmonics;
    this.leastEfac = spare >= AMPLE.toas ? AMPLE.leastEfac : LEAST_EFAC;
    this.pivot = clamp((crossover ?? 1) / 2, 1, Math.max(1, harmonics / 2));
    const spanDays = days[days.length - 1] - days[0];
    this.columns = tabulate(2 * harmonics, (j) => {
      const wave = j % 2 === 0 ? Math.sin : Math.cos;
      return columnOf(days, (day) => wave((TWO_PI * (1 + (j >> 1)) * (day - days[0])) / spanDays));
    });
    this.parts = this.columns.map((column) => white.split(column));
    this.gram = this.parts.map(({ rest }, i) =>
      Float64Array.from(this.parts.slice(0, i + 1), (other) => dot(rest, other.rest)),
    );
    this.withData = this.parts.map(({ rest }) => dot(rest, white.residuals));
  }

  /** The cells that matter to a log evidence, found by spreading out from its peak. */
  explore(lnEvidence: (cell: Cell) => number): Map<Cell, number> {
    const values = new Map<Cell, number>();
    const open: { b: number; p: number; value: number }[] = [];
    let best = -Infinity;
    const visit = (b: number, p: number): void => {
      const cell = this.cell(b, p);
      if (!cell || values.has(cell)) return;
      const value = lnEvidence(cell);
      values.set(cell, value);
      open.push({ b, p, value });
      best = Math.max(best, value);
    };
    const middle = BETA.count >> 1;
    visit(
      middle,
      this.columns.length > 0 ? Math.round((this.pivot > 1 ? 4 : 0) / LN_POWER_STEP) : 0,
    );
    while (this.columns.length > 0) {
      const next = open.sort((a, b) => a.value - b.value).pop();
      if (!next || next.value < best - NEGLIGIBLE_NATS) break;
      for (const step of [-1, 1]) {
        visit(next.b + step, next.p);
        visit(next.b, next.p + step);
      }
    }
    return values;
  }

  /** log₁₀ A, in yr^1.5, for a power at the pivot over that of the errors as they are. */
  log10Amplitude(lnPower: number, beta: number): number {
    const { series } = this.white;
    const spanYears = spanSeconds(series) / YEAR_SECONDS;
    const varianceYears2 =
      (Math.exp(lnPower) * this.whiteVariance) / (series.frequencyHz * YEAR_SECONDS) ** 2;
    return (
      Math.log10(3 * TWO_PI ** 2 * varianceYears2 * spanYears * (this.pivot / spanYears) ** beta) /
      2
    );
  }

  private cell(b: number, p: number): Cell | null {
    const [beta, lnPower] = [BETA.least + b * BETA.step, p * LN_POWER_STEP];
    const lnFirst = lnPower + beta * Math.log(this.pivot);
    if (b < 0 || b >= BETA.count || lnFirst < LN_POWER_RANGE[0] || lnFirst > LN_POWER_RANGE[1]) {
      return null;
    }
    const key = `${b} ${p}`;
    const first = Math.exp(lnFirst) * this.whiteVariance;
    const variances = (): number[] => this.columns.map((_, j) => first * (1 + (j >> 1)) ** -beta);
    const lnPrior = (PRIOR_POWER * lnFirst) / beta - Math.log(beta);
    const cell = this.cells.get(key) ?? new Cell(this, beta, lnPower, variances(), lnPrior);
    this.cells.set(key, cell);
    return cell;
  }
}
