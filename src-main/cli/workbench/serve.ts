import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '#shared/base/input-error';
import { readPageFile } from '../../app/page-file';
import { PAGE_DIR } from '../paths';
import { printWarnings } from '../terminal';
import { USUAL_PORT, USUAL_PORTS } from './ports';

const LOOPBACK = '127.0.0.1';
/** Any port, since a tunnel may forward another. Any other name is a site that points here. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** The page holds the rest of its policy itself. These have effect only as headers. */
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** Files are sent whole, whatever range is asked for. */
async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  const refuse = (status: number): unknown => response.writeHead(status, HEADERS).end();
  if (!LOCAL_HOST.test(request.headers.host ?? '')) return refuse(403);
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405);
  const [path] = (request.url ?? '').split('?');
  const file = await readPageFile(PAGE_DIR, path === '/' ? '/index.html' : path);
  if (!file) return refuse(404);
  response.writeHead(200, {
    ...HEADERS,
    'Content-Type': file.type,
    'Content-Length': file.bytes.length,
    // An asset's name changes with its content. The page's does not, and must not outlive an upgrade.
    'Cache-Control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache',
  });
  return response.end(file.bytes);
}

/** Serves the built page, and nothing else, to this machine alone. Port 0 takes any that is free. */
export async function serveOnLoopback(wanted?: number): Promise<string> {
  let refusal = '';
  for (const port of wanted === undefined ? USUAL_PORTS : [wanted]) {
    const server = createServer(answer).listen(port, LOOPBACK);
    try {
      await once(server, 'listening');
    } catch (error) {
      refusal = `cannot serve on port ${port}: ${(error as Error).message}`;
      continue;
    }
    if (refusal) {
      printWarnings([
        `Port ${USUAL_PORT} is taken, and a browser keeps settings and unsaved work for each port apart. Choose one of your own with --port.`,
      ]);
    }
    return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  }
  throw new InputError(refusal);
}
