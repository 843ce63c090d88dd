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
import { Bank, bankColumns, tauLattice } from './bank';
import { drawGlitch, EPOCH_CELLS, SCALES, type Setting, type Shape } from './shape';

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
  private lnWeight = -Infinity;
  private glitch: Glitch | null = null;
  private readonly resolved: number;

  constructor(
    private shape: Shape,
    private readonly mayAddRecovery: boolean,
    private readonly random: Random,
  ) {
    this.resolved = shape.recoveries.length;
  }

  /** Draws in one setting, after some sweeps to get used to it. */
  run(setting: Setting, burnIn: number): Glitch[] {
    this.glitch = null;
    return tabulate(burnIn + DRAWS_EACH, () => this.sweep(setting)).slice(burnIn);
  }

  private sweep(setting: Setting): Glitch {
    const { lattice } = setting;
    const whole = (count: number): number => Math.floor(this.random.uniform(0, count));
    const anyTau = (): number => {
      let left = this.random.uniform(0, sum(lattice.map(({ width }) => width)));
      return Math.max(
        0,
        lattice.findIndex(({ width }) => (left -= width) <= 0),
      );
    };
    this.consider(setting, {});
    this.consider(setting, {
      cell: whole(EPOCH_CELLS),
      isPhaseFree: whole(4) === 0 ? !this.shape.isPhaseFree : this.shape.isPhaseFree,
    });
    this.shape.recoveries.forEach((old, k) => {
      const scale = whole(2) ? old.scale : whole(SCALES.count);
      const isFar = whole(4) === 0;
      const tau =
        lattice[old.tau].width === 0 ? old.tau : isFar ? anyTau() : old.tau + whole(7) - 3;
      if (!lattice[tau]) return;
      const lnPrior =
        isFar || tau === old.tau ? 0 : Math.log(lattice[tau].width / lattice[old.tau].width);
      this.consider(
        setting,
        { recoveries: this.shape.recoveries.with(k, { tau, scale }) },
        lnPrior,
      );
    });
    if (this.mayAddRecovery) {
      const { recoveries } = this.shape;
      const adds = recoveries.length === this.resolved;
      const changed = adds
        ? [...recoveries, { tau: anyTau(), scale: whole(SCALES.count) }]
        : recoveries.slice(0, -1);
      this.consider(setting, { recoveries: changed }, (adds ? 1 : -1) * LN_ODDS.unresolvedRecovery);
    }
    return this.glitch as Glitch;
  }

  private consider(setting: Setting, change: Partial<Shape>, lnPrior = 0): void {
    const shape = { ...this.shape, ...change };
    const { glitch, lnWeight } = drawGlitch(setting, shape, this.random);
    const lnRatio = lnWeight + lnPrior - this.lnWeight;
    if (this.glitch && !(lnRatio > Math.log(this.random.uniform(0, 1)))) return;
    [this.shape, this.glitch, this.lnWeight] = [
      shape,
      glitch,
      Number.isNaN(lnWeight) ? -Infinity : lnWeight,
    ];
  }
}

/** `allowsMore` is false where the user has said how many recoveries there are. */
export function posteriorOf(fit: Fit, gap: number, allowsMore: boolean): Posterior {
  const { solution } = fit;
  const { step } = fit.design.resets[fit.resetIn(gap)];
  const pin = glitchPinOf(solution, step);
  const random = seededRandom(1);
  const lattice = tauLattice(fit, gap);
  const sdHz = recoverySdHz(fit.solution, step);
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
    (mayAdd) => new Chain(start, mayAdd, random),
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
      leadSeconds: pin ? [0, 1].map(() => leadSecondsOf(solution, step)) : leadRange(solution, own),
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
  const spread = ({ glitch, ...rest }: Draw): Draw => {
    const recoveries = glitch.recoveries.map(({ tauDays, deltaFHz }) => {
      const width = lattice.find((cell) => cell.tauDays === tauDays)?.width ?? 0;
      return { deltaFHz, tauDays: tauDays * Math.exp(width * random.uniform(-0.5, 0.5)) };
    });
    return {
      ...rest,
      glitch: { ...glitch, recoveries: recoveries.sort((a, b) => a.tauDays - b.tauDays) },
    };
  };
  return { resolved: resolved.map(spread), open };
}
