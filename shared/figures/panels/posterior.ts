import type { SectionResult } from '../../detect/search';
import { evenEdges, heatmap, occupiedRanges, type Cells, type HeatmapStyle } from '../heatmap';
import { TRACK_COLOUR, valueAxis } from '../style';
import { fdotUnit, fUnit } from '../units';
import { line, type Frame, type Panel } from './stack';
import { gapAt, steps } from './steps';

export type TrackKind = 'mode' | 'viterbi';
export type Marginal = 'f' | 'fdot';

export function marginalCells({ mjds, marginals, model }: SectionResult, of: Marginal): Cells {
  const { fMin, fStep, fCount, fdotMin, fdotStep, fdotCount } = model.grid;
  const [yEdges, lnGamma] =
    of === 'f'
      ? [evenEdges(fMin, fStep, fCount), marginals.lnF]
      : [evenEdges(fdotMin, fdotStep, fdotCount), marginals.lnFdot];
  return { xEdges: mjds, yEdges, lnGamma, xStride: yEdges.length - 1, yStride: 1 };
}

export function posteriorPanel(
  frame: Frame,
  result: SectionResult,
  of: Marginal,
  style: HeatmapStyle & { track: TrackKind },
): Panel {
  const { theme, viewMjd } = frame;
  const { mjds, track, viterbi } = result;
  const cells = marginalCells(result, of);
  const y =
    frame.yRange ??
    occupiedRanges(cells, [gapAt(mjds, viewMjd[0]), gapAt(mjds, viewMjd[1])], 'each').y;
  const largest = Math.max(-y[0], y[1]);
  const [symbol, unit, modes] =
    of === 'f' ? ['f', fUnit(largest), track.fMode] : ['ḟ', fdotUnit(largest), track.fdotMode];
  const map = heatmap(cells, { ...frame, x: viewMjd, y }, style);
  const path = (style.track === 'mode' ? modes : viterbi[of]).map((value) => value / unit.size);
  const name = style.track === 'mode' ? `MAP track ${symbol}*` : 'Viterbi path';
  return {
    title: `Posterior of ${symbol}, as an offset from the secular spin`,
    yAxis: valueAxis(theme, y, unit, `${symbol} (${unit.label})`),
    series: [
      map.series,
      line(frame, steps(mjds, path, viewMjd), { color: TRACK_COLOUR, width: 1.6 }),
    ],
    legend: [{ name, color: TRACK_COLOUR, dash: 'solid' }],
    graphic: map.colourBar,
  };
}
