import type { EChartsOption } from 'echarts';
import { tabulate } from '../base/numbers';
import type { LogValues } from '../hmm/engine';
import type { Grid } from '../hmm/model';
import { evenEdges, heatmap, occupiedRange, type HeatmapStyle } from './heatmap';
import { FONT, valueAxis } from './style';
import { fdotUnit, prefixedUnit } from './units';

export interface JointFigure extends HeatmapStyle {
  width: number;
  height: number;
  grid: Grid;
  /** ln γ(f, ḟ), row by row. */
  lnGamma: LogValues;
}

/** The joint posterior at the end of one gap, zoomed to where it is. */
export function jointFigure(figure: JointFigure): EChartsOption {
  const { theme, grid, lnGamma } = figure;
  const { fCount, fdotCount } = grid;
  const xEdges = evenEdges(grid.fMin, grid.fStep, fCount);
  const yEdges = evenEdges(grid.fdotMin, grid.fdotStep, fdotCount);
  const columnPeaks = new Float64Array(fCount).fill(-Infinity);
  const rowPeaks = tabulate(fdotCount, (row) => {
    let peak = -Infinity;
    for (let column = 0; column < fCount; column++) {
      peak = Math.max(peak, lnGamma[row * fCount + column]);
      columnPeaks[column] = Math.max(columnPeaks[column], lnGamma[row * fCount + column]);
    }
    return peak;
  });
  const [x, y] = [occupiedRange(xEdges, [columnPeaks]), occupiedRange(yEdges, [rowPeaks])];
  const xUnit = prefixedUnit(Math.max(-x[0], x[1]), 'Hz');
  const yUnit = fdotUnit(Math.max(-y[0], y[1]));
  const box = {
    left: 52,
    top: 6,
    width: Math.max(40, figure.width - 114),
    height: Math.max(40, figure.height - 48),
  };
  const cells = { xEdges, yEdges, lnGamma, xStride: 1, yStride: fCount };
  const map = heatmap(cells, { x, y, box, axisIndex: 0 }, figure);
  return {
    animation: false,
    textStyle: { fontFamily: FONT },
    grid: { ...box, outerBoundsMode: 'none' },
    xAxis: { ...valueAxis(theme, x, xUnit, `f (${xUnit.label})`), nameGap: 26, splitNumber: 3 },
    yAxis: { ...valueAxis(theme, y, yUnit, `ḟ (${yUnit.label})`), nameGap: 37 },
    series: [map.series],
    graphic: map.colourBar,
  };
}
