// Figures as a journal prints them: a column or two wide, with no titles.
import type { Figure, Size } from '../figures/figure';
import { PRINT } from '../figures/style';
import { WOFF2_BASE64 } from './font.generated';
import { svgOf } from './svg';

/** As in MNRAS, and within a few per cent of A&A and ApJ. */
export const COLUMN_MM = { 1: 84, 2: 178 };
export type Columns = keyof typeof COLUMN_MM;

/** At this scale the figures' 11-pixel text is 7.7 points. */
const PIXEL_MM = 0.247;
/** A page's height, less room for the caption. */
const TALLEST_MM = 210;
/** A figure that is narrowed loses less of its height, so that its panels keep room for their axes. */
const ONE_COLUMN_HEIGHT = 0.8;
const LEAST_HEIGHT_PIXELS = 260;

export interface Sheet {
  /** What the figure is drawn at. */
  pixels: Size;
  mm: Size;
}

export function sheetOf({ size, keepsSize }: Figure, columns: Columns): Sheet {
  const narrowed = Math.max(
    Math.min(size.height, LEAST_HEIGHT_PIXELS),
    size.height * ONE_COLUMN_HEIGHT,
  );
  const height = Math.min(columns === 1 ? narrowed : size.height, TALLEST_MM / PIXEL_MM);
  const width = COLUMN_MM[columns];
  const pixels = keepsSize
    ? size
    : { width: Math.round(width / PIXEL_MM), height: Math.round(height) };
  return { pixels, mm: { width, height: (width * pixels.height) / pixels.width } };
}

/** It holds its own font, and has its size in millimetres. */
export function journalSvg(figure: Figure, columns: Columns = 2): string {
  const { pixels, mm } = sheetOf(figure, columns);
  const face = `@font-face { font-family: Inter; src: url(data:font/woff2;base64,${WOFF2_BASE64}); }`;
  return svgOf(figure, PRINT, pixels).replace(
    /^<svg width="\d+" height="\d+"([^>]*)>/,
    `<svg width="${mm.width}mm" height="${mm.height.toFixed(1)}mm"$1>\n<style>${face}</style>`,
  );
}
