import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, SHARED } from '../support/paths';
import { onPath } from '../support/windows';
import { describeReleases } from './releases';

/** It runs every command in turn. */
const PATIENCE = { timeout: 900_000 };

describeReleases(onPath('python3') ? null : 'python3 on the PATH', 'what scripts use', (folder) => {
  test('no flag, JSON field, file, heading or export is lost', PATIENCE, async () => {
    const args = [join(SHARED, 'tools/surface'), 'check', join(folder, 'surface.json')];
    const options = { cwd: ROOT, env: { ...process.env, TEMPO2: '' } };
    const { error, said } = await new Promise((resolve) =>
      execFile('python3', args, options, (error, stdout, stderr) =>
        resolve({ error, said: stdout + stderr }),
      ),
    );
    expect(error, said).toBeNull();
  });
});
