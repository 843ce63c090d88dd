import type { EChartsOption } from 'echarts';
import type { LogValues } from '../hmm/engine';
import type { Grid } from '../hmm/model';
import { evenEdges, heatmap, occupiedRanges, type Cells, type HeatmapStyle } from './heatmap';
import { framed, valueAxis, type Range } from './style';
import { fdotUnit, fUnit } from './units';

export interface JointFigure extends HeatmapStyle {
  width: number;
  height: number;
  grid: Grid;
  /** ln γ(f, ḟ), row by row. */
  lnGamma: LogValues;
  /** Left out, an axis closes in on the posterior. */
  view?: { x?: Range; y?: Range };
}

export function jointCells(grid: Grid, lnGamma: LogValues): Cells {
  const xEdges = evenEdges(grid.fMin, grid.fStep, grid.fCount);
  const yEdges = evenEdges(grid.fdotMin, grid.fdotStep, grid.fdotCount);
  return { xEdges, yEdges, lnGamma, xStride: 1, yStride: grid.fCount };
}

/** The joint posterior at the end of one gap, zoomed to where it is. */
export function jointFigure(figure: JointFigure): EChartsOption {
  const { theme, grid, lnGamma } = figure;
  const cells = jointCells(grid, lnGamma);
  const { x, y } = { ...occupiedRanges(cells, [0, grid.fCount - 1], 'all'), ...figure.view };
  const xUnit = fUnit(Math.max(-x[0], x[1]));
  const yUnit = fdotUnit(Math.max(-y[0], y[1]));
  const box = {
    left: 52,
    top: 10,
    width: Math.max(40, figure.width - 114),
    height: Math.max(40, figure.height - 52),
  };
  const map = heatmap(cells, { x, y, box, axisIndex: 0 }, figure);
  return {
    ...framed(theme, [box]),
    xAxis: { ...valueAxis(theme, x, xUnit, `f (${xUnit.label})`), nameGap: 26, splitNumber: 3 },
    yAxis: { ...valueAxis(theme, y, yUnit, `ḟ (${yUnit.label})`), nameGap: 37 },
    series: [map.series],
    graphic: map.colourBar,
  };
}
