import { createChart } from '#shared/figures/echarts';
import type { Figure } from '#shared/figures/figure';
import { PRINT } from '#shared/figures/style';
import { csvOf } from '#shared/report/csv';
import { journalSvg, sheetOf, type Columns } from '#shared/report/journal';
import type { ScreenCanvas } from './preferences.svelte';

/** Over 400 dots an inch on a journal's page. */
const PNG_PIXEL_RATIO = 4;

async function pngOf(figure: Figure, columns: Columns): Promise<Uint8Array<ArrayBuffer>> {
  const { pixels } = sheetOf(figure, columns);
  const element = document.createElement('canvas');
  const chart = createChart(element, null, { ...pixels, devicePixelRatio: PNG_PIXEL_RATIO });
  try {
    const canvas: ScreenCanvas = { theme: PRINT, ...pixels, pixelRatio: PNG_PIXEL_RATIO };
    chart.setOption(figure.draw(canvas));
    const blob = await new Promise<Blob | null>((resolve) => element.toBlob(resolve));
    if (!blob) throw new Error('the picture could not be made');
    return new Uint8Array(await blob.arrayBuffer());
  } finally {
    chart.dispose();
  }
}

/** A plot as a file. Pictures are as a journal prints them. */
export const FIGURE_FORMATS = {
  pdf: async (figure: Figure, columns: Columns) =>
    (await import('#shared/report/pdf')).pdfOf(figure, columns),
  svg: journalSvg,
  png: pngOf,
  csv: (figure: Figure) => csvOf(figure.table()),
};
