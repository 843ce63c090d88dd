import type { EChartsOption } from 'echarts';
import type { FigureTheme, Range } from './style';

/** Plain values under headings that carry their units, such as `residual_s`. */
export interface Table {
  columns: string[];
  rows: (string | number | null)[][];
}

export interface Size {
  width: number;
  height: number;
}

export interface Canvas extends Size {
  theme: FigureTheme;
  /** What the user has zoomed an axis to, given its whole range. */
  zoomOf?: (whole: Range) => Range | undefined;
}

/** A figure and its data: all that the window, an export or the report needs of a plot. */
export interface Figure {
  /** A stem for its files, such as `track-fit`. */
  name: string;
  /** What it shows, in a sentence or two. */
  caption: string;
  /** In pixels, for the report. A file takes its height from this, and its width from the journal. */
  size: Size;
  /** It has no room to spare, so a file has it scaled, and not laid out anew. */
  keepsSize?: boolean;
  draw(canvas: Canvas): EChartsOption;
  table(): Table;
}
