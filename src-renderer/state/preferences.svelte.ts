import { MediaQuery } from 'svelte/reactivity';
import type { Canvas } from '#shared/figures/figure';
import type { HeatmapStyle, Raster } from '#shared/figures/heatmap';
import type { TrackKind } from '#shared/figures/panels/posterior';
import { DARK, LIGHT, type FigureTheme, type Scale } from '#shared/figures/style';
import type { Launch } from '#shared/protocol/channels';
import type { Settings } from '#shared/protocol/settings';

/** A figure on the screen says how dense its pixels are. One for a file does not. */
export type ScreenCanvas = Canvas & { pixelRatio?: number };
type Tool = 'zoom' | 'pan' | 'mask';

const FILE_PIXEL_RATIO = 2;

function toCanvas({ width, height, rgba }: Raster): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(rgba, width, height), 0, 0);
  return canvas;
}

/** The stored settings, and the choices of how to work, which last until the window closes. */
export class Preferences {
  settings: Settings;
  /** The tab in view while no project is open. */
  view = $state('start');
  colourScale: Scale = $state('log');
  lnKScale: Scale = $state('log');
  track: TrackKind = $state('mode');
  fitPlots: 'fits' | 'corner' | 'short' = $state('fits');
  /** What a drag across a plot does. */
  tool: Tool = $state('zoom');
  /** Whether an edit starts the searches that it touches. */
  rerun = $state(true);
  showsSidebar = $state(true);
  showsInspector = $state(true);
  showsToaTable = $state(true);
  private readonly systemIsDark = new MediaQuery('prefers-color-scheme: dark');

  constructor(readonly launch: Launch) {
    this.settings = $state.raw(launch.settings);
  }

  get theme(): FigureTheme {
    const { theme } = this.settings;
    return (theme === 'system' ? this.systemIsDark.current : theme === 'dark') ? DARK : LIGHT;
  }

  get cores(): number {
    return this.settings.cores ?? this.launch.machineCores;
  }

  heatmapStyle({ theme, pixelRatio = FILE_PIXEL_RATIO }: ScreenCanvas): HeatmapStyle {
    return { theme, scale: this.colourScale, toImage: toCanvas, pixelRatio };
  }
}
