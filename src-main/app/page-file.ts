import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** The file of the built page at this path of an address. Null for anything else. */
export async function readPageFile(
  pageDir: string,
  pathname: string,
): Promise<{ bytes: Buffer<ArrayBuffer>; type: string } | null> {
  const [, path] = /^\/((?:assets\/)?\w[\w.-]*)$/.exec(pathname) ?? [];
  const bytes = path && (await readFile(join(pageDir, path)).catch(() => null));
  return bytes ? { bytes, type: TYPES[extname(path)] ?? 'application/octet-stream' } : null;
}
