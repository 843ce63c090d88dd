import type { BuildOptions } from 'esbuild';

/** Node 18 is the one inside the oldest Electron that the app runs on. */
export const FOR_NODE: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node18',
  mainFields: ['module', 'main'],
  external: ['electron'],
  logLevel: 'warning',
};

/** A sandboxed preload must be CommonJS, and so must the main script of an older Electron. */
export const FOR_APP: BuildOptions = {
  ...FOR_NODE,
  entryPoints: {
    main: 'src-main/app/main.ts',
    preload: 'src-main/app/preload.ts',
    worker: 'src-main/workers/worker.ts',
    helper: 'src-main/workers/helper.ts',
  },
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
};
