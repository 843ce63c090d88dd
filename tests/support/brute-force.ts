// The method's equations, written out term by term and with none of the engines' code.
import type { Gap, Model } from '#shared/hmm/model';

const range = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);
const round = (x: number) => Math.sign(x) * Math.floor(Math.abs(x) + 0.5);

export function lnSum(terms: number[]) {
  const top = terms.reduce((a, b) => Math.max(a, b), -Infinity);
  return top === -Infinity
    ? top
    : top + Math.log(terms.reduce((sum, x) => sum + Math.exp(x - top), 0));
}

/** ln ∫ exp(κ (cos θ − 1)) dθ over a turn, by the trapezoid rule, which is exact for such functions. */
function lnNormalisation(kappa: number) {
  const reach = Math.min(Math.PI, 12 / Math.sqrt(kappa));
  const step = reach / 200;
  return (
    Math.log(step) + lnSum(range(-200, 199).map((i) => -2 * kappa * Math.sin((i * step) / 2) ** 2))
  );
}

/** ln(transition × emission) from each state to each state. */
export function lnStepMatrix({ grid, sigma, walk, frequencyHz }: Model, gap: Gap, jump: boolean) {
  const { fCount: N, fdotCount: K, fStep: eta, fdotStep: etaDot } = grid;
  const z = gap.seconds;
  const fdot = (k: number) => grid.fdotMin + k * etaDot;
  const drift = (k: number) => round((z * fdot(k)) / eta);

  const nu = frequencyHz + grid.fMin + (eta * (N - 1)) / 2;
  const kappa =
    1 /
    (4 *
      Math.PI ** 2 *
      ((eta * z) ** 2 + ((etaDot * z * z) / 2) ** 2 + nu ** 2 * gap.varianceSeconds2));
  const lnNorm = lnNormalisation(kappa);
  const lnE = (k: number, i: number) => {
    const phi = gap.secularTurns + z * (grid.fMin + i * eta) - (z * z * fdot(k)) / 2;
    return -2 * kappa * Math.sin(Math.PI * (phi % 1)) ** 2 - lnNorm;
  };

  const spread = walk === 'f' ? sigma * z ** 0.5 : (sigma * z ** 1.5) / Math.sqrt(3);
  const h = Math.floor((Math.max(1, Math.min(N, Math.ceil((7 * spread) / eta))) - 1) / 2);
  const moves = range(1 - K, K - 1).flatMap((b) =>
    range(-h, h).map((a) => {
      const [u, v] = [a * eta, b * etaDot];
      const inFdot = -((6 * u * u) / z ** 3 + (6 * u * v) / z ** 2 + (2 * v * v) / z) / sigma ** 2;
      return { b, a, lnQ: walk === 'f' ? -((u / spread) ** 2) / 2 - 1000 * b * b : inFdot };
    }),
  );
  const lnQTotal = lnSum(moves.map(({ lnQ }) => lnQ));
  const lnWander = (k: number, i: number, row: number, j: number) => {
    const c = j - drift(row);
    const move = moves.find(({ b, a }) => k + b === row && i + a === c);
    return move && c >= 0 && c < N ? move.lnQ - lnQTotal : -Infinity;
  };

  const lnG = range(0, K - 1).map((k) =>
    range(-N, N - 1).map((D) =>
      lnSum(
        moves
          .filter(
            ({ b, a }) =>
              Math.abs(k + b - (K - 1) / 2) <= K - 1 && drift(k + b) - 2 * h <= D - a && D - a < N,
          )
          .map(({ lnQ }) => lnQ),
      ),
    ),
  );
  const lnGTotal = lnSum(lnG.flat());

  const states = range(0, K * N - 1).map((state) => [Math.floor(state / N), state % N]);
  return states.map(([k, i]) =>
    states.map(
      ([row, j]) => (jump ? lnG[k][j - i + N] - lnGTotal : lnWander(k, i, row, j)) + lnE(row, j),
    ),
  );
}

/** Every path through the model, each with its state in every gap and its log probability. */
export function allPaths(model: Model, jumps: number[]) {
  const count = model.grid.fCount * model.grid.fdotCount;
  let paths = range(0, count - 1).map((state) => ({ states: [state], lnP: -Math.log(count) }));
  model.gaps.forEach((gap, n) => {
    const matrix = lnStepMatrix(model, gap, jumps.includes(n));
    paths = paths.flatMap(({ states, lnP }) =>
      matrix[states[n]].flatMap((lnStep, next) =>
        lnStep === -Infinity ? [] : { states: [...states, next], lnP: lnP + lnStep },
      ),
    );
  });
  return paths.map(({ states, lnP }) => ({ states: states.slice(1), lnP }));
}

/** The log probability of a path, from the best state before the first gap. */
export function lnPathProbability(model: Model, jumps: number[], path: ArrayLike<number>) {
  return model.gaps.reduce(
    (total, gap, n) => {
      const matrix = lnStepMatrix(model, gap, jumps.includes(n));
      const sources = n === 0 ? matrix : [matrix[path[n - 1]]];
      return total + Math.max(...sources.map((row) => row[path[n]]));
    },
    -Math.log(model.grid.fCount * model.grid.fdotCount),
  );
}
