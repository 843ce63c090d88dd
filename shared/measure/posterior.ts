// Draws of one glitch from the solution's posterior. The noise and the gap are drawn first, and for each
// a short Metropolis chain moves among the shapes.
import { logSum } from '../base/log-space';
import { argMax, lastAtOrBelow, sum, tabulate } from '../base/numbers';
import { seededRandom, type Random } from '../base/random';
import { Surroundings } from '../detect/rivals';
import type { Noise, NoiseFreedom } from '../fit/noise';
import type { Column } from '../fit/problem';
import { noiseForIntervals } from '../solution/best-fit';
import { leadSecondsOf, recoverySdHz } from '../solution/design';
import { withGlitchMoved } from '../solution/edits';
import { leadRange, type Fit } from '../solution/fit';
import { glitchPinOf, recoveryRoom } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { LN_ODDS } from '../solution/priors';
import type { Glitch } from '../timing/glitch';
import { Bank, bankColumns, tauLattice, type TauCell } from './bank';
import {
  EPOCH_CELLS,
  glitchOf,
  sampleOf,
  SCALES,
  type Sample,
  type Setting,
  type Shape,
} from './shape';

export interface Draw {
  glitch: Glitch;
  gap: number;
  noise: Noise;
}

export interface Posterior {
  /** With just the solution's recoveries. */
  resolved: Draw[];
  /** With one more in proportion to its odds, though the data cannot resolve it. */
  open: Draw[];
}

const SETTINGS = 10;
const DRAWS_EACH = 100;
export const DRAWS = SETTINGS * DRAWS_EACH;
const BURN_IN = { first: 100, later: 15 };

/** A variance with ν degrees of freedom is uncertain by about √(2/ν) in its logarithm. */
export function drawNoise({ walks, white }: Noise, freedom: NoiseFreedom, random: Random): Noise {
  const factor = (points: number): number =>
    Math.exp(random.normal() / Math.sqrt(2 * Math.max(points, 0.5)));
  return {
    walks: { f: walks.f * factor(freedom.walks.f), fdot: walks.fdot * factor(freedom.walks.fdot) },
    white: white.map(({ efac, equadTurns }, group) => {
      const scale = factor(freedom.white[group]);
      return { efac: scale * efac, equadTurns: scale * equadTurns };
    }),
  };
}

/** So many of the items, each as often as its odds ask. */
function shared<T>(items: readonly T[], lnOdds: readonly number[], count: number): T[] {
  const lnTotal = logSum(lnOdds);
  let total = 0;
  const ends = lnOdds.map((value) => (total += Math.exp(value - lnTotal)));
  return tabulate(
    count,
    (n) => items[Math.min(items.length - 1, lastAtOrBelow(ends, (n + 0.5) / count) + 1)],
  );
}

class Chain {
  private sample: Sample | null = null;
  private readonly resolved: number;
  private readonly lnTauRange: number;

  constructor(
    private shape: Shape,
    private readonly lattice: readonly TauCell[],
    private readonly mayAddRecovery: boolean,
    private readonly random: Random,
  ) {
    this.resolved = shape.recoveries.length;
    this.lnTauRange = sum(lattice.map(({ width }) => width));
  }

  /** Draws in one setting, after some sweeps to get used to it. */
  run(setting: Setting, burnIn: number): Glitch[] {
    this.sample = null;
    for (let n = 0; n < burnIn; n++) this.sweep(setting);
    return tabulate(DRAWS_EACH, () => glitchOf(setting, this.sweep(setting)));
  }

  private sweep(setting: Setting): Sample {
    this.consider(setting, this.shape, 0);
    const { isPhaseFree, recoveries } = this.shape;
    const cell = this.below(EPOCH_CELLS);
    const flips = this.below(4) === 0;
    this.consider(setting, { cell, isPhaseFree: isPhaseFree !== flips, recoveries }, 0);
    for (let k = 0; k < recoveries.length; k++) this.moveRecovery(setting, k);
    if (this.mayAddRecovery) this.addOrDropRecovery(setting);
    return this.sample as Sample;
  }

  private moveRecovery(setting: Setting, k: number): void {
    const { lattice } = this;
    const { recoveries } = this.shape;
    const old = recoveries[k];
    const scale = this.below(2) ? old.scale : this.below(SCALES.count);
    const isFar = this.below(4) === 0;
    const tau =
      lattice[old.tau].width === 0 ? old.tau : isFar ? this.anyTau() : old.tau + this.below(7) - 3;
    if (tau < 0 || tau >= lattice.length) return;
    const lnPrior =
      isFar || tau === old.tau ? 0 : Math.log(lattice[tau].width / lattice[old.tau].width);
    this.consider(setting, this.shapeWith(recoveries.with(k, { tau, scale })), lnPrior);
  }

