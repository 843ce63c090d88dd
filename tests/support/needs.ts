import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { SHARED } from './paths';

export const onWindows = process.platform === 'win32';

/** A CI that cannot have something says so here, as in "../shared,Weston". */
const mayLack = (missing: string) =>
  process.env.TESTS_MAY_LACK?.split(',').some((name) => name && missing.includes(name));

/** A suite that needs something outside the project: it skips loudly without it, or fails in CI. */
export function describeNeeding(missing: string | null, name: string, suite: () => void) {
  if (!missing) return describe(name, suite);
  describe(name, () => {
    test(`needs ${missing}`, ({ skip }) => {
      if (process.env.CI && !mayLack(missing)) throw new Error(`CI must have ${missing}`);
      process.stderr.write(`\n*** SKIPPED "${name}": it needs ${missing} ***\n`);
      skip();
    });
  });
}

export const missingShared = existsSync(join(SHARED, 'cases')) ? null : 'the folder ../shared';

/** Signals, named pipes, sh and file names of any characters. */
export const missingPosix = onWindows ? 'a POSIX system' : null;

export const describeWithShared = (name: string, suite: () => void) =>
  describeNeeding(missingShared, name, suite);
