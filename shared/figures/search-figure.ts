import type { EChartsOption } from 'echarts';
import type { SectionResult } from '../detect/search';
import type { Size, Table } from './figure';
import { visibleCells, type HeatmapStyle } from './heatmap';
import { lnKPanel, type Inspected } from './panels/ln-k';
import { residualPanel, type Residuals } from './panels/points';
import { marginalCells, posteriorPanel, type Marginal, type TrackKind } from './panels/posterior';
import { stack, type Frame, type Panel } from './panels/stack';
import type { Range, Scale } from './style';

export const PANEL_NAMES = ['residuals', 'lnK', 'f', 'fdot'] as const;
export type PanelName = (typeof PANEL_NAMES)[number];

interface SearchFigure extends HeatmapStyle, Size {
  panels: readonly PanelName[];
  viewMjd: Range;
  /** A panel with none fits what is in view. */
  yRanges?: Partial<Record<PanelName, Range>>;
  residuals: Residuals;
  /** Null until the first search is done: only the residuals are drawn. */
  result: SectionResult | null;
  inspected?: Inspected;
  /** Across a giant glitch, the posterior of f is drawn about its track. */
  follows: boolean;
  track: TrackKind;
  lnKScale: Scale;
}

const HEIGHT_SHARES: Record<PanelName, number> = { residuals: 6, lnK: 4, f: 4.5, fdot: 3.5 };

export function connectedResiduals(result: SectionResult): Residuals {
  const { mjds, errorSeconds, viterbi, followedMjds } = result;
  const title = "Residuals with the HMM's pulse numbers, F0 and F1 fitted";
  return { title, mjds, seconds: viterbi.residualSeconds, errorSeconds, followedMjds };
}

function panelOf(name: PanelName, frame: Frame, figure: SearchFigure): Panel | null {
  const { residuals, result, lnKScale, inspected } = figure;
  if (name === 'residuals') return residualPanel(frame, residuals);
  if (!result) return null;
  return name === 'lnK'
    ? lnKPanel(frame, result, lnKScale, inspected)
    : posteriorPanel(frame, result, name, figure);
}

/** Residuals, ln K and the two posteriors, one above the other on one time axis. */
export function searchFigure(figure: SearchFigure): EChartsOption {
  const layers = figure.panels.map((name) => ({
    share: HEIGHT_SHARES[name],
    yRange: figure.yRanges?.[name],
    hasColourBar: name === 'f' || name === 'fdot',
    panel: (frame: Frame) => panelOf(name, frame, figure),
  }));
  return stack(figure, figure.viewMjd, layers);
}

/** A row for each cell of a posterior that is not black. */
export function posteriorTable(result: SectionResult, of: Marginal): Table {
  return {
    columns: ['from_mjd', 'to_mjd', of === 'f' ? 'f_hz' : 'fdot_hz_s', 'ln_gamma'],
    rows: visibleCells(marginalCells(result, of)),
  };
}
