import { MediaQuery } from 'svelte/reactivity';
import type { HeatmapStyle, Raster } from '#shared/figures/heatmap';
import type { TrackKind } from '#shared/figures/panels';
import { DARK, LIGHT, type Scale } from '#shared/figures/style';
import type { Launch } from '#shared/protocol/channels';
import type { PathSetting, Settings, SettingsChange } from '#shared/protocol/settings';
import type { Host } from '../host/host';

function toCanvas({ width, height, rgba }: Raster): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(rgba, width, height), 0, 0);
  return canvas;
}

/** The stored settings, and the choices of how to draw, which last until the window closes. */
export class Preferences {
  settings: Settings;
  colourScale: Scale = $state('log');
  lnKScale: Scale = $state('log');
  track: TrackKind = $state('mode');
  residuals: 'connected' | 'par' = $state('connected');
  private readonly systemIsDark = new MediaQuery('prefers-color-scheme: dark');

  constructor(
    private readonly host: Host,
    readonly launch: Launch,
  ) {
    this.settings = $state.raw(launch.settings);
  }

  get dark(): boolean {
    const { theme } = this.settings;
    return theme === 'system' ? this.systemIsDark.current : theme === 'dark';
  }

  get cores(): number {
    return this.settings.cores ?? this.launch.machineCores;
  }

  get heatmapStyle(): HeatmapStyle {
    const theme = this.dark ? DARK : LIGHT;
    return { theme, scale: this.colourScale, toImage: toCanvas, pixelRatio: devicePixelRatio };
  }

  draw(
    choice: Partial<Pick<Preferences, 'colourScale' | 'lnKScale' | 'track' | 'residuals'>>,
  ): void {
    Object.assign(this, choice);
  }

  async change(change: SettingsChange): Promise<void> {
    this.settings = await this.host.changeSettings(change);
  }

  async choosePath(setting: PathSetting): Promise<void> {
    this.settings = await this.host.choosePath(setting);
  }
}
