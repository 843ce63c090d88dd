import { gridOver } from '#shared/detect/sections/typed-grid';
import { linesOf, parseNumber } from '#shared/formats/text';
import { fAt, fdotAt, type Grid } from '#shared/hmm/model';

export const GRID_LABELS = {
  fMin: 'lowest f',
  fMax: 'highest f',
  fStep: 'step in f',
  fdotMin: 'lowest ḟ',
  fdotMax: 'highest ḟ',
  fdotStep: 'step in ḟ',
};

export type GridField = keyof typeof GRID_LABELS;

function shortText(value: number, digits: number, step = 0): string {
  return Math.abs(value) < 1e-6 * step ? '0' : Number(value.toPrecision(digits)).toExponential();
}

/** The fewest digits that still end a range on this value, so that its exponent stays in view. */
function rangeEndText(last: number, step: number): string {
  const texts = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((digits) => shortText(last, digits, step));
  const shortfall = (text: string): number => (last - Number(text)) / step;
  return texts.find((text) => shortfall(text) > -1e-4 && shortfall(text) < 0.99) ?? String(last);
}

export function gridTexts(grid: Grid): Record<GridField, string> {
  return {
    fMin: shortText(grid.fMin, 7, grid.fStep),
    fMax: rangeEndText(fAt(grid, grid.fCount - 1), grid.fStep),
    fStep: shortText(grid.fStep, 7),
    fdotMin: shortText(grid.fdotMin, 7, grid.fdotStep),
    fdotMax: rangeEndText(fdotAt(grid, grid.fdotCount - 1), grid.fdotStep),
    fdotStep: shortText(grid.fdotStep, 7),
  };
}

export function gridFrom(texts: Partial<Record<GridField, string>>): Grid {
  const value = (field: GridField): number =>
    parseNumber(linesOf(texts[field] ?? '')[0].trim(), GRID_LABELS[field]);
  return gridOver(
    [value('fMin'), value('fMax'), value('fStep')],
    [value('fdotMin'), value('fdotMax'), value('fdotStep')],
  );
}
