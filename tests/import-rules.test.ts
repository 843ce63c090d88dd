import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { ROOT } from './support/paths';

const eslint = new ESLint({ cwd: ROOT });

test.each([
  ['shared/hmm/x.ts', '../timing/pulsar', false],
  ['shared/time/x.ts', '../formats/text', false],
  ['shared/timing/x.ts', '#shared/analysis/plan', false],
  ['shared/analysis/x.ts', 'node:fs', false],
  ['shared/figures/x.ts', '../../src-main/files/read', false],
  ['src-renderer/x.ts', 'electron', false],
  ['src-renderer/x.ts', '../src-main/files/read', false],
  ['src-main/x.ts', '../src-renderer/main', false],
  ['shared/analysis/x.ts', '../hmm/model', true],
])('may %s import %s? %s', async (filePath, module, allowed) => {
  const [{ messages }] = await eslint.lintText(`import '${module}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['no-restricted-imports']);
});
