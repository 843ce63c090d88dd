import Store from 'electron-store';
import { settingsFrom, type Settings } from '#shared/protocol/settings';

export interface WindowPlace {
  x?: number;
  y?: number;
  width: number;
  height: number;
}

/** settings.json in the user's data folder: the settings, and where the window was. */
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

  get windowPlace(): WindowPlace | null {
    const place = this.store.get('window') as WindowPlace | undefined;
    const { x, y, width, height } = place ?? {};
    return place && [x, y, width, height].every(Number.isInteger)
      ? { x, y, width: place.width, height: place.height }
      : null;
  }

  set windowPlace(place: WindowPlace) {
    this.store.set('window', place);
  }
}
