import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import config from '../../electron.config';
import { scratchFolder } from '../support/cli';
import { describeNeeding } from '../support/needs';
import { ROOT } from '../support/paths';
import { electronBinary, missingDesktop } from '../support/windows';

test("the AppImage's desktop entry has no arguments, in place of the builder's --no-sandbox", () => {
  expect(config.appImage.executableArgs).toEqual([]);
});

/** Answers the question, and says what the app then does. */
const USER = `const { app, dialog } = require('electron');
dialog.showMessageBoxSync = ({ buttons }) => (console.log('asked'), buttons.indexOf(process.env.ANSWER));
app.on('browser-window-created', () => (console.log('opened'), app.exit()));`;

describeNeeding(process.platform === 'linux' ? missingDesktop : 'Linux', 'with no sandbox', () => {
  test.each([
    ['an AppImage', 'Quit', 'asked\n'],
    ['an AppImage', 'Open without it', 'asked\nopened\n'],
    ["another AppImage's child", 'Quit', 'opened\n'],
  ])('%s, whose user would say %s', (what, ANSWER, done) => {
    const [binary, folder] = [electronBinary(), scratchFolder({ 'user.cjs': USER })];
    const APPDIR = what === 'an AppImage' ? dirname(binary) : folder;
    const { stdout } = spawnSync(binary, ['--no-sandbox', '-r', join(folder, 'user.cjs'), ROOT], {
      env: { ...process.env, APPDIR, ANSWER, GLITCHSCOPE_USER_DATA: folder },
      encoding: 'utf8',
      timeout: 90_000,
    });
    expect(stdout).toBe(done);
  });
});
