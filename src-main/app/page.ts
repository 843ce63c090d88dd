import { protocol, session } from 'electron';
import { readPageFile } from './page-file';

// The page has a scheme of its own. As a file: address it could read every file on the disk.
const SCHEME = 'glitchscope';
const ORIGIN = `${SCHEME}://app`;
export const PAGE_URL = `${ORIGIN}/index.html`;

/** Must be called before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

/** Serves the built page. Every other request, to a file or the network, is refused. */
export function servePage(pageDir: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = await readPageFile(pageDir, new URL(url).pathname);
    if (!file) return new Response(null, { status: 404 });
    return new Response(file.bytes, { headers: { 'content-type': file.type } });
  });
  const { defaultSession } = session;
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !url.startsWith(`${ORIGIN}/`) }),
  );
  defaultSession.setPermissionRequestHandler((_, __, allow) => allow(false));
  defaultSession.setPermissionCheckHandler(() => false);
}
