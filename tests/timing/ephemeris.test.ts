import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BODY } from '#shared/formats/spk';
import { Ephemeris } from '#shared/timing/ephemeris';
import { scratchFolder } from '../support/cli';
import { describeNeeding, describeWithShared } from '../support/needs';
import { ROOT, SHARED } from '../support/paths';

const BUNDLED = readFileSync(join(ROOT, 'resources/de405.bsp'));
const TABLE = '/usr/share/casacore/data/ephemerides/DE405/table.f0i';

const load = (bytes: Uint8Array) =>
  Ephemeris.load(
    { name: 'x.bsp', read: async (at, length) => bytes.subarray(at, at + length) },
    [40000, 70000],
  );

test("the Earth–Moon barycentre at J2000 is JPL's, and its velocity is its position's slope", async () => {
  const ephemeris = await load(BUNDLED);
  const km = ephemeris.motion(BODY.earthMoon, 0).position.map((seconds) => seconds * 299792.458);
  expect(km).toEqual(
    [-27570176.503, 132358187.915, 57417721.448].map((value) => expect.closeTo(value, 2)),
  );
  const [before, now, after] = [-10, 0, 10].map((seconds) =>
    ephemeris.motion(BODY.earth, 1e5 + seconds),
  );
  expect(now.velocity).toEqual(
    after.position.map((x, i) => expect.closeTo((x - before.position[i]) / 20, 13)),
  );
  expect(ephemeris.name).toBe('DE405');
});

test('a big-endian file gives the same', async () => {
  const swapped = Buffer.from(BUNDLED);
  for (const [from, to] of [
    [8, 16],
    [76, 88],
  ]) {
    swapped.subarray(from, to).swap32();
  }
  swapped.subarray(1024, 1048).swap64();
  for (let at = 1048; at < 2048; at += 40) {
    swapped.subarray(at, at + 16).swap64();
    swapped.subarray(at + 16, at + 40).swap32();
  }
  swapped.subarray(3072).swap64();
  expect((await load(swapped)).motion(BODY.earth, 1e8)).toEqual(
    (await load(BUNDLED)).motion(BODY.earth, 1e8),
  );
});

test.each([500, 2000, 3_000_000])('a file cut at %i bytes is refused', async (length) => {
  await expect(load(BUNDLED.subarray(0, length))).rejects.toThrow(
    'x.bsp: the ephemeris is cut short or damaged',
  );
});

describeWithShared('an SPK file made by other code', () => {
  test('gives the same Earth and Sun as the bundled one', async () => {
    const [ours, theirs] = [
      await load(BUNDLED),
      await load(readFileSync(join(SHARED, 'data/de405.bsp'))),
    ];
    for (let seconds = -9e8; seconds < 1.5e9; seconds += 7.7e7) {
      for (const body of [BODY.earth, BODY.sun, BODY.jupiter]) {
        const expected = theirs.motion(body, seconds).position.map((x) => expect.closeTo(x, 10));
        expect(ours.motion(body, seconds).position).toEqual(expected);
      }
    }
  });
});

describeNeeding(
  existsSync(TABLE) ? null : "Debian's casacore-data-jpl-de405",
  'the bundled ephemeris',
  () => {
    test('is what its script makes', () => {
      const output = join(scratchFolder(), 'de405.bsp');
      execFileSync(
        process.execPath,
        ['--import', 'tsx', 'scripts/make-ephemeris.ts', TABLE, output],
        { cwd: ROOT },
      );
      expect(readFileSync(output).equals(BUNDLED)).toBe(true);
    });
  },
);
