import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { KnownFile } from '#shared/protocol/channels';
import type { SettingsStore } from './settings';

const MAX_RECENT = 10;

/** The projects that the user has chosen, now or before. The window can reach no other path. */
export class KnownFiles {
  private readonly paths: string[] = [];

  constructor(
    private readonly store: SettingsStore,
    private readonly onRecentChange: () => void,
  ) {}

  admit(path: string): KnownFile {
    if (!this.paths.includes(path)) this.paths.push(path);
    return { id: this.paths.indexOf(path), name: basename(path), folder: dirname(path) };
  }

  pathOf(id: number): string {
    const path = this.paths[id];
    if (!path) throw new Error('unknown file');
    return path;
  }

  /** Admits a project that has just been opened or saved, and puts it first among the recent. */
  use(path: string): KnownFile {
    this.setRecent([...new Set([path, ...this.store.recentPaths])].slice(0, MAX_RECENT));
    return this.admit(path);
  }

  get recent(): KnownFile[] {
    return this.store.recentPaths.filter(existsSync).map((path) => this.admit(path));
  }

  setRecent(paths: string[]): void {
    this.store.recentPaths = paths;
    this.onRecentChange();
  }
}
