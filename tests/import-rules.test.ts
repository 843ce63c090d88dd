import { ESLint } from 'eslint';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from './support/cli';
import { ROOT } from './support/paths';
import { writeTree } from './support/surveys';

describe('the layers', () => {
  const eslint = new ESLint({ cwd: ROOT });
  async function complaints(filePath: string, text: string) {
    const [{ messages }] = await eslint.lintText(text, { filePath });
    return messages.map(({ ruleId }) => ruleId);
  }

  test.each([
    ['shared/hmm/x.ts', '../timing/pulsar', false],
    ['shared/time/x.ts', '../formats/text', false],
    ['shared/fit/x.ts', '../formats/par', false],
    ['shared/timing/x.ts', '#shared/analysis/plan', false],
    ['shared/solution/x.ts', '../hmm/model', false],
    ['shared/detect/vetoes/x.ts', '../../measure/measure', false],
    ['shared/analysis/x.ts', 'node:fs', false],
    ['shared/figures/x.ts', '../../src-main/files/read', false],
    ['src-renderer/x.ts', 'electron', false],
    ['src-renderer/x.ts', '../src-main/files/read', false],
    ['src-main/x.ts', '../src-renderer/main', false],
    ['shared/detect/x.ts', '../hmm/model', true],
    ['shared/formats/x.ts', './limits', true],
  ])('may %s import %s? %s', async (filePath, module, allowed) => {
    const expected = allowed ? [] : ['no-restricted-imports'];
    expect(await complaints(filePath, `import '${module}';\n`)).toEqual(expected);
  });

  test('hold for types too', async () => {
    const text = "export type { Candidate } from '../detect/candidate';\n";
    expect(await complaints('shared/solution/x.ts', text)).toEqual(['no-restricted-imports']);
  });

  test('take in every folder of shared/', async () => {
    const folders = readdirSync(join(ROOT, 'shared'), { withFileTypes: true }).filter((entry) =>
      entry.isDirectory(),
    );
    expect(folders.length).toBeGreaterThan(10);
    for (const { name } of folders) {
      const found = await complaints(`shared/${name}/x.ts`, "import 'node:fs';\n");
      expect(found, name).toEqual(['no-restricted-imports']);
    }
  });
});

describe('import cycles', () => {
  async function cyclesIn(files: Record<string, string>) {
    const cwd = writeTree(scratchFolder(), files);
    const eslint = new ESLint({ cwd, overrideConfigFile: join(ROOT, 'eslint.config.js') });
    const messages = (await eslint.lintFiles('.')).flatMap((result) => result.messages);
    expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
    return messages
      .filter(({ ruleId }) => ruleId === 'local/no-cycles')
      .map(({ line, message }) => `${line}: ${message.replaceAll('\\', '/')}`);
  }

  test('of types alone are refused, however the import is written', async () => {
    const cycles = await cyclesIn({
      'shared/base/a.ts': "// First.\nimport type { B } from './b';\nexport type A = B[];\n",
      'shared/base/b.ts': "export type { C as B } from '#shared/base/c';\n",
      'shared/base/c.ts': "export type C = { a: import('./a').A };\n",
      'shared/base/outside.ts': "export type { A } from './a';\n",
    });
    expect(cycles).toHaveLength(3);
    expect(cycles).toContain(
      '2: An import cycle: shared/base/a.ts → shared/base/b.ts → shared/base/c.ts → shared/base/a.ts.',
    );
  });

  test('through Svelte components and their modules are refused', async () => {
    const cycles = await cyclesIn({
      'src-renderer/View.svelte':
        '<script lang="ts" generics="T extends Array<string>">\n  import type { State } from \'./state.svelte\';\n</script>\n',
      'src-renderer/state.svelte.ts': "export type { default as State } from './View.svelte';\n",
    });
    expect(cycles).toHaveLength(2);
    expect(cycles).toContainEqual(expect.stringMatching(/^2: .*View.svelte → .*state.svelte.ts/));
  });

  test('in the hosts are refused, but two ways to one file are no cycle', async () => {
    const diamond = {
      'src-main/top.ts': "import './left';\nimport './right';\n",
      'src-main/left.ts': "import './bottom';\n",
      'src-main/right.ts': "import './bottom';\n",
      'src-main/bottom.ts': "// import './top';\nexport {};\n",
    };
    expect(await cyclesIn(diamond)).toEqual([]);
    const closed = { ...diamond, 'src-main/bottom.ts': "await import('./left');\n" };
    expect(await cyclesIn(closed)).toHaveLength(2);
  });
});
