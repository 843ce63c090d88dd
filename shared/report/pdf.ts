// The PDF libraries are large, so every host imports this file only when it is asked for a PDF.
import PDFDocument from 'pdfkit';
import { toBytes } from 'pdfkit/output';
import addSvg from 'svg-to-pdfkit';
import type { Figure } from '../figures/figure';
import { PRINT } from '../figures/style';
import { TRUETYPE_BASE64 } from './font.generated';
import { sheetOf, type Columns } from './journal';
import { svgOf } from './svg';

const POINTS_PER_MM = 72 / 25.4;

/** ECharts writes a font as CSS's shorthand, which the converter does not read. */
const withLonghandFonts = (svg: string): string =>
  svg.replace(
    /(<text [^>]*?style=")font: ?(bold )?([\d.]+px)[^"]*/g,
    (_, start, bold, size) => `${start}font-size:${size};font-weight:${bold ? 'bold' : 'normal'}`,
  );

/** The converter paints a label's white halo over it, and not beneath. */
const withoutHalos = (svg: string): string =>
  svg.replace(/<text [^>]*paint-order[^>]*>/g, (tag) => tag.replace(/ stroke="[^"]*"/, ''));

/** One page of the figure's own size, in vectors but for any heatmap, with its font embedded. */
export function pdfOf(figure: Figure, columns: Columns = 2): Promise<Uint8Array<ArrayBuffer>> {
  const { pixels, mm } = sheetOf(figure, columns);
  const [width, height] = [mm.width * POINTS_PER_MM, mm.height * POINTS_PER_MM];
  const info = { Title: figure.name, Subject: figure.caption, Creator: 'Glitchscope' };
  const pdf = new PDFDocument({ size: [width, height], font: null, info });
  pdf.registerFont(
    'Inter',
    Uint8Array.from(atob(TRUETYPE_BASE64), (byte) => byte.charCodeAt(0)),
  );
  const bytes = toBytes(pdf);
  // Without a size of its own, the drawing fills the page.
  const svg = svgOf(figure, PRINT, pixels).replace(/^<svg width="\d+" height="\d+"/, '<svg');
  addSvg(pdf, withoutHalos(withLonghandFonts(svg)), 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (_family, fauxBold, _italic, faux) => (
      Object.assign(faux, { fauxBold }),
      'Inter'
    ),
    warningCallback(warning) {
      throw new Error(`the figure could not be made a PDF: ${warning}`);
    },
  });
  pdf.end();
  return bytes;
}
