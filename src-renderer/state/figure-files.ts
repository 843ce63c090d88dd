import { createChart } from '#shared/figures/echarts';
import type { Figure } from '#shared/figures/figure';
import { LIGHT } from '#shared/figures/style';
import { csvOf } from '#shared/report/csv';
import { svgOf } from '#shared/report/svg';
import type { ScreenCanvas } from './preferences.svelte';

/** Over 300 dots an inch across a journal's page. */
const PNG_PIXEL_RATIO = 3;

async function pngOf(figure: Figure): Promise<Uint8Array<ArrayBuffer>> {
  const element = document.createElement('canvas');
  const chart = createChart(element, null, { ...figure.size, devicePixelRatio: PNG_PIXEL_RATIO });
  try {
    const canvas: ScreenCanvas = { theme: LIGHT, ...figure.size, pixelRatio: PNG_PIXEL_RATIO };
    chart.setOption(figure.draw(canvas));
    const blob = await new Promise<Blob | null>((resolve) => element.toBlob(resolve));
    if (!blob) throw new Error('the picture could not be made');
    return new Uint8Array(await blob.arrayBuffer());
  } finally {
    chart.dispose();
  }
}

/** A plot as a file. Pictures are in the light theme and at the figure's own size, for a paper. */
export const FIGURE_FORMATS = {
  svg: (figure: Figure) => svgOf(figure),
  png: pngOf,
  csv: (figure: Figure) => csvOf(figure.table()),
};
