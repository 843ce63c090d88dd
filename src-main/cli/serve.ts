import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { InputError } from '#shared/base/input-error';
import { PAGE_DIR } from './paths';

const LOOPBACK = '127.0.0.1';

/** Serves the built page, and nothing else, to this machine alone. Port 0 takes any that is free. */
export function servePage(port: number): Promise<string> {
  const server = createServer(sirv(PAGE_DIR, { etag: true }));
  return new Promise((resolve, reject) => {
    server.on('error', (error) =>
      reject(new InputError(`cannot serve on port ${port}: ${error.message}`)),
    );
    server.listen(port, LOOPBACK, () =>
      resolve(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`),
    );
  });
}
