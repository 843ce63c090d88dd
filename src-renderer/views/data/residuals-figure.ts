import type { Figure } from '#shared/figures/figure';
import { residualPanel, type Residuals } from '#shared/figures/panels/points';
import { stack } from '#shared/figures/panels/stack';
import type { Range } from '#shared/figures/style';
import type { Toas } from '../../state/toas.svelte';

export function residualsFigure(
  toas: Toas,
  residuals: Residuals,
  viewMjd: Range,
  yRange?: Range,
): Figure {
  return {
    name: 'residuals',
    caption: 'Timing residuals against time.',
    size: { width: 900, height: 420 },
    draw: (canvas) =>
      stack(canvas, viewMjd, [
        { share: 1, yRange, panel: (frame) => residualPanel(frame, residuals) },
      ]),
    table: () => toas.tableOf(residuals),
  };
}
