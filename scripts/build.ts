// Builds everything into dist/: the kernel, the command line, the library, the workers, the app and the page.
import { build, type BuildOptions } from 'esbuild';
import { rmSync } from 'node:fs';
import { build as buildPage } from 'vite';
import { buildKernel } from './build-kernel';
import { writeDeclarations } from './declarations';
import { writeLicences } from './licences';

/** Node 18 is the one inside the oldest Electron that the app runs on. */
const FOR_NODE: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node18',
  mainFields: ['module', 'main'],
  external: ['electron'],
  logLevel: 'warning',
};

const AS_MODULES: BuildOptions = {
  ...FOR_NODE,
  format: 'esm',
  splitting: true,
  // Some dependencies are CommonJS, and call require for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

const LIBRARY = 'src-main/library/index.ts';

rmSync('dist', { recursive: true, force: true });
await buildKernel();
await Promise.all([
  build({ ...AS_MODULES, entryPoints: ['src-main/cli/glitchscope.ts'], outdir: 'dist/cli' }),
  build({ ...AS_MODULES, entryPoints: [LIBRARY], outdir: 'dist/library' }),
  // A sandboxed preload must be CommonJS, and so must the main script of an older Electron.
  build({
    ...FOR_NODE,
    entryPoints: {
      main: 'src-main/app/main.ts',
      preload: 'src-main/app/preload.ts',
      worker: 'src-main/workers/worker.ts',
      helper: 'src-main/workers/helper.ts',
    },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
  }),
  buildPage({ configFile: 'vite.config.ts', logLevel: 'warn' }),
]);
writeDeclarations(LIBRARY, 'dist/library');
writeLicences();
