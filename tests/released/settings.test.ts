import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { ROOT } from '../support/paths';
import { describeReleases } from './releases';

/** The app's own store, with an Electron that only says where the user's data are. */
function storeIn(userData: string) {
  const [{ text }] = buildSync({
    entryPoints: [join(ROOT, 'src-main/app/settings.ts')],
    bundle: true,
    platform: 'node',
    external: ['electron'],
    write: false,
  }).outputFiles;
  const app = { getPath: () => userData, getVersion: () => '1.0.0' };
  const electron = { app, ipcMain: { on() {} } };
  const require = createRequire(import.meta.url);
  const module = { exports: {} };
  new Function('module', 'require', text)(module, (id) =>
    id === 'electron' ? electron : require(id),
  );
  return new module.exports.SettingsStore();
}

const heldBy = (store) => ({
  ...store.settings,
  recent: store.recentPaths,
  window: store.windowPlace,
});

describeReleases(null, 'saved settings', (folder) => {
  test('open whole, and outlast a change to one of them', () => {
    const text = readFileSync(join(folder, 'settings.json'), 'utf8');
    const userData = scratchFolder({ 'settings.json': text });
    const store = storeIn(userData);
    expect(heldBy(store)).toMatchObject(JSON.parse(text));
    store.change({ cores: 3 });
    expect(heldBy(storeIn(userData))).toMatchObject({ ...JSON.parse(text), cores: 3 });
  });
});
