import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';

/** What each folder of shared/ may import. docs/architecture.md gives the reasons. */
const LAYERS = {
  base: [],
  time: ['base'],
  hmm: ['base'],
  formats: ['base', 'time'],
  timing: ['base', 'time', 'formats'],
  analysis: ['base', 'time', 'formats', 'timing', 'hmm'],
  figures: ['base', 'time', 'formats', 'timing', 'hmm', 'analysis'],
  project: ['base', 'time', 'formats', 'timing', 'hmm', 'analysis'],
  report: ['base', 'time', 'formats', 'timing', 'hmm', 'analysis', 'figures', 'project'],
  survey: ['base', 'time', 'formats', 'timing', 'analysis', 'figures', 'project', 'report'],
  protocol: [
    'base',
    'time',
    'formats',
    'timing',
    'hmm',
    'analysis',
    'project',
    'figures',
    'report',
    'survey',
  ],
};

const noNode = {
  regex: `^(node:.*|electron.*|${builtinModules.join('|')})$`,
  message: 'Node and Electron belong in src-main.',
};
const noFolders = (names, message) => ({ regex: `(^|/)(${names.join('|')})(/|$)`, message });
const restrict = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const barred = Object.keys(LAYERS).filter((name) => name !== layer && !allowed.includes(name));
  return restrict(
    [`shared/${layer}/**`],
    noNode,
    noFolders(['src-main', 'src-renderer', 'svelte'], 'The engine knows nothing of its hosts.'),
    noFolders(barred, `shared/${layer} may import only: ${allowed.join(', ') || 'itself'}.`),
  );
});

export default defineConfig(
  { ignores: ['dist', 'release'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  { files: ['src-renderer/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts', '**/*.svelte'],
    ignores: ['tests/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { rules: { eqeqeq: 'error', curly: ['error', 'multi-line'], 'no-duplicate-imports': 'error' } },
  {
    files: ['shared/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer'] },
  },
  layerRules,
  restrict(['src-renderer/**'], noNode, noFolders(['src-main'], 'Go through the Host.')),
  restrict(['src-main/**'], noFolders(['src-renderer'], 'Go through shared/protocol.')),
);
