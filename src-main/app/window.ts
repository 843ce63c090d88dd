import { BrowserWindow, nativeTheme, screen } from 'electron';
import { join } from 'node:path';
import type { SettingsStore, WindowPlace } from './settings';

const DEFAULT_SIZE = { width: 1440, height: 900 };
/** The page's own, so that nothing flashes before it is drawn. */
const BACKGROUNDS = { light: '#f5f6f9', dark: '#1b2029' };

/** The saved place, unless the screen that it was on has gone. */
function startingPlace(saved: WindowPlace | null): WindowPlace {
  if (saved) {
    const { x = 0, y = 0, width, height } = saved;
    const area = screen.getDisplayMatching({ x, y, width, height }).workArea;
    const inView =
      x + width > area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
    if (inView) return saved;
  }
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  return {
    width: Math.min(width, DEFAULT_SIZE.width),
    height: Math.min(height, DEFAULT_SIZE.height),
  };
}

/** The window: sandboxed, isolated, and unable to go anywhere but its own page. */
export function createWindow(distDir: string, store: SettingsStore): BrowserWindow {
  const window = new BrowserWindow({
    ...startingPlace(store.windowPlace),
    minWidth: 1000,
    minHeight: 640,
    // It is shown at once: on Wayland a hidden window is never drawn, so never `ready-to-show`.
    backgroundColor: BACKGROUNDS[nativeTheme.shouldUseDarkColors ? 'dark' : 'light'],
    title: 'Glitchscope',
    webPreferences: {
      preload: join(distDir, 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // The spell checker would download dictionaries.
      spellcheck: false,
    },
  });
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.on('close', () => (store.windowPlace = window.getNormalBounds()));
  return window;
}
