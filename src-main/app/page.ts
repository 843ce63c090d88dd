import { protocol, session } from 'electron';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

// The page has a scheme of its own. As a file: address it could read every file on the disk.
const SCHEME = 'glitchscope';
const ORIGIN = `${SCHEME}://app`;
export const PAGE_URL = `${ORIGIN}/index.html`;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Must be called before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

/** Serves the built page. Every other request, to a file or the network, is refused. */
export function servePage(pageDir: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const [, path] = /^\/((?:assets\/)?\w[\w.-]*)$/.exec(new URL(url).pathname) ?? [];
    const bytes = path && (await readFile(join(pageDir, path)).catch(() => null));
    if (!bytes) return new Response(null, { status: 404 });
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    return new Response(bytes, { headers: { 'content-type': type } });
  });
  const { defaultSession } = session;
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !url.startsWith(`${ORIGIN}/`) }),
  );
  defaultSession.setPermissionRequestHandler((_, __, allow) => allow(false));
  defaultSession.setPermissionCheckHandler(() => false);
}
