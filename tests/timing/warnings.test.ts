import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KINDS, typedWarnings, warningOf, withRemedy } from '#shared/base/warning';
import { ROOT } from '../support/paths';
import { loadText } from '../support/pulsars';

const PAR = 'PSRJ J1\nRAJ 08:35:20\nDECJ -45:10:34\nF0 11\nPEPOCH 57000\nUNITS TCB\nEPHEM DE430\n';

async function severitiesAt(errorUs: number) {
  const rows = [57000, 57001, 57002].map((mjd) => ` a 1400 ${mjd}.1 ${errorUs} pks\n`);
  const { warnings } = await loadText(PAR, `FORMAT 1\n${rows.join('')}`);
  return typedWarnings(warnings).map(({ code, severity }) => `${code} ${severity}`);
}

test("another ephemeris is a note or not by the ToAs' errors, and a missing clock is always serious", async () => {
  expect(await severitiesAt(100)).toEqual(['missing-clock serious', 'ephemeris note']);
  expect(await severitiesAt(1)).toEqual(['missing-clock serious', 'ephemeris caution']);
});

test('a remedy is added only to a text that lacks one, and an unknown warning is never quiet', () => {
  const lost = 'Phase connection is lost from MJD 1 to 2.';
  expect(withRemedy(warningOf(lost))).toBe(`${lost} Add ToAs from that span.`);
  const edge = "The posterior touches the grid's upper edge. Widen that range.";
  expect(withRemedy(warningOf(edge))).toBe(edge);
  expect(warningOf('New.')).toEqual({
    code: 'other',
    severity: 'caution',
    text: 'New.',
    remedy: null,
  });
});

test("each kind's words are still those of just one of the engine's files", () => {
  const shared = join(ROOT, 'shared');
  const sources = readdirSync(shared, { recursive: true, encoding: 'utf8' })
    .filter((path) => /^(timing|detect|analysis|project)\b.*\.ts$/.test(path))
    .map((path) => readFileSync(join(shared, path), 'utf8'));
  for (const [words] of Object.values(KINDS)) {
    expect(sources.filter((source) => source.includes(words)).length, words).toBe(1);
  }
});
