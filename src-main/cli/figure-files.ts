import { encode } from 'fast-png';
import type { SectionResult } from '#shared/analysis/search';
import { extent } from '#shared/base/numbers';
import { createChart } from '#shared/figures/echarts';
import type { Raster } from '#shared/figures/heatmap';
import { connectedResiduals, PANEL_NAMES, searchFigure } from '#shared/figures/search-figure';
import type { PanelName } from '#shared/figures/search-figure';
import { LIGHT } from '#shared/figures/style';

const WIDTH = 900;

function pngUrl({ width, height, rgba }: Raster): string {
  return `data:image/png;base64,${Buffer.from(encode({ width, height, data: rgba })).toString('base64')}`;
}

function svgOf(result: SectionResult, panels: readonly PanelName[], height: number): string {
  const chart = createChart(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height });
  const style = {
    theme: LIGHT,
    scale: 'log',
    toImage: pngUrl,
    pixelRatio: 2,
    track: 'mode',
    lnKScale: 'log',
  } as const;
  const data = { result, residuals: connectedResiduals(result), viewMjd: extent(result.mjds) };
  chart.setOption(searchFigure({ ...style, ...data, width: WIDTH, height, panels }));
  const svg = chart.renderToSVGString();
  chart.dispose();
  return svg;
}

/** A section's figures by file name. The single panels are named as glitch_hmm names its own. */
export function figureFiles(result: SectionResult): Record<string, string> {
  return {
    'search.svg': svgOf(result, PANEL_NAMES, 900),
    'bfs.svg': svgOf(result, ['lnK'], 400),
    'f_posterior.svg': svgOf(result, ['f'], 400),
    'fdot_posterior.svg': svgOf(result, ['fdot'], 400),
  };
}
