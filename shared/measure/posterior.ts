import { logAdd, logSum } from '../base/log-space';
import { clamp, extent, lastAtOrBelow, tabulate } from '../base/numbers';
import type { Random } from '../base/random';
import { columnOf, recoveryTerm, type PhaseEvent } from '../analysis/coherent/events';
import { dot, efacFor } from '../analysis/coherent/linear-fit';
import { lnWithRecovery } from '../analysis/coherent/recovery';
import { measurableTauDays } from '../analysis/coherent/smooth';
import { BETA, LN_POWER_STEP, type Cell, type RedNoiseBasis } from './red-noise';

// Given the noise and τ, the posterior of all else is Gaussian. So the whole is a mixture of
// Gaussians on a lattice, and can be drawn from exactly, with no chain to converge.

interface Decay {
  tauDays: number;
  /** The lattice's step in ln τ. */
  lnStep: number;
  along: number[];
  /** Its products with itself, the data and the sinusoids. */
  own: number;
  withData: number;
  withWaves: number[];
}

interface Component {
  lnWeight: number;
  cell: Cell;
  decay: Decay | null;
}

export interface Posterior {
  lnEvidence: number;
  components: Component[];
}

const TAU_COUNT = 16;
const MAX_ZOOMS = 5;
const NEGLIGIBLE_NATS = 7;

const posteriorOf = (components: Component[]): Posterior => ({
  components,
  lnEvidence: logSum(components.map(({ lnWeight }) => lnWeight)),
});

export function withoutRecovery(basis: RedNoiseBasis): Posterior {
  const cells = [...basis.explore((cell) => cell.lnEvidence())];
  return posteriorOf(cells.map(([cell, lnWeight]) => ({ cell, lnWeight, decay: null })));
}

function decayOf(
  { white, parts }: RedNoiseBasis,
  epochDays: number,
  tauDays: number,
  lnStep: number,
): Decay {
  const { along, rest } = white.split(
    columnOf(white.series.days, recoveryTerm(epochDays, tauDays)),
  );
  const withWaves = parts.map((part) => dot(part.rest, rest));
  return {
    tauDays,
    lnStep,
    along,
    own: dot(rest, rest),
    withData: dot(rest, white.residuals),
    withWaves,
  };
}

/** What is left of a decay's products once a cell's sinusoids have taken their part. */
function probe(
  cell: Cell,
  decay: Decay,
): { score: number; information: number; shared: Float64Array } {
  const shared = cell.factor.solve(decay.withWaves);
  return {
    score: decay.withData - dot(shared, cell.explained),
    information: decay.own - dot(shared, shared),
    shared,
  };
}

/** τ is log-uniform. Its lattice closes in until it resolves the posterior. */
export function withRecovery(basis: RedNoiseBasis, { epochDays, deltaFHz }: PhaseEvent): Posterior {
  const [least, most] = measurableTauDays(basis.white.series.days, epochDays).map(Math.log);
  let [low, high] = [least, most];
  for (let zoom = 0; ; zoom++) {
    const lnStep = (high - low) / TAU_COUNT;
    const lnPrior = most > least ? Math.log(lnStep / (most - least)) : -Math.log(TAU_COUNT);
    const decays = tabulate(TAU_COUNT, (i) =>
      decayOf(basis, epochDays, Math.exp(low + (i + 0.5) * lnStep), lnStep),
    );
    const components: Component[] = [];
    const byTau = decays.map(() => -Infinity);
    basis.explore((cell) => {
      const lnWeights = decays.map(
        (decay) => lnWithRecovery(cell, probe(cell, decay), deltaFHz) + lnPrior,
      );
      lnWeights.forEach((lnWeight, i) => {
        components.push({ cell, decay: decays[i], lnWeight });
        byTau[i] = logAdd(byTau[i], lnWeight);
      });
      return logSum(lnWeights);
    });
    const floor = extent(byTau)[1] - NEGLIGIBLE_NATS;
    const [first, last] = [
      byTau.findIndex((v) => v > floor),
      byTau.findLastIndex((v) => v > floor),
    ];
    if (last - first >= TAU_COUNT / 3 || zoom === MAX_ZOOMS || first < 0) {
      return posteriorOf(components);
    }
    [low, high] = [first - 0.5, last + 1.5].map((i) => clamp(low + i * lnStep, least, most));
  }
}

export interface Draw {
  /** Of the white fit's columns, and of the sinusoids. */
  coefficients: number[];
  waves: Float64Array;
  decay: { deltaFHz: number; tauDays: number } | null;
  efac: number;
  beta: number;
  log10A: number;
  cell: Cell;
}

/** χ² over its degrees of freedom, after Wilson & Hilferty. */
const reducedChi2 = (freedom: number, random: Random): number =>
  Math.max(0.01, 1 - 2 / (9 * freedom) + random.normal() * Math.sqrt(2 / (9 * freedom))) ** 3;

function drawFrom(
  basis: RedNoiseBasis,
  { cell, decay }: Component,
  probed: ReturnType<typeof probe> | null,
  random: Random,
): Draw {
  const { white, parts } = basis;
  const freedom = Math.max(1, white.degreesOfFreedom - (probed ? 1 : 0));
  const chi2 = cell.chi2 - (probed ? probed.score ** 2 / probed.information : 0);
  const efac = efacFor(chi2 / reducedChi2(freedom, random), freedom, basis.leastEfac);
  const noise = (): number => efac * random.normal();
  const decayHz = probed
    ? probed.score / probed.information + noise() / Math.sqrt(probed.information)
    : 0;
  const waves = cell.factor.solveTransposed(
    cell.explained.map((value, j) => value - decayHz * (probed?.shared[j] ?? 0) + noise()),
  );
  const along = white.along.map((value, k) => {
    let rest = value - decayHz * (decay?.along[k] ?? 0) + noise();
    for (let j = 0; j < waves.length; j++) rest -= waves[j] * parts[j].along[k];
    return rest;
  });
  // Each point of the lattice stands for its whole cell.
  const within = (step: number): number => random.uniform(-step / 2, step / 2);
  const beta = cell.beta + within(BETA.step);
  return {
    coefficients: white.coefficients(along),
    waves,
    decay: decay && { deltaFHz: decayHz, tauDays: decay.tauDays * Math.exp(within(decay.lnStep)) },
    efac,
    beta,
    log10A: basis.log10Amplitude(cell.lnPower + within(LN_POWER_STEP) + 2 * Math.log(efac), beta),
    cell,
  };
}

export function draws(
  basis: RedNoiseBasis,
  { components, lnEvidence }: Posterior,
  count: number,
  random: Random,
): Draw[] {
  let total = 0;
  const starts = components.map(
    ({ lnWeight }) => (total += Math.exp(lnWeight - lnEvidence)) - Math.exp(lnWeight - lnEvidence),
  );
  const probes = new Map<Component, ReturnType<typeof probe>>();
  return tabulate(count, () => {
    const component = components[lastAtOrBelow(starts, random.uniform(0, total))];
    const { cell, decay } = component;
    if (decay && !probes.has(component)) probes.set(component, probe(cell, decay));
    return drawFrom(basis, component, probes.get(component) ?? null, random);
  });
}
