import type { EChartsOption, GraphicComponentOption, XAXisComponentOption } from 'echarts';
import type { SectionResult } from '../analysis/search';
import { sum } from '../base/numbers';
import { toDays } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import type { HeatmapStyle } from './heatmap';
import { lnKPanel, posteriorPanel, residualPanel } from './panels';
import type { Frame, Panel, Residuals, TrackKind } from './panels';
import { FONT, valueAxis, type Box, type Range, type Scale } from './style';

export const PANEL_NAMES = ['residuals', 'lnK', 'f', 'fdot'] as const;
export type PanelName = (typeof PANEL_NAMES)[number];

export interface SearchFigure extends HeatmapStyle {
  width: number;
  height: number;
  panels: readonly PanelName[];
  viewMjd: Range;
  residuals: Residuals;
  /** Null until the first search is done: only the residuals are drawn. */
  result: SectionResult | null;
  track: TrackKind;
  lnKScale: Scale;
}

const MARGIN = { left: 68, right: 58, bottom: 44, title: 26 };
const HEIGHT_SHARES: Record<PanelName, number> = { residuals: 4, lnK: 4, f: 5, fdot: 4 };

export function parResiduals({ toas }: Pulsar): Residuals {
  const used = toas.filter(({ excluded }) => !excluded);
  return {
    title: "Residuals from the par file's whole model",
    mjds: used.map(({ bat }) => toDays(bat)),
    seconds: used.map(({ residualSeconds }) => residualSeconds),
    errorSeconds: used.map(({ errorUs }) => errorUs * 1e-6),
  };
}

export function connectedResiduals({ mjds, errorSeconds, viterbi }: SectionResult): Residuals {
  const title = "Residuals with the HMM's pulse numbers, F0 and F1 fitted";
  return { title, mjds, seconds: viterbi.residualSeconds, errorSeconds };
}

/** Where each panel lies. The window needs this too, to turn a pointer's place into a date. */
export function panelBoxes(width: number, height: number, panels: readonly PanelName[]): Box[] {
  const shares = panels.map((name) => HEIGHT_SHARES[name]);
  const room = Math.max(40, height - MARGIN.bottom - MARGIN.title * panels.length);
  let top = 0;
  return shares.map((share) => {
    const box = {
      left: MARGIN.left,
      top: top + MARGIN.title,
      width: Math.max(40, width - MARGIN.left - MARGIN.right),
      height: Math.floor((room * share) / sum(shares)),
    };
    top = box.top + box.height;
    return box;
  });
}

function panelOf(
  name: PanelName,
  frame: Frame,
  { residuals, result, track, lnKScale }: SearchFigure,
): Panel {
  if (name === 'residuals') return residualPanel(frame, residuals);
  if (!result) return { title: '', yAxis: { show: false }, series: [], graphic: [] };
  return name === 'lnK'
    ? lnKPanel(frame, result, lnKScale)
    : posteriorPanel(frame, result, name, track);
}

/** Residuals, ln K and the two posteriors, one above the other on one time axis. */
export function searchFigure(figure: SearchFigure): EChartsOption {
  const { theme, viewMjd } = figure;
  const boxes = panelBoxes(figure.width, figure.height, figure.panels);
  const panels = figure.panels.map((name, axisIndex) =>
    panelOf(name, { ...figure, box: boxes[axisIndex], axisIndex }, figure),
  );
  const timeAxis = (gridIndex: number): XAXisComponentOption => {
    const labelled = gridIndex === panels.length - 1;
    const axis = valueAxis(theme, viewMjd, { size: 1 }, labelled ? 'Barycentric MJD' : '');
    return {
      ...axis,
      gridIndex,
      nameGap: 26,
      splitNumber: Math.max(2, Math.round(boxes[0].width / 110)),
      splitLine: {
        show: true,
        showMinLine: false,
        showMaxLine: false,
        lineStyle: { color: theme.rule },
      },
      axisTick: { ...axis.axisTick, show: labelled },
      axisLabel: { ...axis.axisLabel, show: labelled },
    } as XAXisComponentOption;
  };
  const titles = panels.map(({ title }, i): GraphicComponentOption => ({
    type: 'text',
    silent: true,
    x: boxes[i].left,
    y: boxes[i].top - 16,
    style: { text: title, fill: theme.text, font: `12px ${FONT}` },
  }));
  return {
    animation: false,
    backgroundColor: theme.background,
    textStyle: { fontFamily: FONT },
    grid: boxes.map((box) => ({
      ...box,
      show: true,
      borderColor: theme.muted,
      borderWidth: 0.6,
      outerBoundsMode: 'none',
    })),
    xAxis: panels.map((_, i) => timeAxis(i)),
    yAxis: panels.map(({ yAxis }, gridIndex) => ({ ...yAxis, gridIndex, nameGap: 48 })),
    series: panels.flatMap(({ series }) => series),
    graphic: [...titles, ...panels.flatMap(({ graphic }) => graphic)],
  };
}
