// The workbench with hot reload. Vite swaps a changed component or style into the running page, and
// a change to the engine or the main process starts the app again.
import { context, type Plugin } from 'esbuild';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { resolve } from 'node:path';
import { createServer } from 'vite';
import { ELECTRON_FLAGS, findDesktop } from '../src-main/cli/workbench/desktop';
import { buildFont } from './build-font';
import { buildKernels, KERNELS } from './build-kernels';
import { FOR_APP } from './bundles';

/** Apart from dist/, so that an app that trusts a server is never tested or packaged. */
const OUT_DIR = '.dev';

/** Takes the place of src-main/app/page.ts. */
const pageFrom = (url: string): Plugin => ({
  name: 'page-from-vite',
  setup: (build) =>
    build.onLoad({ filter: /src-main[\\/]app[\\/]page\.ts$/ }, () => ({
      contents: `export const PAGE_URL = ${JSON.stringify(url)}, registerPageScheme = () => {}, servePage = () => {};`,
    })),
});

function restarting(binary: string): Plugin {
  const env = {
    GLITCHSCOPE_USER_DATA: resolve(OUT_DIR, 'user-data'),
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
  };
  const args = [...ELECTRON_FLAGS, ...process.argv.slice(2), resolve(OUT_DIR, 'main.cjs')];
  let app: ChildProcess | undefined;
  // Killed outright, since it would stay to ask about unsaved work. That work is offered back.
  const stop = (): unknown => app?.removeAllListeners('exit').kill('SIGKILL');
  process.on('exit', stop);
  return {
    name: 'restart',
    setup: (build) =>
      build.onEnd(async ({ errors }) => {
        if (errors.length > 0) return;
        if (app && stop()) await once(app, 'exit');
        app = spawn(binary, args, { env, stdio: 'inherit' });
        app.on('exit', (code) => process.exit(code ?? 1));
      }),
  };
}

await Promise.all([buildKernels(), buildFont()]);
for (const folder of Object.keys(KERNELS)) {
  watch(folder, () => void buildKernels().catch(console.error));
}
const server = await createServer({ configFile: 'vite.config.ts', server: { host: '127.0.0.1' } });
const [url] = (await server.listen()).resolvedUrls?.local ?? [];
console.log(`The workbench is at ${url}`);

const found = findDesktop();
if ('obstacle' in found) {
  console.log(`The desktop window cannot open: ${found.obstacle}`);
} else {
  const plugins = [pageFrom(url), restarting(found.binary)];
  await (await context({ ...FOR_APP, outdir: OUT_DIR, plugins })).watch();
}
