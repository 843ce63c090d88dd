// Numbers said to be tempo2's are from its release 2025.02.1, on the same text with DE405.
import { describe, expect, test } from 'vitest';
import { withChanges } from '#shared/formats/par-values';
import { secondsBetween } from '#shared/time/mjd';
import { Retiming } from '#shared/timing/retime';
import { Sites } from '#shared/timing/sites';
import { loadText, parseMjd } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';

const at = (site: string) => TIM.replace(/hob.*/g, site);
const warningsOf = async (...files: Parameters<typeof loadText>) =>
  (await loadText(...files)).warnings.join('\n');
const PINT = '# PINT_version: 1.1\n';
/** Our short series for TDB − TT is within 30 ns of tempo2's. */
const near = (seconds: number[]) => seconds.map((value) => expect.closeTo(value, 7));

describe('IFUNC', () => {
  const TERMS = 'IFUNC1 57005 0.01 0\nIFUNC2 57045 0.03 0\nIFUNC3 57085 -0.02 0\n';
  test.each([
    // By hand, as each term holds until the next. The other two are tempo2's.
    [0, [0, 0.027524764, 0.0073068 - 0.03]],
    [1, [0, 0.037530308, -0.018851669]],
    [2, [0, 0.030136492, -0.0226932]],
  ])('under SIFUNC %i moves the residuals, and not the ToAs', async (choice, residuals) => {
    const { toas, warnings } = await loadText(`${PAR}SIFUNC ${choice} 0\n${TERMS}`, at('coe'));
    expect(toas.map(({ residualSeconds }) => residualSeconds)).toEqual(near(residuals));
    expect(toas[1].pulsarTime).toEqual((await loadText(PAR, at('coe'))).toas[1].pulsarTime);
    expect(warnings).toEqual([]);
  });

  test.each([
    [`SIFUNC 3\n${TERMS}`, /line 9: SIFUNC must be 0, 1 or 2/],
    [`SIFUNC 2\n${TERMS.replace('57045', '57945')}`, /line 12: IFUNC3 must be later/],
  ])('is refused as %j', (lines, message) =>
    expect(loadText(PAR + lines, TIM)).rejects.toThrow(message),
  );
});

describe("a spacecraft's ToA reaches the barycentre when tempo2's does", () => {
  const FAR = '-telx 300 -tely -200 -telz 100';
  test.each([
    ['STL -telx 4e6 -tely -4e6 -telz 4e6', '57000.120473069021084'],
    ['STL_GEO -telx 4000 -tely -4000 -telz 4000', '57000.120473069021084'],
    ['spacecraft -telx 4000 -tely -4000 -telz 4000 -vx 1 -vy 5 -vz 5', '57000.120473069021084'],
    [`STL_BAT ${FAR}`, '57000.121556300038073'],
    [`STL_FBAT ${FAR}`, '57000.120778715439769'],
  ])('%s', async (site, bat) => {
    const { toas } = await loadText(PAR, at(site).replace('1400', '0'));
    expect([secondsBetween(parseMjd(bat), toas[0].bat)]).toEqual(near([0]));
  });

  test.each(['STL_GEO', 'STL_GEO -telx 4e6 -tely 0 -telz 4e6', 'STL -telx 7000 -tely 0 -telz 0'])(
    'unless its position is missing or in another unit: %s',
    (site) => expect(loadText(PAR, at(site))).rejects.toThrow(/line 2: .* -telx, .* in k?m from/),
  );
});

test('two -to flags add up, as in tempo2', async () => {
  const { toas } = await loadText(PAR, at('coe -to 0.5 -to 0.25'));
  expect([secondsBetween(parseMjd('57000.121258352531949'), toas[0].bat)]).toEqual(near([0]));
});

describe('with no UNITS line', () => {
  test.each([
    ['', 'TCB', true],
    ['EPHVER 5\n', 'TCB', false],
    [PINT, 'TDB', false],
    ['SOLARN0 10\n', 'TDB', false],
  ])('%j means %s', async (sign, scale, warns) => {
    const { model, warnings } = await loadText(sign + PAR.replace(/UNITS.*/, ''), at('coe'));
    expect(model.conventions.timeScale).toBe(scale);
    expect(warnings).toEqual(warns ? [expect.stringMatching(/TCB is taken.*mean TDB/)] : []);
  });
});

