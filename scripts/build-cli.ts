// The command line is CommonJS, since Node 20 can keep the bytecode of nothing else.
import { build, transform, type Plugin } from 'esbuild';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { FOR_NODE } from './bundles';

const OUT = 'dist/cli';
const HEADER = `'use strict';
const importMetaUrl = require('node:url').pathToFileURL(__filename).href;`;
const PROGRAM = 'src-main/cli/program.ts';

/**
 * Keeps the program and all that it imports in one chunk, which has one cache of bytecode.
 * esbuild makes a chunk for every set of entries that share code, so each lazy import is made to share it all.
 */
const inOneChunk: Plugin = {
  name: 'in-one-chunk',
  setup(bundler) {
    const namespace = 'lazy';
    bundler.onResolve({ filter: /^[.#]/ }, async ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return null;
      const found = await bundler.resolve(path, { kind: 'import-statement', resolveDir });
      return { errors: found.errors, path: relative('.', found.path), namespace };
    });
    bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: `import './${PROGRAM}'; export * from ${JSON.stringify(`./${path}`)};`,
      resolveDir: '.',
    }));
  },
};

/** esbuild splits only ES modules, so each chunk is converted afterwards. */
async function asCommonJs(chunk: string): Promise<string> {
  const { code } = await transform(chunk, {
    format: 'cjs',
    platform: 'node',
    target: FOR_NODE.target,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl' },
    logLevel: 'warning',
    minifyWhitespace: true,
    lineLimit: 120,
  });
  // Converting drops the comments by which licences.ts knows what is bundled.
  const modules = chunk.match(/^\/\/ \S*node_modules\/.*/gm) ?? [];
  return [HEADER, ...modules, code].join('\n');
}

export async function buildCli(): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: ['src-main/cli/main.ts'],
    plugins: [...FOR_NODE.plugins, inOneChunk],
    format: 'esm',
    splitting: true,
    outdir: OUT,
    write: false,
    metafile: true,
  });
  mkdirSync(OUT, { recursive: true });
  writeFileSync(`${OUT}/package.json`, '{ "type": "commonjs" }\n');
  for (const { path, text } of outputFiles) writeFileSync(path, await asCommonJs(text));

  const [[programChunk]] = Object.entries(metafile.outputs).filter(
    ([, { inputs }]) => PROGRAM in inputs,
  );
  await build({
    ...FOR_NODE,
    entryPoints: {
      glitchscope: 'src-main/cli/glitchscope.ts',
      'network-errors': 'src-main/cli/workbench/network-errors.ts',
    },
    format: 'cjs',
    define: { PROGRAM_CHUNK: JSON.stringify(basename(programChunk)) },
    outdir: OUT,
  });
}
