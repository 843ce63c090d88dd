import { build, type BuildOptions, type Plugin } from 'esbuild';

/** PDFKit's build for Node reads tables from files beside it, which a bundle lacks. That for a browser holds them. */
const selfContainedPdfKit: Plugin = {
  name: 'self-contained-pdfkit',
  setup(bundler) {
    const namespace = 'self-contained';
    bundler.onResolve({ filter: /^pdfkit$/ }, ({ path }) => ({ path, namespace }));
    bundler.onLoad({ filter: /./, namespace }, async () => {
      const { outputFiles } = await build({
        stdin: { contents: "export { default } from 'pdfkit';", resolveDir: '.' },
        bundle: true,
        platform: 'browser',
        format: 'esm',
        write: false,
      });
      return { contents: outputFiles[0].text };
    });
  },
};

/** Node 18 is the one inside the oldest Electron that the app runs on. */
export const FOR_NODE = {
  bundle: true,
  platform: 'node',
  target: 'node18',
  mainFields: ['module', 'main'],
  external: ['electron'],
  plugins: [selfContainedPdfKit],
  logLevel: 'warning',
} satisfies BuildOptions;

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
