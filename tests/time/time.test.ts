import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as dd from '#shared/base/double-double';
import { taiMinusUtcSeconds } from '#shared/time/leap-seconds';
import { addSeconds, calendarDate, formatMjd, secondsBetween } from '#shared/time/mjd';
import { spinTurns } from '#shared/timing/spin';
import { parseMjd } from '../support/pulsars';

const OPTIONS = { seed: 1967, numRuns: 500 };
const digits = (count: number) =>
  fc.bigInt({ min: 0n, max: 10n ** BigInt(count) - 1n }).map((n) => String(n).padStart(count, '0'));
const mjdText = fc
  .tuple(fc.integer({ min: 40000, max: 70000 }), digits(15))
  .map((parts) => parts.join('.'));
const asInteger = (decimal: string) => BigInt(decimal.replace('.', ''));

describe('two-part dates', () => {
  test('keep fifteen decimals through reading and writing', () =>
    fc.assert(
      fc.property(mjdText, (text) => formatMjd(parseMjd(text), 15) === text),
      OPTIONS,
    ));

  test('come back to within 30 ps after moving by up to thirty years', () =>
    fc.assert(
      fc.property(mjdText, fc.double({ min: -1e9, max: 1e9, noNaN: true }), (text, seconds) => {
        const there = addSeconds(parseMjd(text), seconds);
        expect(there.seconds).toBeGreaterThanOrEqual(0);
        expect(there.seconds).toBeLessThan(86400);
        expect(Math.abs(secondsBetween(parseMjd(text), addSeconds(there, -seconds)))).toBeLessThan(
          3e-11,
        );
      }),
      OPTIONS,
    ));

  test('carry into the next day when written', () => {
    expect(formatMjd({ day: 50000, seconds: 86399.9999999 }, 6)).toBe('50001.000000');
    expect(calendarDate(58600.29)).toBe('2019-04-27');
  });
});

describe('phase', () => {
  test('a decimal keeps 25 digits', () =>
    fc.assert(
      fc.property(fc.integer({ min: -999, max: 999 }), digits(22), (whole, decimals) => {
        const text = `${whole}.${decimals}`;
        expect(dd.toDecimal(dd.fromDecimal(text), 22)).toBe(text);
      }),
      OPTIONS,
    ));

  test("a millisecond pulsar's turns match exact arithmetic to 1e-7 over decades", () =>
    fc.assert(
      fc.property(digits(18), mjdText, (decimals, date) => {
        const f0 = `641.${decimals}`;
        const spin = {
          epoch: parseMjd('55000'),
          series: [dd.fromDecimal(f0), dd.fromDecimal('-4e-14')],
        };
        // Seconds are scaled by 1e15, and turns by 1e44.
        const t = (asInteger(date) - 55000n * 10n ** 15n) * 86400n;
        const exact = asInteger(f0) * t * 10n ** 11n - 2n * t * t;
        const ours = asInteger(dd.toDecimal(spinTurns(spin, parseMjd(date)), 12)) * 10n ** 32n;
        expect(Math.abs(Number(ours - exact)) / 1e44).toBeLessThan(1e-7);
      }),
      OPTIONS,
    ));
});

test.each([
  [39886.5, 6.284386],
  [41316.99999, 9.892242],
  [41317, 10],
  [57753.9999, 36],
  [57754, 37],
  [61000, 37],
])('TAI − UTC on MJD %d is %d s', (mjd, seconds) => {
  expect(taiMinusUtcSeconds(mjd)).toBeCloseTo(seconds, 6);
});
