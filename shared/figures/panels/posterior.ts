import { sum } from '../../base/numbers';
import type { SectionResult } from '../../detect/search';
import { evenEdges, heatmap, occupiedRanges, type Cells, type HeatmapStyle } from '../heatmap';
import { TRACK_COLOUR, valueAxis } from '../style';
import { fdotUnit, formatHz, fUnit } from '../units';
import { followed } from './followed';
import { line, type Frame, type Panel, type Vertex } from './stack';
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

/** The cells that a panel draws. */
export function shownCells(result: SectionResult, of: Marginal, follows: boolean): Cells {
  const whole = marginalCells(result, of);
  return (of === 'f' && follows && followed(result, whole)?.cells) || whole;
}

export function posteriorPanel(
  frame: Frame,
  result: SectionResult,
  of: Marginal,
  style: HeatmapStyle & { track: TrackKind; follows: boolean },
): Panel {
  const { theme, viewMjd } = frame;
  const { mjds, track, viterbi } = result;
  const whole = marginalCells(result, of);
  const about = of === 'f' && style.follows ? followed(result, whole) : null;
  const cells = about?.cells ?? whole;
  const y =
    frame.yRange ??
    occupiedRanges(cells, [gapAt(mjds, viewMjd[0]), gapAt(mjds, viewMjd[1])], 'each').y;
  const largest = Math.max(-y[0], y[1]);
  const [symbol, unit, modes] =
    of === 'f' ? ['f', fUnit(largest), track.fMode] : ['ḟ', fdotUnit(largest), track.fdotMode];
  const map = heatmap(cells, { ...frame, x: viewMjd, y }, style);
  const path = (style.track === 'mode' ? modes : viterbi[of]).map(
    (value, gap) => (value - (about?.trendHz[gap] ?? 0)) / unit.size,
  );
  const name = style.track === 'mode' ? `MAP track ${symbol}*` : 'Viterbi path';
  const taken = (about?.steps ?? []).filter(
    ({ gap }) => mjds[gap + 1] > viewMjd[0] && mjds[gap] < viewMjd[1],
  );
  const cuts = taken.flatMap(({ gap }): Vertex[] => [
    ...y.map((end): Vertex => [mjds[gap], end / unit.size]),
    null,
  ]);
  const stepHz = sum(taken.map(({ hz }) => hz));
  const cut = {
    name: `${stepHz < 0 ? 'fall' : 'rise'} of ${formatHz(stepHz)} taken out`,
    color: theme.muted,
    dash: [4, 3],
  };
  return {
    title: about
      ? 'Posterior of f, about its track'
      : `Posterior of ${symbol}, as an offset from the secular spin`,
    yAxis: valueAxis(theme, y, unit, `${about ? 'f − trend' : symbol} (${unit.label})`),
    series: [
      map.series,
      line(frame, steps(mjds, path, viewMjd), { color: TRACK_COLOUR, width: 1.6 }),
      line(frame, cuts, { color: '#ffffff', width: 1.4, type: cut.dash }),
    ],
    legend: [...(taken.length > 0 ? [cut] : []), { name, color: TRACK_COLOUR, dash: 'solid' }],
    graphic: map.colourBar,
  };
}
