// ECharts in the window, with its work cut into tasks that are each too short to be felt.
import type { EChartsOption } from 'echarts';
import { tabulate } from '#shared/base/numbers';
import { createChart, type Chart } from '#shared/figures/echarts';
import type { SpinData } from '#shared/figures/spin-data';
import { SPIN_PANELS, spinFigure } from '#shared/figures/spin-figure';
import { FONT, LIGHT } from '#shared/figures/style';
import { nextTask } from '../host/next-task';

/** A chart that lays out what it is given at once, and paints it in the next frame. */
export function chartIn(element: HTMLElement): Chart {
  const chart = createChart(element, null, { width: 1, height: 1 });
  // ECharts would paint in the same task. ZRender's own frame loop paints whatever has changed.
  chart.getZr().flush = () => {};
  return chart;
}

const AXES = { animation: false, textStyle: { fontFamily: FONT }, xAxis: {}, yAxis: {} };
const SIZE = { width: 600, height: 500 };
const POINTS = 2000;

/** Each is slow when it is first drawn. Signs outside the typeface are looked up in others. */
const FIRST_STEPS = [
  { graphic: { type: 'text', style: { text: 'f', font: `12px ${FONT}` } } },
  { graphic: { type: 'text', style: { text: 'ḟ±σµ⁻¹₀↑×', font: `12px ${FONT}` } } },
  { ...AXES, xAxis: { show: false }, yAxis: { show: false } },
  AXES,
] as EChartsOption[];

function madeUpSpin(): SpinData {
  const days = tabulate(POINTS, (i) => 50000.5 + i);
  const values = days.map((day) => Math.sin(day / 300));
  const errors = days.map(() => 0.1);
  return {
    mjds: days,
    days,
    outliers: days.map(() => 0),
    errorSeconds: errors,
    residualSeconds: values,
    whitenedSeconds: values,
    fHz: values,
    fSdHz: errors,
    fdotHzPerSecond: values,
    fdotSdHzPerSecond: errors,
    breaks: [],
    glitches: [{ mjd: days[9], before: days[8], after: days[10], deltaFHz: 1 }],
  };
}

/** Draws out of sight, a little at a time, all that the first real figure would otherwise compile in one go. */
export async function rehearseCharts(): Promise<void> {
  const chart = chartIn(document.createElement('div'));
  chart.resize(SIZE);
  const show = async (option: EChartsOption): Promise<void> => {
    await nextTask();
    chart.setOption(option, { notMerge: true });
    await new Promise(requestAnimationFrame);
    await nextTask();
  };
  for (const option of FIRST_STEPS) await show(option);
  for (const panel of SPIN_PANELS) {
    await show(spinFigure(madeUpSpin(), { panels: [panel] }).draw({ theme: LIGHT, ...SIZE }));
  }
  chart.dispose();
}
