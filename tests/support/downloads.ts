import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A server on loopback for the length of a test, and the paths that it was asked for. */
export async function mockServer(answer: RequestListener) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    answer(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, asked, url: `http://127.0.0.1:${server.address().port}/` };
}

/** Sends Electron's installer to this mirror alone, past the machine's own proxies, mirrors and cache. */
export const downloadingFrom = (mirror: string, folder: string) => ({
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /proxy$|electron/i.test(name))
      .map((name) => [name, undefined]),
  ),
  ELECTRON_MIRROR: mirror,
  electron_config_cache: join(folder, 'cache'),
});
