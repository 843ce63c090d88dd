import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';
import { describeNeeding, missingShared } from '../support/needs';
import { SHARED } from '../support/paths';

const RELEASED = join(SHARED, 'released');

const releases = existsSync(RELEASED)
  ? readdirSync(RELEASED, { withFileTypes: true }).filter((entry) => entry.isDirectory())
  : [];

/** A suite for each release's folder. `missing` is whatever else it lacks. */
export function describeReleases(
  missing: string | null,
  name: string,
  suite: (folder: string) => void,
) {
  const missingReleases = releases.length > 0 ? null : 'a release in ../shared/released';
  describeNeeding(missingShared ?? missingReleases ?? missing, name, () => {
    for (const release of releases) {
      describe(release.name, () => suite(join(RELEASED, release.name)));
    }
  });
}