describe('barycentric ToAs at a finite frequency', () => {
  test.each([
    ['', 0, /no dispersion is taken off/],
    [PINT, 50 / 2.41e-4 / 700 ** 2, /dispersion of up to 0.423 s is taken off/],
  ])('after %j are moved by %f s, with a warning', async (sign, seconds, warning) => {
    const pulsar = await loadText(sign + PAR, at('@'));
    const { bat, mjd } = pulsar.toas[1];
    expect(secondsBetween(bat, mjd)).toBeCloseTo(seconds, 9);
    expect(pulsar.warnings).toEqual([expect.stringMatching(warning)]);
    const refitted = new Retiming(pulsar, withChanges(pulsar.files.par, new Map([['DM', 50]])));
    expect(secondsBetween(refitted.toa(1, 0).bat, mjd)).toBeCloseTo(2 * seconds, 9);
  });

  test('need none where the delay is the same for all', async () => {
    expect(await warningsOf(PAR, at('@').replace(' 700 ', ' 1400 '))).toBe('');
  });
});

describe('JUMP', () => {
  const PAIRS = at('coe -be x').replace(/ [bc] .*\n/g, 'JUMP\n$&JUMP\n');
  const jumpsOf = async (par: string) =>
    (await loadText(par, PAIRS)).toas.map(({ jumpSeconds }) => jumpSeconds);

  test.each([
    ['JUMP -tim_jump 1 0.25 1\nJUMP -jump 2 0.5', [0, 0.25, 0.5]],
    ['JUMP_1 0.25 1\nJUMP_2 0.5', [0, 0.25, 0.5]],
    // tempo counts the JUMPs by flag first.
    ['JUMP -be x 1\nJUMP_2 0.25\nJUMP_3 0.5', [1, 1.25, 1.5]],
    ['JUMP1 -tim_jump 2 0.5\nJUMP2 -tim_jump 1 0.25', [0, 0.25, 0.5]],
  ])('%j gives the pairs in a tim file their offsets', async (lines, seconds) => {
    expect(await jumpsOf(PAR + lines)).toEqual(seconds);
    expect(await warningsOf(PAR + lines, PAIRS)).toBe('');
  });

  test("a fit writes tempo's form back as it was", async () => {
    const par = { name: 'a.par', text: `${PAR}JUMP_1 0.25 1\nJUMP_2 0.5\n` };
    const { text } = withChanges(par, new Map([['JUMP1', 0.5]]));
    expect(text).toMatch(/^JUMP_1 +0.75 1$/m);
    expect(await jumpsOf(text)).toEqual([0, 0.75, 0.5]);
  });

  test('a pair with no offset gets a warning', async () => {
    expect(await warningsOf(`${PAR}JUMP_1 0.25`, PAIRS)).toMatch(/^a.tim, line 6: .*-tim_jump 2/);
  });

  test.each(['JUMP -be z', 'JUMP MJD 50000 51000', 'JUMP TEL nowhere', 'T2EFAC -f x', 'TNEQ -f x'])(
    '%s selects no ToA, and a warning says so',
    async (line) =>
      expect(await warningsOf(`${PAR}${line} 1`, at('coe -be x'))).toContain(
        `a.par, line 9: "${line}" selects no ToA`,
      ),
  );
});

describe('a site', () => {
  test.each([
    ['y', '', {}, 'CHIME', /"y" is taken as CHIME. To tempo2 it is Jodrell/],
    ['5', '', {}, 'Nanshan', /"5" is taken as Nanshan. To tempo and PINT it is Princeton/],
    ['y', '', { aliases: 'jb 8 y' }, 'Jodrell', /as Jodrell, as the clock folder says.* CHIME/],
    ['5', PINT, {}, 'Princeton', null],
    ['y', PINT, { aliases: 'jb 8 y' }, 'CHIME', null],
    ['chime', '', { aliases: 'jb 8 y' }, 'CHIME', null],
    [
      'fast',
      '',
      { 'observatories.dat': '-1668557 5506838 2761934 FAST fast' },
      'FAST',
      /puts FAST 17,000 m from its built-in position/,
    ],
    ['pks', '', { 'observatories.dat': '-4554232 2816759 -3454036 PARKES pks' }, 'Parkes', null],
  ])('%s after %j with %j is %s', async (code, sign, folder, name, warning) => {
    const { sites, warnings } = await loadText(sign + PAR, at(code), folder);
    expect(sites.require(code).name).toBe(name);
    expect(warnings.filter((text) => text.startsWith('a.tim, line 2'))).toEqual(
      warning ? [expect.stringMatching(warning)] : [],
    );
  });

  test("of tempo2's further lists is added, with the clock that its row names", async () => {
    const folder = { 'observatory/more.dat': '6378138 0 0 PARKES old UTC' };
    const { sites, warnings } = await loadText(PAR, at('old'), folder);
    expect([sites.require('old'), sites.require('parkes')].map(({ code }) => code)).toEqual([
      'old',
      'pks',
    ]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['@ bat ssb bary barycenter', 'barycentre'],
    ['0 o coe geo geocenter', 'geocentre'],
  ])('%s is the %s', (names, kind) => {
    for (const name of names.split(' ')) expect(new Sites().require(name).kind).toBe(kind);
  });
});
