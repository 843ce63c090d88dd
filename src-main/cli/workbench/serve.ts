import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { InputError } from '#shared/base/input-error';
import { PAGE_DIR } from '../paths';

const LOOPBACK = '127.0.0.1';
/** Any port, since a tunnel may forward another. Any other name is a site that points here. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** The page holds the rest of its policy itself. These have effect only as headers. */
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** Serves the built page, and nothing else, to this machine alone. Port 0 takes any that is free. */
export function serveOnLoopback(port: number): Promise<string> {
  const serveFile = sirv(PAGE_DIR, { etag: true });
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!LOCAL_HOST.test(request.headers.host ?? '')) response.writeHead(403).end();
    else if (request.method !== 'GET' && request.method !== 'HEAD') response.writeHead(405).end();
    else serveFile(request, response);
  });
  return new Promise((resolve, reject) => {
    server.on('error', (error) =>
      reject(new InputError(`cannot serve on port ${port}: ${error.message}`)),
    );
    server.listen(port, LOOPBACK, () =>
      resolve(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`),
    );
  });
}
