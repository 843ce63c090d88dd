import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { GPS_CLOCK, TEMPO_CLOCK } from './samples';

export const FAST_FILES = {
  '/tempo/clock/time_fast.dat': TEMPO_CLOCK,
  '/T2runtime/clock/gps2utc.clk': GPS_CLOCK,
};

/** A server on loopback, for as long as the test lasts. It answers as a proxy too. */
export async function startMirror(files: Record<string, string | Uint8Array | RequestListener>) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    const file = files[new URL(request.url, 'http://mirror').pathname];
    if (typeof file === 'function') file(request, response);
    else response.writeHead(file === undefined ? 404 : 200).end(file);
  });
  server.on('connect', (request, socket) => {
    asked.push(`CONNECT ${request.url}`);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, asked };
}
