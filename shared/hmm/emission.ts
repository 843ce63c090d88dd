import { TWO_PI } from '../base/numbers';
import { fAt, fdotAt, type Gap, type Grid, type Model } from './model';

/** Φ: the turns in a gap that ends in this state, less the secular model's whole turns. */
export function gapTurns(grid: Grid, gap: Gap, row: number, column: number): number {
  const z = gap.seconds;
  return gap.secularTurns + z * fAt(grid, column) - (z * z * fdotAt(grid, row)) / 2;
}

/** κ: how closely Φ must be whole, given the grid's steps and the ToAs' errors. */
export function concentration({ grid, frequencyHz }: Model, gap: Gap): number {
  const z = gap.seconds;
  const nu = frequencyHz + fAt(grid, (grid.fCount - 1) / 2);
  const fromGrid = (grid.fStep * z) ** 2 + ((grid.fdotStep * z * z) / 2) ** 2;
  return 1 / (TWO_PI ** 2 * (fromGrid + nu ** 2 * gap.varianceSeconds2));
}

/** ln(I₀(x) e^−x), from the power series or the asymptotic one (DLMF 10.25.2, 10.40.1). */
function lnScaledBesselI0(x: number): number {
  const large = x > 25;
  let total = 1;
  for (let k = 1, term = 1; term > 1e-17 * total; k++) {
    term *= large ? (2 * k - 1) ** 2 / (8 * k * x) : (x / (2 * k)) ** 2;
    total += term;
  }
  return Math.log(total) - (large ? Math.log(TWO_PI * x) / 2 : x);
}

/** ln e where Φ is whole: the peak of a von Mises density. */
export function lnEmissionPeak(kappa: number): number {
  return -Math.log(TWO_PI) - lnScaledBesselI0(kappa);
}

/** ln e = κ cos(2πΦ) − ln(2π I₀(κ)) for every state, in a form that survives κ = 1e7. */
export function lnEmission(model: Model, gap: Gap): Float64Array {
  const { grid } = model;
  const kappa = concentration(model, gap);
  const peak = lnEmissionPeak(kappa);
  const values = new Float64Array(grid.fdotCount * grid.fCount);
  for (let row = 0, state = 0; row < grid.fdotCount; row++) {
    for (let column = 0; column < grid.fCount; column++, state++) {
      const turns = gapTurns(grid, gap, row, column);
      values[state] = peak - 2 * kappa * Math.sin(Math.PI * (turns - Math.round(turns))) ** 2;
    }
  }
  return values;
}
