// Given the noise and the gap, all that one glitch could do is linear: its steps, and a bank of recoveries
// on a lattice of τ. So one fit of the whole solution gives their joint likelihood, with all else free.
import { extent, tabulate } from '../base/numbers';
import { PROBED_TOGETHER, type Gls, type Probe } from '../fit/gls';
import type { Column } from '../fit/problem';
import type { Gaussian, State } from '../fit/state';
import { fddotColumn, recoveryColumn } from '../solution/design';
import { glitchIn, withGlitch, withRecoveries } from '../solution/edits';
import { Fit } from '../solution/fit';
import { glitchPinOf, recoveryRoom } from '../solution/gaps';
import type { Solution } from '../solution/solution';
import type { Glitch } from '../timing/glitch';

export interface TauCell {
  tauDays: number;
  /** In ln τ. */
  width: number;
}

const LN_TAU_STEP = 0.3;
/** About a τ that is better known than that, this many cells on each side span three and a half σ. */
const FINE_CELLS = 7;

/** The lattice of τ for the glitch in a gap, in order. */
export function tauLattice(fit: Fit, gap: number): TauCell[] {
  const { step, recoveries } = fit.design.resets[fit.resetIn(gap)];
  if (glitchPinOf(fit.solution, step)?.tausDays) {
    return step.recoveries.map(({ tauDays }) => ({ tauDays, width: 0 }));
  }
  const own = step.recoveries.map(({ tauDays }) => tauDays);
  const [least, most] = extent([...recoveryRoom(fit.solution, gap).tauDays, ...own]).map(Math.log);
  const count = Math.ceil((most - least) / LN_TAU_STEP);
  const fine = recoveries.flatMap(({ lnTau }, k) => {
    const width = lnTau === null ? Infinity : fit.gls.sd(lnTau) / 2;
    return width < LN_TAU_STEP / 2
      ? tabulate(2 * FINE_CELLS, (i) => Math.log(own[k]) + (i - FINE_CELLS + 0.5) * width)
      : [];
  });
  const coarse = tabulate(count + 1, (i) => least + (i * (most - least)) / count);
  const edges = [...coarse, ...fine.filter((ln) => ln > least && ln < most)].sort((a, b) => a - b);
  return edges
    .slice(1)
    .map((high, i) => ({ tauDays: Math.exp((edges[i] + high) / 2), width: high - edges[i] }));
}

/** The columns of the lattice, and last that of a step in f̈, all counted from the end of the gap. */
export function bankColumns(
  solution: Solution,
  gap: number,
  lattice: readonly TauCell[],
): Column[] {
  return [
    ...lattice.map(({ tauDays }) => recoveryColumn(solution, gap, 0, tauDays)),
    fddotColumn(solution, gap, 0),
  ];
}

export class Bank {
  /** The steps at the end of the gap, with no term of the bank. */
  readonly step: Gaussian;
  private readonly gls: Gls;
  private readonly reset: number;
  private readonly terms: { probe: Probe; perUnit: State }[] = [];
  private readonly shared = new Map<number, number>();

  constructor(
    solution: Solution,
    gap: number,
    private readonly columns: readonly Column[],
  ) {
    const bare = withRecoveries(solution, gap, []);
    const glitch = glitchIn(bare, gap) as Glitch;
    const fit = new Fit(withGlitch(bare, gap, { ...glitch, steps: glitch.steps.slice(0, 3) }));
    this.gls = fit.gls;
    this.reset = fit.resetIn(gap);
    this.step = fit.step(this.reset);
  }

  /** A term's score and information, and how a unit of it changes the steps. */
  term(index: number): { probe: Probe; perUnit: State } {
    if (!this.terms[index]) {
      const first = index - (index % PROBED_TOGETHER);
      this.gls.probes(this.columns.slice(first, first + PROBED_TOGETHER)).forEach((probe, k) => {
        this.terms[first + k] = { probe, perUnit: this.gls.stepPerUnit(this.reset, probe) };
      });
    }
    return this.terms[index];
  }

  information(a: number, b: number): number {
    const key = Math.min(a, b) * this.columns.length + Math.max(a, b);
    let value = this.shared.get(key);
    if (value === undefined) {
      this.shared.set(key, (value = this.gls.between(this.term(a).probe, this.term(b).probe)));
    }
    return value;
  }
}
