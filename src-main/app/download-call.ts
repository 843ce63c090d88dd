import { app, type BrowserWindow } from 'electron';
import { ignoreProgress } from '#shared/base/progress';
import type { CallHandlers } from '#shared/protocol/channels';
import { downloadFiles } from '../files/download';

/** Downloads run outside the page's session, which stays closed to the network. */
export function downloadCall(window: BrowserWindow): CallHandlers['download'] {
  const { session } = window.webContents;
  const stop = new AbortController();
  let running: Promise<unknown> | null = null;
  // Quitting at once would leave a draft in the cache.
  app.once('will-quit', (event) => {
    if (!running) return;
    event.preventDefault();
    stop.abort();
    void running.then(() => app.exit());
  });
  const systemProxy = async (url: string): Promise<string | undefined> => {
    const [, kind, host] = /^(PROXY|HTTPS) ([^;\s]+)/.exec(await session.resolveProxy(url)) ?? [];
    return kind === 'HTTPS' ? `https://${host}` : host;
  };
  return (names) => {
    const options = { signal: stop.signal, systemProxy, onProgress: ignoreProgress };
    const downloads = downloadFiles(names, options);
    running = downloads.catch(() => null).finally(() => (running = null));
    return downloads;
  };
}
