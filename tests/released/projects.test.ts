import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseProject, projectText } from '#shared/project/file';
import { inputHash } from '#shared/project/hash';
import { glitchscopeJson } from '../support/cli';
import { describeReleases } from './releases';

/** The paths of the stored values that are gone or changed. A later format may add fields. */
function lost(stored, opened, path = ''): string[] {
  if (typeof stored !== 'object' || stored === null) return stored === opened ? [] : [path];
  if (typeof opened !== 'object' || opened === null) return [path];
  if (Array.isArray(stored) && stored.length !== opened.length) return [path];
  return Object.keys(stored).flatMap((key) => lost(stored[key], opened[key], `${path}.${key}`));
}

/** How many of the ToAs that `toas` lists are masked, worked out apart from the product's code. */
function maskedCount({ masks, maskRules }, toas) {
  const isAt = (toa, { siteMjd, freqMhz }) =>
    Math.abs(siteMjd - Number(toa.mjd)) < 1e-8 && Math.abs(freqMhz - toa.freqMhz) < 1e-3;
  const isWithin = (toa, { quantity, from = -Infinity, to = Infinity }) => {
    const value = Number(toa[quantity === 'mjd' ? 'bat' : quantity]);
    return value >= from && value <= to;
  };
  return toas.filter(
    (toa) => masks.some((mask) => isAt(toa, mask)) || maskRules.some((rule) => isWithin(toa, rule)),
  ).length;
}

describeReleases(null, 'saved projects', (folder) => {
  const names = readdirSync(folder).filter((name) => name.endsWith('.glitchscope'));

  test('there are some', () => expect(names).not.toEqual([]));

  describe.each(names)('%s', (name) => {
    const path = join(folder, name);
    const text = readFileSync(path, 'utf8');
    const stored = JSON.parse(text);
    delete stored.version;

    test('opens whole, and is still whole after a save', () => {
      const opened = parseProject({ name, text });
      expect(lost(stored, opened)).toEqual([]);
      expect(lost(stored, parseProject({ name, text: projectText(opened) }))).toEqual([]);
    });

    if (stored.summary) {
      test('has a summary that does not seem stale', () => {
        expect(inputHash(parseProject({ name, text }))).toBe(stored.summary.inputHash);
      });
    }

    test('is searched with its reviews and its masks', () => {
      const { candidates, reasons } = glitchscopeJson(['search', path]);
      for (const { before, after, verdict = null, tags = [], notes = '' } of stored.reviews) {
        const there = candidates
          .filter((one) => one.before <= after && one.after >= before)
          .map((one) => [one.verdict ?? null, one.tags ?? [], one.notes ?? '']);
        expect(there, `the review at MJD ${before}`).toContainEqual([verdict, tags, notes]);
      }
      const [, digits = '0'] = /masks ([\d,]+) ToA/.exec(reasons.join('\n')) ?? [];
      const reported = Number(digits.replaceAll(',', ''));
      const counted = maskedCount(stored, glitchscopeJson(['toas', path]).toas);
      // A rule on a flag or a site may mask more than is counted here.
      if (stored.maskRules.every((rule) => rule.quantity)) expect(reported).toBe(counted);
      else expect(reported).toBeGreaterThanOrEqual(Math.max(counted, 1));
    });
  });
});
