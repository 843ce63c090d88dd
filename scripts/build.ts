// Builds everything into dist/: the kernels, the figures' font, the command line, the library, the workers, the app and the page.
import { build } from 'esbuild';
import { rmSync } from 'node:fs';
import { build as buildPage } from 'vite';
import { buildCli } from './build-cli';
import { buildFont } from './build-font';
import { buildKernels } from './build-kernels';
import { FOR_APP, FOR_NODE } from './bundles';
import { writeDeclarations } from './declarations';
import { writeLicences } from './licences';

const LIBRARY = 'src-main/library/index.ts';

rmSync('dist', { recursive: true, force: true });
await Promise.all([buildKernels(), buildFont()]);
await Promise.all([
  buildCli(),
  build({
    ...FOR_NODE,
    entryPoints: [LIBRARY],
    format: 'esm',
    splitting: true,
    // Some dependencies are CommonJS, and call require for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    outdir: 'dist/library',
  }),
  build({ ...FOR_APP, outdir: 'dist' }),
  buildPage({ configFile: 'vite.config.ts', logLevel: 'warn' }),
]);
writeDeclarations(LIBRARY, 'dist/library');
writeLicences();
