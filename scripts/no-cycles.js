// An ESLint rule against import cycles. Those in the usual plugins pass over `import type`, and
// compiling a Svelte file erases it, so this one reads the sources as they are written.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

const SCRIPT = /(?<=<script\b(?:[^>"]|"[^"]*")*>)[^]*?(?=<\/script>)/g;
/** So './state.svelte' may be a component, or the module state.svelte.ts. */
const ENDINGS = ['.ts', '', '/index.ts'];

const statOf = (path) => {
  try {
    return statSync(path);
  } catch {
    return null;
  }
};

function resolved(specifier, from, root) {
  if (!/^(\.|#shared\/)/.test(specifier)) return undefined;
  const stem = specifier.startsWith('#')
    ? join(root, specifier.slice(1))
    : join(dirname(from), specifier);
  return ENDINGS.map((ending) => stem + ending).find(
    (path) => /\.(ts|svelte)$/.test(path) && statOf(path)?.isFile(),
  );
}

/** The project's files that a text imports in any way, each with where it does so. */
function importsIn(text, file, root) {
  const scripts = file.endsWith('.svelte') ? [...text.matchAll(SCRIPT)] : [{ 0: text, index: 0 }];
  return scripts.flatMap(({ 0: code, index }) =>
    ts.preProcessFile(code).importedFiles.flatMap(({ fileName, pos }) => {
      const path = resolved(fileName, file, root);
      return path ? [{ path, offset: index + pos }] : [];
    }),
  );
}

/** An editor keeps ESLint running, so what is known of a file lasts only until it changes. */
const known = new Map();

function importsOf(file, root) {
  const changed = statOf(file)?.mtimeMs;
  if (changed === undefined) return [];
  if (known.get(file)?.changed !== changed) {
    known.set(file, { changed, imports: importsIn(readFileSync(file, 'utf8'), file, root) });
  }
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another. It passes by those that are `seen`. */
function chain(from, to, root, seen) {
  const chains = [[from]];
  for (const files of chains) {
    const last = files.at(-1);
    if (last === to) return files;
    if (seen.has(last)) continue;
    seen.add(last);
    chains.push(...importsOf(last, root).map(({ path }) => [...files, path]));
  }
  return null;
}

export const noCycles = {
  meta: { type: 'problem', schema: [], messages: { cycle: 'An import cycle: {{files}}.' } },
  create: ({ cwd, filename, sourceCode, report }) => ({
    Program() {
      const seen = new Set();
      for (const { path, offset } of importsIn(sourceCode.text, filename, cwd)) {
        const back = chain(path, filename, cwd, seen);
        if (!back) continue;
        const files = [filename, ...back].map((file) => relative(cwd, file)).join(' → ');
        report({ loc: sourceCode.getLocFromIndex(offset), messageId: 'cycle', data: { files } });
        seen.clear();
      }
    },
  }),
};
