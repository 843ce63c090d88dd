import { encode } from 'fast-png';
import { createChart } from '../figures/echarts';
import type { Figure } from '../figures/figure';
import type { Raster } from '../figures/heatmap';
import { LIGHT } from '../figures/style';

const CHUNK_BYTES = 8192;

/** A heatmap's pixels in a form that an SVG can hold. */
export function pngUrl({ width, height, rgba }: Raster): string {
  const bytes = encode({ width, height, data: rgba });
  let binary = '';
  for (let i = 0; i < bytes.length; i += CHUNK_BYTES) {
    binary += String.fromCharCode(...bytes.subarray(i, i + CHUNK_BYTES));
  }
  return `data:image/png;base64,${btoa(binary)}`;
}

/** It needs no DOM. */
export function svgOf(figure: Figure, theme = LIGHT, size = figure.size): string {
  const chart = createChart(null, null, { renderer: 'svg', ssr: true, ...size });
  try {
    chart.setOption(figure.draw({ theme, ...size }));
    // These attributes are for bringing a chart to life in a page, and double its size.
    return chart.renderToSVGString().replace(/ ecmeta_\w+="[^"]*"/g, '');
  } finally {
    chart.dispose();
  }
}
