import Store from 'electron-store';
import { settingsFrom, type Settings } from '#shared/protocol/settings';

export interface WindowPlace {
  x?: number;
  y?: number;
  width: number;
  height: number;
}

/** settings.json in the user's data folder: the settings, recent projects and the window's place. */
export class SettingsStore {
  private readonly store = new Store<Record<string, unknown>>({
    name: 'settings',
    clearInvalidConfig: true,
  });

  get settings(): Settings {
    return settingsFrom(this.store.store);
  }

  change(change: Partial<Settings>): Settings {
    this.store.set(change);
    return this.settings;
  }

  get recentPaths(): string[] {
    const paths = this.store.get('recent');
    return Array.isArray(paths) ? paths.filter((path) => typeof path === 'string') : [];
  }

  set recentPaths(paths: string[]) {
    this.remember('recent', paths);
  }

  get windowPlace(): WindowPlace | null {
    const place = this.store.get('window') as WindowPlace | undefined;
    const { x, y, width, height } = place ?? {};
    return place && [x, y, width, height].every(Number.isInteger)
      ? { x, y, width: place.width, height: place.height }
      : null;
  }

  set windowPlace(place: WindowPlace) {
    this.remember('window', place);
  }

  private remember(key: string, value: unknown): void {
    try {
      this.store.set(key, value);
    } catch {
      // A full disk must not keep a project from opening or the window from closing.
    }
  }
}
