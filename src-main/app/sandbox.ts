import { app, dialog } from 'electron';

/** An AppImage's start script adds --no-sandbox where user namespaces are restricted. The user decides. */
export function mayOpen(): boolean {
  const { APPDIR: mounted } = process.env;
  const isAppImage = mounted && process.execPath.startsWith(mounted);
  if (!isAppImage || !app.commandLine.hasSwitch('no-sandbox')) return true;
  const choice = dialog.showMessageBoxSync({
    type: 'warning',
    title: 'Glitchscope',
    message: "Open without Chromium's sandbox?",
    detail:
      'An AppImage has no sandbox where user namespaces are restricted, as on Ubuntu 24.04. The sandbox limits what a hostile file could do. The deb package keeps it.',
    buttons: ['Quit', 'Open without it'],
    defaultId: 0,
    cancelId: 0,
  });
  return choice === 1;
}
