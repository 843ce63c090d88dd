import type { SectionResult } from '../detect/search';
import { tabulate } from '../base/numbers';
import type { LogValues } from '../hmm/engine';
import { pathOf } from '../hmm/track';

/** As MATLAB writes it, which numpy reads too. */
function cell(value: number): string {
  return Number.isFinite(value)
    ? String(Number(value.toPrecision(12)))
    : value > 0
      ? 'Inf'
      : '-Inf';
}

const table = (rows: number[][]): string =>
  rows.map((row) => `${row.map(cell).join(' ')}\n`).join('');

/** glitch_hmm's output files by name. On its ḟ axis spin-down is positive. */
export function hmmFiles({
  model,
  rounds,
  jumps,
  marginals,
}: SectionResult): Record<string, string> {
  const { grid, gaps } = model;
  const byGridValue = (lnGamma: LogValues, count: number): number[][] =>
    tabulate(count, (index) => gaps.map((_, gap) => lnGamma[gap * count + index]));
  const modes = pathOf(grid, marginals.jointModes);
  return {
    'res.dat': table(jumps.map(({ gap, lnK }) => [gap + 1, lnK])),
    'bfs.dat': table(rounds.map(({ lnK }) => lnK.map((value) => value ?? 0))),
    'f_path.dat': table(modes.f.map((f) => [f])),
    'fdot_path.dat': table(modes.fdot.map((fdot) => [-fdot])),
    'f_posterior.dat': table(byGridValue(marginals.lnF, grid.fCount)),
    'fdot_posterior.dat': table(byGridValue(marginals.lnFdot, grid.fdotCount).reverse()),
  };
}
