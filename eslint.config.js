import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';
import { noCycles } from './scripts/no-cycles.js';

/** The folders of shared/. Each may import only those before it. docs/architecture.md says why. */
const LAYERS = [
  'base',
  'hmm',
  'time',
  'fit',
  'formats',
  'timing',
  'simulate',
  'dm',
  'solution',
  'connect',
  'detect',
  'measure',
  'limits',
  'analysis',
  'figures',
  'project',
  'report',
  'survey',
  'protocol',
];

/** The timing solution stands without the HMM, which only proposes edits to it. */
const WITHOUT_HMM = LAYERS.slice(LAYERS.indexOf('hmm') + 1, LAYERS.indexOf('connect'));

const noNode = {
  regex: `^(node:.*|electron.*|${builtinModules.join('|')})$`,
  message: 'Node and Electron belong in src-main.',
};
const noFolders = (names, message) => ({ regex: `(^|/)(${names.join('|')})(/|$)`, message });
const restrict = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = LAYERS.map((layer, place) => {
  const allowed = LAYERS.slice(0, place).filter(
    (name) => name !== 'hmm' || !WITHOUT_HMM.includes(layer),
  );
  const barred = LAYERS.filter((name) => name !== layer && !allowed.includes(name));
  return restrict(
    [`shared/${layer}/**`],
    noNode,
    noFolders(['src-main', 'src-renderer', 'svelte'], 'The engine knows nothing of its hosts.'),
    {
      // Only another folder counts: a file such as solution/fit.ts may share a layer's name.
      regex: `^((\\.\\./)+|#shared/)(${barred.join('|')})/`,
      message: `shared/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  );
});

export default defineConfig(
  { ignores: ['dist', '.dev', 'release'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  { files: ['src-renderer/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.{js,cjs}'], languageOptions: { globals: globals.node } },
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
  {
    files: ['{shared,src-main,src-renderer}/**/*.{ts,svelte}'],
    plugins: { local: { rules: { 'no-cycles': noCycles } } },
    rules: { 'local/no-cycles': 'error' },
  },
  restrict(['src-renderer/**'], noNode, noFolders(['src-main'], 'Go through the Host.')),
  restrict(['src-main/**'], noFolders(['src-renderer'], 'Go through shared/protocol.')),
);
