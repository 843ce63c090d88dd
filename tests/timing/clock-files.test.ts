import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseClockTable } from '#shared/formats/clock';
import { offsetSeconds } from '#shared/time/clock-table';
import { secondsBetween } from '#shared/time/mjd';
import { gatherClocks } from '#shared/project/source';
import { loadPulsar } from '#shared/timing/pulsar';
import { scratchFolder } from '../support/cli';
import { bundledData, loadText } from '../support/pulsars';
import { GPS_CLOCK, PAR, TEMPO_CLOCK, TIM } from '../support/samples';
import { writeTree } from '../support/surveys';

const at = (site: string) => TIM.replaceAll('hob', site);

describe("tempo's clock file", () => {
  const microsecondsAt = (text: string, mjd: number) =>
    1e6 * offsetSeconds(parseClockTable({ name: 'time_a.dat', text }), mjd);

  test.each([
    ['the second reading less the first', ' 50000.00       1.000       4.000 3', 50000, 3],
    ['a blank reading as zero', ' 50000.00       2.000             7    080792', 50000, -2],
    ["Arecibo's Loran delay", ' 45302.81     818.700       2.000 3 f  29-NOV-82', 45302.81, 2.1],
    ['free rows', 'OFFSET 3 50000 2\n50002\t0\t4\t3', 50001, 3],
    ['the nearer of two fixed rows', '50000 0 2 3 f\n50002 0 4 3 f', 50000.9, 2],
    ['the earlier of two runs', '50000 0 2 3\n50050 0 2 3\n50100 0 2 3\n50020 0 9 3', 50030, 2],
  ])('gives %s', (_, text, mjd, us) => expect(microsecondsAt(text, mjd)).toBeCloseTo(us, 6));

  test('does not cover the years up to a last row that only holds a place', () => {
    const text = '50000 0 2 7\n50002 0 4 7\n99999 0 0 7';
    expect(parseClockTable({ name: 'time_pks.dat', text }).mjds).toEqual([50000, 50002]);
  });

  test.each([
    ['50000 0 2 3\n5O001 0 2 3', /line 2: the MJD is "5O001"/],
    ['50000 0 2 3\n59001 0 2 3\n50002 0 2 3', /line 3: MJD 50002 follows MJD 59001/],
    ['50000 0 2 3\n50001 0 2', /line 2: .*cut short/],
    ['50000 0 2 3\n50001 0 2 7', /line 2: .*for one site/],
  ])('is refused as %j', (text, message) => {
    expect(() => microsecondsAt(text, 50000)).toThrow(message);
  });
});

test.each(['570100', '58010', '5701', '57 010'])(
  'a .clk row dated %s for 57010 is refused',
  (mjd) => {
    const text = `57000 1e-6\n${mjd} 2e-6\n57020 3e-6\n57030 4e-6\n`;
    expect(() => parseClockTable({ name: 'a.clk', text }, [57005, 57015])).toThrow(
      /^a.clk, line [23]: MJD \d+ follows MJD \d+; one is mistyped/,
    );
  },
);

test("the root of the IPTA's collection gives FAST its clock", async () => {
  const clockDir = writeTree(scratchFolder(), {
    [join('tempo', 'clock', 'time_fast.dat')]: TEMPO_CLOCK,
    [join('T2runtime', 'clock', 'gps2utc.clk')]: GPS_CLOCK,
  });
  const bare = await loadText(PAR, at('fast'));
  const { toas, warnings } = await loadPulsar(bare.files, await bundledData({ clockDir }));
  expect(secondsBetween(bare.toas[0].bat, toas[0].bat)).toBeCloseTo(501e-6, 7);
  expect(warnings).toEqual([]);
});

test("a clock may go by any of its site's names", async () => {
  const folder = { 'a.clk': '# UTC(MK) UTC\n56000 0\n58000 0\n' };
  expect((await loadText(PAR, at('meerkat'), folder)).warnings).toEqual([]);
});

test.each([
  ['fast', {}, /file time_fast.dat for FAST is missing/],
  ['hob', {}, /file hob2gps.clk for Hobart is missing/],
  ['jbdfb', { 'jbdfb2jb.clk': '# UTC(JBDFB) UTC(JB)\n0 0\n99999 0\n' }, /file jb2gps.clk for/],
  ['hart', {}, /^(?!.*\.clk).*Neither tempo2 nor the IPTA has one.*UTC\(HART\) UTC\(GPS\)/],
  ['mons', {}, /^(?!.*\.clk).*MOST_NS/],
])('a warning for %s names only a file that exists', async (site, folder, warning) => {
  expect((await loadText(PAR, at(site), folder)).warnings).toEqual([
    expect.stringMatching(warning),
  ]);
});

test("simulated ToAs need no clock, and are not moved by Hobart's that was downloaded", async () => {
  const tim = TIM.replace(/^ \w /gm, ' sim ');
  const folder = { 'downloaded/hob2gps.clk': '# UTC(hob) UTC\n56000 0.4\n58000 0.4\n' };
  const { toas, warnings } = await loadText(PAR, tim, folder);
  expect(toas).toEqual((await loadText(PAR, tim)).toas);
  expect(warnings).toEqual([]);
});

test("a project's own clock file is preferred to a download, which serves where it ends", async () => {
  const bare = await loadText(PAR, at('pks'));
  const clock = (lastMjd: number, seconds: number) =>
    `# UTC(PKS) UTC\n56000 ${seconds}\n${lastMjd} ${seconds}\n`;
  const downloadDir = join(scratchFolder(), 'downloaded');
  writeTree(downloadDir, { 'pks2gps.clk': clock(58000, 0.002) });
  const { par, tim } = bare.files;
  const source = { par, tims: [tim], clocks: [{ name: 'pks2gps.clk', text: clock(57050, 0.001) }] };
  const { pulsar } = await gatherClocks(source, await bundledData({ downloadDir }));
  const shiftsMs = pulsar.toas.map(({ bat }, i) => 1e3 * secondsBetween(bare.toas[i].bat, bat));
  expect(shiftsMs.map(Math.round)).toEqual([1, 1, 2]);
});
