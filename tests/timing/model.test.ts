import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { secondsBetween } from '#shared/time/mjd';
import { eccentricAnomaly } from '#shared/timing/orbit-delay';
import { Sites } from '#shared/timing/sites';
import { loadText } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';

/** How much later each ToA reaches the barycentre under the second pair of files. */
async function shifts(first: Parameters<typeof loadText>, second: Parameters<typeof loadText>) {
  const [a, b] = [await loadText(...first), await loadText(...second)];
  return a.toas.map((toa, i) => secondsBetween(toa.pulsarTime, b.toas[i].pulsarTime));
}
const near = (values: number[], digits: number) =>
  values.map((value) => expect.closeTo(value, digits));
const at = (site: string) => TIM.replaceAll('hob', site);

describe('terms that the sets with tempo2 tables lack', () => {
  test('FD terms are a polynomial in ln(f / 1 GHz)', async () => {
    const expected = [1.4, 0.7, 1.4].map(
      (ghz) => -(1e-4 * Math.log(ghz) + 2e-4 * Math.log(ghz) ** 3),
    );
    expect(await shifts([PAR, TIM], [`${PAR}FD1 1e-4\nFD3 2e-4`, TIM])).toEqual(near(expected, 7));
  });

  test.each([
    ['', 0.5],
    ['DM_SERIES POLY', 1],
  ])('DM2 with "%s" is multiplied by %d', async (line, factor) => {
    const [, , last] = await shifts([PAR, TIM], [`${PAR}DM2 1\n${line}`, TIM]);
    expect(-last / ((factor * (100.3235 / 365.25) ** 2) / 2.41e-4 / 1400 ** 2)).toBeCloseTo(1, 3);
  });

  test.each([
    ['-be x', [1, 0, 1]],
    ['MJD 57005 57050', [0, 1, 0]],
    ['FREQ 1000 2000', [1, 0, 1]],
    ['TEL 4', [1, 1, 1]],
    ['TEL pks', [0, 0, 0]],
    ['NAME c', [0, 0, 1]],
  ])('JUMP %s', async (selector, chosen) => {
    const { toas } = await loadText(`${PAR}JUMP ${selector} 0.25 1`, TIM);
    expect(toas.map((toa) => toa.jumpSeconds)).toEqual(chosen.map((is) => is * 0.25));
  });

  test('TNEF comes before TNEQ, and both after T2EQUAD and T2EFAC', async () => {
    const lines = 'TNEQ -be x -5\nTNEF -be x 2\nT2EFAC -be x 3\nT2EQUAD -be x 24';
    const { toas } = await loadText(PAR + lines, TIM);
    expect(toas.slice(0, 2).map((toa) => toa.errorUs)).toEqual(
      near([Math.hypot(26 * 3 * 2, 10), 20], 9),
    );
  });

  test('P0 and P1 stand for F0 and F1', async () => {
    const { model } = await loadText(PAR.replace(/F0.*\nF1.*/, 'P0 0.5\nP1 2e-15'), TIM);
    expect(model.spin.series.map(([value]) => value)).toEqual([2, -8e-15]);
  });

  const ORBIT = 'PB 0.322997448918\nA1 2.341776\nT0 57000\nOM 292.5445\nECC 0.617134\nM2 1.390\n';
  test("DDGR gives the Hulse–Taylor pulsar's measured terms from its masses", async () => {
    // Weisberg & Huang 2016, ApJ 829, 55.
    const measured = `${PAR}BINARY DD\n${ORBIT}OMDOT 4.226585\nGAMMA 0.004307\nPBDOT -2.40263e-12\nSINI 0.733`;
    const differences = await shifts(
      [measured, TIM],
      [`${PAR}BINARY DDGR\n${ORBIT}MTOT 2.828378`, TIM],
    );
    expect(Math.max(...differences.map(Math.abs))).toBeLessThan(2e-5);
  });

  test('DDS with SHAPMAX is DD with that SINI, and FB0 is 1 / PB', async () => {
    const dds = `${PAR}BINARY DDS\n${ORBIT.replace(/PB.*/, `FB0 ${1 / 0.322997448918 / 86400}`)}SHAPMAX ${-Math.log(0.01)}`;
    expect(await shifts([`${PAR}BINARY DD\n${ORBIT}SINI 0.99`, TIM], [dds, TIM])).toEqual(
      near([0, 0, 0], 9),
    );
  });

  test("Kepler's equation is solved at any eccentricity", () =>
    fc.assert(
      fc.property(
        fc.double({ min: -Math.PI, max: Math.PI, noNaN: true }),
        fc.double({ min: 0, max: 0.9999, noNaN: true }),
        (mean, e) => {
          const u = eccentricAnomaly(mean, e);
          expect(u - e * Math.sin(u)).toBeCloseTo(mean, 11);
        },
      ),
      { seed: 1609, numRuns: 2000 },
    ));
});

describe('warnings', () => {
  const warningsFor = async (lines: string) => (await loadText(PAR + lines, at('coe'))).warnings;

  test.each([
    'H3 1e-7',
    'IFUNC1 0 0.001',
    'DMMODEL DM',
    'PMRV 30',
    'GLF0_2 1e-6',
    'A1 2.5',
    'SWM 1',
  ])('%s is named as not modelled', async (line) => {
    expect(await warningsFor(line)).toEqual([
      expect.stringContaining(`a.par, line 9: ${line.split(' ')[0]} is not modelled`),
    ]);
  });

  test('there are none for lines that move no ToA', async () => {
    expect(
      await warningsFor('TNRedAmp -12\nTZRMJD 57000\nNTOA 3\nSWM 0\nC H3 1\n# H3 1\nEPHEM DE405'),
    ).toEqual([]);
  });

  test.each([
    ['EPHEM DE440', /line 9: EPHEM asks for DE440, but DE405 is used/],
    ['CLK TT(BIPM2019)', /tai2tt_bipm2019\.clk, which is missing/],
    ['DM 51', /line 9: DM is given more than once/],
    [
      'BINARY ELL1H\nPB 1\nA1 1\nTASC 57000',
      /line 9: BINARY ELL1H is not modelled in full; ELL1 is used/,
    ],
  ])('%s', async (line, warning) => {
    expect(await warningsFor(line)).toEqual([expect.stringMatching(warning)]);
  });
});

