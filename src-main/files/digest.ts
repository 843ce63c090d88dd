import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { version } from '../../package.json';
import { withFile } from './read';

/** Tells whether plain data have changed. */
export function digestOf(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify([value]))
    .digest('hex');
}

export function fileDigest(path: string): Promise<string> {
  return withFile(path, async () => {
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(path)) hash.update(chunk);
    return hash.digest('hex');
  });
}

/** The engine's code counts as well as its version, which a build from a checkout does not move. */
export async function programDigest(workerScript: string): Promise<string> {
  return digestOf([version, await fileDigest(workerScript)]);
}
