// Builds everything into dist/: the kernel, the figures' font, the command line, the library, the workers, the app and the page.
import { build, type BuildOptions } from 'esbuild';
import { rmSync } from 'node:fs';
import { build as buildPage } from 'vite';
import { buildFont } from './build-font';
import { buildKernel } from './build-kernel';
import { FOR_APP, FOR_NODE } from './bundles';
import { writeDeclarations } from './declarations';
import { writeLicences } from './licences';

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
await Promise.all([buildKernel(), buildFont()]);
await Promise.all([
  build({
    ...AS_MODULES,
    entryPoints: {
      glitchscope: 'src-main/cli/glitchscope.ts',
      'network-errors': 'src-main/cli/workbench/network-errors.ts',
    },
    outdir: 'dist/cli',
  }),
  build({ ...AS_MODULES, entryPoints: [LIBRARY], outdir: 'dist/library' }),
  build({ ...FOR_APP, outdir: 'dist' }),
  buildPage({ configFile: 'vite.config.ts', logLevel: 'warn' }),
]);
writeDeclarations(LIBRARY, 'dist/library');
writeLicences();