describe('sites and clocks', () => {
  const GPS = { 'gps2utc.clk': '# UTC(GPS) UTC\n50000 0\n60000 0\n' };

  test.each([
    // Latitude and longitude in degrees, as a map gives them.
    ['pks 7 PARKES', -33.0, 148.3],
    ['hob 4', -42.8, 147.4],
    ['mo MOST', -35.4, 149.4],
    ['jb 8 JODRELL', 53.2, -2.3],
    ['gbt 1 gb', 38.4, -79.8],
    ['ao 3 arecibo', 18.3, -66.8],
    ['ncy f nancay', 47.4, 2.2],
    ['eff g', 50.5, 6.9],
    ['wsrt i', 52.9, 6.6],
    ['meerkat m mk', -30.7, 21.4],
    ['fast k', 25.7, 106.9],
    ['chime y', 49.3, -119.6],
    ['gmrt r', 19.1, 74.1],
    ['vla 6 c', 34.1, -107.6],
    ['lofar t', 52.9, 6.9],
    ['NS nanshan', 43.5, 87.2],
    ['hart hartrao', -25.9, 27.7],
    ['mons MOST_NS', -35.4, 149.4],
    ['iar1 iar2', -34.9, -58.1],
    ['ort ooty', 11.4, 76.7],
    ['mwa u', -26.7, 116.7],
    ['atca narrabri', -30.3, 149.6],
    ['tid43 dss_43', -35.4, 149.0],
    ['shao s', 31.1, 121.1],
    ['lwa1 x', 34.1, -107.6],
    ['pv v', 37.1, -3.4],
    ['lap lapalma', 28.8, -17.9],
    ['IE613 IElfrlba', 53.1, -7.9],
  ])('%s', (names, latitude, longitude) => {
    for (const name of names.split(' ')) {
      const [x, y, z] = new Sites().require(name).itrfMetres;
      const degrees = [Math.atan2(z, 0.9933 * Math.hypot(x, y)), Math.atan2(y, x)].map(
        (angle) => (angle * 180) / Math.PI,
      );
      expect(Math.hypot(degrees[0] - latitude, degrees[1] - longitude)).toBeLessThan(0.1);
    }
  });

  test('a geocentric ToA is as the mean of two at opposite sites, and needs no clock', async () => {
    const sites = { 'observatories.dat': '6378138 0 0 EAST e1\n-6378138 0 0 WEST w1' };
    const [east, west] = [
      await shifts([PAR, at('coe')], [PAR, at('e1'), sites]),
      await shifts([PAR, at('coe')], [PAR, at('w1'), sites]),
    ];
    expect(Math.max(...east.map(Math.abs))).toBeGreaterThan(1e-3);
    expect(east.map((seconds, i) => seconds + west[i])).toEqual(near([0, 0, 0], 6));
    expect((await loadText(PAR, at('coe'))).warnings).toEqual([]);
  });

  test("a user's site has its own position, aliases and clock", async () => {
    const folder = {
      ...GPS,
      'observatories.dat': '# mine\n-3950077.96 2522377.31 -4311667.52 BACKYARD yard',
      aliases: 'yard garden',
      'yard2gps.clk': '# UTC(yard) UTC(GPS)\n56000 0.001\n58000 0.001\n',
    };
    expect(await shifts([PAR, TIM], [PAR, at('Garden'), folder])).toEqual(
      near([1e-3, 1e-3, 1e-3], 6),
    );
    expect((await loadText(PAR, at('yard'), folder)).warnings).toEqual([]);
  });

  test('a chain runs through several files, forwards or backwards', async () => {
    const folder = {
      ...GPS,
      'jbdfb2jb.clk': '# UTC(JBDFB) UTC(JB)\n56000 0.003\n58000 0.003\n',
      'reversed.clk': '# UTC(GPS) UTC(JB)\n56000 0.001\n58000 0.001\n',
    };
    expect(await shifts([PAR, at('jbdfb')], [PAR, at('jbdfb'), folder])).toEqual(
      near([2e-3, 2e-3, 2e-3], 6),
    );
  });

  test('a missing clock file is named, with where to get it', async () => {
    const { warnings } = await loadText(PAR, at('mo'), GPS);
    expect(warnings).toEqual([
      expect.stringMatching(
        /mo2gps\.clk for Molonglo is missing from clocks.*pulsar-clock-corrections/,
      ),
    ]);
  });

  test('a clock file that ends too soon says which ToAs it misses', async () => {
    const { warnings } = await loadText(PAR, at('mo'), {
      ...GPS,
      'mo2gps.clk': '# UTC(mo) UTC(GPS)\n56000 1\n57050 1\n',
    });
    expect(warnings).toEqual([
      expect.stringMatching(/mo2gps\.clk does not cover .*1 ToA, MJD 57100 to 57101/),
    ]);
  });

  test("a folder's newer leap second is obeyed", async () => {
    const late = 'FORMAT 1\n a 1400 62000.5 1 hob';
    const folder = { 'utc2tai.clk': '# UTC TAI\n57754 37\n61999.999999 37\n62000 38\n99999 38\n' };
    expect(await shifts([PAR, late], [PAR, late, folder])).toEqual(near([1], 3));
  });
});