  private addOrDropRecovery(setting: Setting): void {
    const { recoveries } = this.shape;
    const adds = recoveries.length === this.resolved;
    const changed = recoveries.slice(0, this.resolved);
    if (adds) changed.push({ tau: this.anyTau(), scale: this.below(SCALES.count) });
    this.consider(setting, this.shapeWith(changed), (adds ? 1 : -1) * LN_ODDS.unresolvedRecovery);
  }

  private shapeWith(recoveries: Shape['recoveries']): Shape {
    return { cell: this.shape.cell, isPhaseFree: this.shape.isPhaseFree, recoveries };
  }

  private below(count: number): number {
    return Math.floor(this.random.uniform(0, count));
  }

  private anyTau(): number {
    let left = this.random.uniform(0, this.lnTauRange);
    for (let tau = 0; tau < this.lattice.length; tau++) {
      if ((left -= this.lattice[tau].width) <= 0) return tau;
    }
    return 0;
  }

  private consider(setting: Setting, shape: Shape, lnPrior: number): void {
    const sample = sampleOf(setting, shape, this.random);
    if (this.sample) {
      const lnOwn = Number.isNaN(this.sample.lnWeight) ? -Infinity : this.sample.lnWeight;
      if (!(sample.lnWeight + lnPrior - lnOwn > Math.log(this.random.uniform(0, 1)))) return;
    }
    this.shape = shape;
    this.sample = sample;
  }
}

/** `allowsMore` is false where the user has said how many recoveries there are. */
export function posteriorOf(fit: Fit, gap: number, allowsMore: boolean): Posterior {
  const { solution } = fit;
  const { step } = fit.design.resets[fit.resetIn(gap)];
  const pin = glitchPinOf(solution, step);
  const random = seededRandom(1);
  const lattice = tauLattice(fit, gap);
  const sdHz = recoverySdHz(solution, step, gap);
  const start: Shape = {
    cell: EPOCH_CELLS / 2,
    isPhaseFree: false,
    recoveries: step.recoveries.map(({ tauDays, deltaFHz }) => ({
      tau: argMax(lattice.map((cell) => -Math.abs(Math.log(cell.tauDays / tauDays)))),
      scale: argMax(
        tabulate(
          SCALES.count,
          (scale) => -Math.abs(Math.log(Math.abs(deltaFHz / sdHz) * SCALES.ratio ** scale)),
        ),
      ),
    })),
  };
  const isOpen = allowsMore && !pin?.tausDays && recoveryRoom(solution, gap).most > 0;
  const chains = [false, ...(isOpen ? [true] : [])].map(
    (mayAdd) => new Chain(start, lattice, mayAdd, random),
  );

  const { gaps, lnOdds } = pin ? { gaps: [gap], lnOdds: [0] } : new Surroundings(solution, gap);
  const { noise: likeliest, freedom } = noiseForIntervals(fit);
  const columns = new Map<number, Column[]>();
  const settings = shared(gaps, lnOdds, SETTINGS).map((own, n) => {
    const noise = drawNoise(likeliest, freedom, random);
    if (!columns.has(own)) columns.set(own, bankColumns(solution, own, lattice));
    const placed = own === gap ? solution : withGlitchMoved(solution, gap, own);
    const setting: Setting = {
      bank: new Bank({ ...placed, noise }, own, columns.get(own) ?? []),
      lattice,
      end: solution.observations[own].time,
      leadSeconds: pin
        ? [0, 1].map(() => leadSecondsOf(solution, step, gap))
        : leadRange(solution, own),
      recoverySdHz: sdHz,
      fdot: layoutOf(solution).fdotHzPerSecond,
      hasFddot: step.steps.length > 3,
    };
    const burnIn = n === 0 ? BURN_IN.first : BURN_IN.later;
    return chains.map((chain) =>
      chain.run(setting, burnIn).map((glitch): Draw => ({ glitch, gap: own, noise })),
    );
  });
  const [resolved, open = resolved] = chains.map((_, k) => settings.flatMap((draws) => draws[k]));
  // Each point of the lattice stands for its whole cell.
  const spread = ({ glitch, gap: own, noise }: Draw): Draw => {
    const recoveries = glitch.recoveries.map(({ tauDays, deltaFHz }) => {
      const width = lattice.find((cell) => cell.tauDays === tauDays)?.width ?? 0;
      return { deltaFHz, tauDays: tauDays * Math.exp(width * random.uniform(-0.5, 0.5)) };
    });
    recoveries.sort((a, b) => a.tauDays - b.tauDays);
    return { glitch: { epoch: glitch.epoch, steps: glitch.steps, recoveries }, gap: own, noise };
  };
  return { resolved: resolved.map(spread), open };
}
