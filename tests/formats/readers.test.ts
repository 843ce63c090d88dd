import { describe, expect, test } from 'vitest';
import { gzipSync } from 'node:zlib';
import { clockTableFor, parseClockTable } from '#shared/formats/clock';
import { sortFiles } from '#shared/formats/file-kind';
import { parseHmmIni } from '#shared/formats/ini';
import { decodeTextFile } from '#shared/formats/text';
import { parseTim } from '#shared/formats/tim';
import { collectTim } from '#shared/formats/tim-source';
import { offsetSeconds } from '#shared/time/clock-table';
import { loadText } from '../support/pulsars';
import { CLOCK_FOLDER, INI, PAR, TIM } from '../support/samples';

const readIni = (text: string) => parseHmmIni({ name: 'a.ini', text });
const readTim = (text: string) => parseTim({ name: 'a.tim', text, includes: [] });

describe('files as people save them give the clean result', () => {
  const VARIANTS: Record<string, (text: string) => Uint8Array | string> = {
    'a byte-order mark': (text) => `\ufeff${text}`,
    'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'a Latin-1 comment': (text) => Buffer.from(`# Nançay, µs\n${text}`, 'latin1'),
    'CR LF': (text) => text.replaceAll('\n', '\r\n'),
    'CR alone': (text) => text.replaceAll('\n', '\r'),
    tabs: (text) => text.replaceAll(' ', '\t'),
    'blank lines and no final newline': (text) => `\n${text.replaceAll('\n', '  \n\n').trimEnd()}`,
    'lower case': (text) => text.toLowerCase(),
    'a byte-order mark before Latin-1': (text) =>
      Buffer.concat([Buffer.from('\ufeff'), Buffer.from(`${text}# Nançay\n`, 'latin1')]),
    'CR CR LF and Ctrl-Z': (text) => `${text.replaceAll('\n', '\r\r\n')}\x1a`,
    'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
    'D exponents': (text) => text.replace(/(\d)e-/g, '$1D-'),
    'a typographic minus': (text) => text.replace(/ -(\d)/g, ' −$1'),
    'no FORMAT line': (text) => text.replace('FORMAT 1\n', ''),
    'a flag with no value': (text) => text.replaceAll('hob -be', 'hob -checked -be'),
  };
  /** Without the texts themselves, and the model's functions, whose results are in the ToAs. */
  const readFrom = ({ ephemeris, model, toas, warnings, geometries }) => ({
    ephemeris,
    model: { ...model, errorUs: null, jumps: model.jumps.map(({ value }) => value) },
    toas: toas.map((toa) => ({ ...toa, flags: toa.flags.filter(([, value]) => value) })),
    warnings,
    geometries,
  });
  test.each(Object.entries(VARIANTS))('%s', async (_, vary) => {
    const saved = (text: string) => decodeTextFile('a', Buffer.from(vary(text))).text;
    const par = `${PAR}JUMP -be x 0.01\n`;
    const [clean, varied] = [await loadText(par, TIM), await loadText(saved(par), saved(TIM))];
    expect(readFrom(varied)).toEqual(readFrom(clean));
    expect(readIni(saved(INI))).toEqual(readIni(INI));

    const yard = TIM.replaceAll('hob', 'y2');
    const folder = Object.entries(CLOCK_FOLDER).map(([name, text]) => [name, saved(text)]);
    expect(readFrom(await loadText(PAR, yard, Object.fromEntries(folder)))).toEqual(
      readFrom(await loadText(PAR, yard, CLOCK_FOLDER)),
    );
  });

  const JUMPED = `${PAR}JUMP -be x 0.01\n`;
  const timesOf = async (par: string, tim: string) =>
    (await loadText(par, tim)).toas.map(({ pulsarTime, residualSeconds }) => [
      pulsarTime.day,
      pulsarTime.seconds,
      residualSeconds,
    ]);
  test.each([
    ['a par file in upper case', JUMPED.toUpperCase(), TIM],
    [
      'units after a value',
      JUMPED.replace('DM 50', 'DM 50 pc/cc').replace('57000', '57000 d'),
      TIM,
    ],
    ['a tim file in upper case', JUMPED, TIM.toUpperCase()],
    [
      'an MJD with an exponent',
      JUMPED,
      TIM.replace('57010.223456789012345', '5.7010223456789012345D+04'),
    ],
    ['a flag with no value before a comment', JUMPED, TIM.replace('-be x', '-be x -ok # -to 5')],
    [
      'P0 and P1',
      JUMPED.replace(/F0.*\nF1.*/, 'P0 0.3076923076923076923076923\nP1 1.420118343195266272D-15'),
      TIM,
    ],
    [
      "no FORMAT line, and words that fall in Parkes's columns",
      JUMPED,
      TIM.replace('FORMAT 1\n', '').replace(
        /^ (a) (1400) (\S+) (10) (.*)/,
        (_, name, freq, mjd, error, rest) =>
          ` ${name.padEnd(24)}${freq.padEnd(9)}${mjd} ${error.padEnd(7)}${rest} -observer someone`,
      ),
    ],
  ])('%s', async (_, par, tim) => {
    const clean = await timesOf(JUMPED, TIM);
    expect(await timesOf(par, tim)).toEqual(
      clean.map((row) => row.map((x) => expect.closeTo(x, 9))),
    );
  });

  test('flags that differ only in letter case stay apart', async () => {
    const { toas } = await loadText(JUMPED, TIM.replace('-be y', '-be X'));
    expect(toas.map(({ jumpSeconds }) => jumpSeconds)).toEqual([0.01, 0, 0.01]);
  });

  test('a position in whole degrees may have a fit flag and an uncertainty', async () => {
    const at = (words: string) => timesOf(PAR.replace('-56:07:08.9', words), TIM);
    expect(await at('-56 1 30.5')).toEqual(await at('-56:00:00'));
  });

  test('a clock file whose last row is typed with no exponent and no line end', () => {
    const file = { name: 'a.clk', text: '50000 1.5e-06 drift\n50001 2.5e-06\n50002 0.000003' };
    expect(parseClockTable(file).seconds).toEqual([1.5e-6, 2.5e-6, 3e-6]);
  });

  test('a clock file whose dates have D exponents', () => {
    const file = { name: 'a.clk', text: '5.0D4 1\n5.1D4 2\n5.2D4 4\n5.3D4 8\n' };
    expect(offsetSeconds(parseClockTable(file, [50500, 50500]), 50500)).toBe(1.5);
  });
});

describe('bad input names the file, the line and the cause', () => {
  test.each([
    [PAR.replace('3.25', '3,25'), TIM, /^a.par, line 4: F0 is "3,25", .*decimal point/],
    [PAR.replace('3.25', '-3'), TIM, /^a.par, line 4: F0 must be above zero/],
    [PAR.replace(/PEPOCH.*/, ''), TIM, /^a.par: PEPOCH is missing/],
    [PAR.replace('34:56', '74:56'), TIM, /^a.par, line 2: RAJ is "12:74:56.7"/],
    [PAR.replace('12:34:56.7', '12 34 56.7'), TIM, /^a.par, line 2: RAJ is "12 34 56.7"; write/],
    [PAR.replace('-56:07:08.9', '-56 7 8.9'), TIM, /^a.par, line 3: DECJ is "-56 7 8.9"; write/],
    [PAR.replace('57000', '57 000'), TIM, /^a.par, line 6: PEPOCH is "57 000"; .* an MJD/],
    [PAR.replace('e-14', ' e-14'), TIM, /^a.par, line 5: F1 is "-1.5 e-14"; .*no space/],
    [`${PAR}JUMP -be x 1.5 × 10−3`, TIM, /^a.par, line 9: JUMP is "1.5 × 10-3"; .*no space/],
    [PAR, `TIME 2.5 e-1\n${TIM}`, /^a.tim, line 1: TIME is "2.5 e-1"; .*no space/],
    [PAR.replace('-56:', '-96:'), TIM, /^a.par, line 3: DECJ is beyond the pole/],
    [PAR.replace(/RAJ.*\nDECJ.*/, ''), TIM, /^a.par: RAJ and DECJ .* are missing/],
    [PAR.replace('TDB', 'UTC'), TIM, /^a.par, line 8: UNITS is "UTC"/],
    [`${PAR}BINARY XYZ`, TIM, /^a.par, line 9: BINARY "XYZ" is not one of/],
    [`${PAR}BINARY BT\nPB 1\nA1 1\nT0 57000\nECC 1.5`, TIM, /^a.par, line 13: ECC must be/],
    [`${PAR}JUMP 0.1`, TIM, /^a.par, line 9: JUMP must select/],
    [PAR.replace('57000', '2457000.5'), TIM, /^a.par, line 6: PEPOCH .* must be an MJD/],
    [PAR.replace('3.25', '3e25'), TIM, /^a.par, line 4: F0 gives a spin of 3e\+25 Hz/],
    [PAR.replace('e-14', 'e14'), TIM, /^a.tim, line 2: the model in a.par .* no finite phase/],
    [`${PAR}TNGlobalEQ 400`, TIM, /^a.tim, line 2: the model in a.par .* no usable error/],
    [PAR, `TIME 1e300\n${TIM}`, /^a.tim, line 3: with its offsets, this ToA is not between/],
    ['', TIM, /^a.par: the par file is empty/],
    [TIM, PAR, /^a.par, line 2: .*swapped/],
    [PAR, PAR, /^a.tim, line 1: .*swapped/],
    [PAR, 'FORMAT 1\n', /^a.tim: the tim file holds no ToAs/],
    [PAR, TIM.replace(' 20 ', ' NaN '), /^a.tim, line 3: the ToA error is "NaN"/],
    [PAR, TIM.replace(' 20 ', ' -2 '), /^a.tim, line 3: the ToA error is -2 µs/],
    [PAR, TIM.replace('57010.', '57O10.'), /^a.tim, line 3: the MJD is "57O10/],
    [
      PAR,
      TIM.replace('57010.', '87010.'),
      /^a.tim, line 3: MJD 87010.2 is outside the ephemeris DE405/,
    ],
    [PAR, TIM.replace('20 hob', '20 mars'), /^a.tim, line 3: unknown site "mars"/],
    [PAR, TIM.replace('-0.5', 'soon'), /^a.tim, line 3: the flag -to is "soon"/],
    [PAR, `${TIM} d 1400 57200.5`, /^a.tim, line 5: .* is neither a command nor a ToA/],
    [PAR, `${TIM}INCLUDE b.tim`, /^a.tim, line 5: cannot include "b.tim"/],
  ])('par and tim %#', async (par, tim, message) => {
    await expect(loadText(par, tim)).rejects.toThrow(message);
  });

  test.each([
    [INI.replace('1e-9', '0'), /^a.ini, line 4: dfreq must be above zero/],
    [INI.replace('1.5e-7', '-1'), /^a.ini, line 3: freq_max must not be below freq_min/],
    [INI.replace('1.5e-7', '1e300'), /^a.ini, line 4: dfreq is far too small/],
    [`${INI}[toas]\nmjd_min = 57100\nmjd_max = 57000`, /^a.ini, line 10: mjd_max must be after/],
    [INI.replace(/dfdot.*/, ''), /^a.ini: \[doi\] has no dfdot/],
    [`${INI}sigma 1e-18`, /^a.ini, line 8: "sigma 1e-18" is not/],
  ])('ini %#', (text, message) => expect(() => readIni(text)).toThrow(message));

  test('binary files and clock files', () => {
    expect(() => decodeTextFile('a.tim', new Uint8Array([127, 69, 76, 70, 0, 0]))).toThrow(
      /^a.tim: .*binary/,
    );
    expect(() => decodeTextFile('a.tim', gzipSync(TIM))).toThrow(/^a.tim: this file is compressed/);
    const clock = { name: 'a.clk', text: '# UTC(a) UTC\n50000 0\n50001\n' };
    expect(() => parseClockTable(clock)).toThrow(/^a.clk, line 3: the clock offset has no value/);
  });

  test("a space before a clock offset's exponent", () => {
    const read = () => parseClockTable({ name: 'a.clk', text: '50000 0\n50001 2.5 e-06\n' });
    expect(read).toThrow(/^a.clk, line 2: the clock offset is "2.5 e-06"; .*no space/);
  });

  test('a clock file cut anywhere in its last row is refused', () => {
    const text = '50000 1.5e-06\n50001 2.5e-06\n50002 3.5e-06';
    for (let length = text.lastIndexOf('\n') + 2; length < text.length; length++) {
      const read = () => parseClockTable({ name: 'a.clk', text: text.slice(0, length) }, [0, 1]);
      expect(read).toThrow(/^a.clk, line 3: .*cut short/);
    }
    expect(parseClockTable({ name: 'a.clk', text }).seconds).toHaveLength(3);
  });
});

describe('tim files', () => {
  const collect = (files: Record<string, string>, name = 'a.tim') =>
    collectTim({ name, text: files[name] }, async (path) => {
      if (!(path in files)) throw new Error('no such file');
      return { name: path, text: files[path] };
    });

  test('an INCLUDE loop is reported where it closes', async () => {
    const source = await collect({ 'a.tim': `${TIM}INCLUDE b.tim`, 'b.tim': '\nINCLUDE a.tim' });
    expect(() => parseTim(source)).toThrow(/^b.tim, line 2: cannot include "a.tim": .*loop/);
  });

  test('an INCLUDE that is skipped need not exist, and one with spaces may', async () => {
    const source = await collect({
      'a.tim': 'SKIP\nINCLUDE gone.tim\nNOSKIP\nINCLUDE my toas.tim',
      'my toas.tim': TIM,
    });
    expect(parseTim(source).toas).toHaveLength(3);
  });

  test('EMAX leaves a row that is not used, FMIN leaves none, and PHASE adds turns', () => {
    const { toas } = readTim(`EMAX 25\nFMIN 1000\nPHASE 2\n${TIM}`);
    expect(toas.map(({ name, excluded, addedTurns }) => [name, excluded, addedTurns])).toEqual([
      ['a', false, 2],
      ['c', true, 2],
    ]);
  });

  test('a ToA that reads as a comment because its name begins with C gets a warning', () => {
    const { toas, warnings } = readTim(`${TIM}Crab.ar 1400 57200.5 1 hob\nC x 1400 57201.5 1 hob`);
    expect(toas).toHaveLength(3);
    expect(warnings).toEqual([expect.stringMatching(/^a.tim, line 5: a line that begins with C/)]);
  });

  test('dropped files are told apart by content, and an included one is not a second tim file', async () => {
    const files = { x: PAR, y: 'INCLUDE part', part: TIM, z: INI };
    const sorted = sortFiles(
      await Promise.all(Object.keys(files).map((name) => collect(files, name))),
    );
    expect([sorted.par.name, sorted.tim.name, sorted.ini.name]).toEqual(['x', 'y', 'z']);
  });
});

test('where a clock file goes back in time the earlier rows win, whatever range is read', () => {
  const file = { name: 'a.clk', text: '10 1\n20 1\n20.001 0\n15 0\n15.001 5\n30 5\n40 7\n' };
  for (const [mjd, seconds] of [
    [17, 1],
    [25, 5],
    [35, 6],
  ]) {
    expect(offsetSeconds(parseClockTable(file), mjd)).toBe(seconds);
    expect(offsetSeconds(parseClockTable(file, [mjd, mjd]), mjd)).toBe(seconds);
  }
});

test('a lopsided range of ḟ is turned to its physical sign, with a warning, as is a misspelt key', () => {
  const { fdot, warnings } = readIni(
    `${INI.replace('fdot_min = -1e-14', 'fdot_min = -2e-15')}[tn]\nsigam = 1e-18`,
  );
  expect(fdot.min / 1e-14).toBeCloseTo(-1, 9);
  expect(warnings).toEqual([
    expect.stringMatching(/line 9: \[tn\] sigam is unknown/),
    expect.stringMatching(/line 5: .*lopsided/),
  ]);
});

test('the [ul] section', () => {
  const ul =
    '[ul]\nglitch_min = -9\nglitch_max = -6.5\nsigmoid_points = 8\nnum_realisations = 50\n';
  expect(readIni(INI).upperLimit).toBeUndefined();
  expect(readIni(`${INI}${ul}results = ul.dat\nworking_dir = x`)).toMatchObject({
    upperLimit: {
      log10DeltaFRange: [-9, -6.5],
      sizeCount: 8,
      trialsPerSize: 50,
      resultsPath: 'ul.dat',
    },
    warnings: [],
  });
  expect(() => readIni(INI + ul.replace('-9', '1e-9'))).toThrow(/line 9: glitch_min must be log10/);
  expect(() => readIni(INI + ul.replace('-9', '-5'))).toThrow(/line 10: glitch_max must be above/);
  expect(() => readIni(INI + ul.replace('50', '0.5'))).toThrow(/line 12: num_realisations must/);
});

test("red noise is read in TempoNest's form and in tempo's", async () => {
  const noiseOf = async (lines: string) => (await loadText(PAR + lines, TIM)).model.redNoise;
  expect(await noiseOf('')).toBeNull();
  expect(await noiseOf('TNRedAmp -10.5\nTNRedGam 4.2')).toEqual({ log10A: -10.5, beta: 4.2 });
  // P(f_yr) = (1 µs)² yr, so A = √12 π × 1 µs / yr.
  expect(await noiseOf('RNAMP 1\nRNIDX -3')).toEqual({
    log10A: expect.closeTo(-12.4624, 3),
    beta: 3,
  });
});

describe('a clock file of hourly rows, read for a few dates', () => {
  const rows = Array.from(
    { length: 24 * 20 },
    (_, n) => `${(56000.02 + n / 24).toFixed(5)} ${Math.sin(n).toFixed(3)}e-06`,
  );
  const mjds = [56001.5, 56004.001, 56008.999, 56009.3, 56013.016, 56017.7];

  test.each(['\n', '\r\n'])('gives the offsets of the whole file from fewer rows', (end) => {
    // Within one day the rows go back in time.
    const file = {
      name: 'a.clk',
      text: rows.toSpliced(226, 0, '56009.10000 5e-06').join(end) + end,
    };
    const [some, all] = [clockTableFor(file, mjds), parseClockTable(file)];
    for (const mjd of mjds.flatMap((own) => [own - 0.005, own, own + 0.005])) {
      expect(offsetSeconds(some, mjd)).toBe(offsetSeconds(all, mjd));
    }
    expect(some.mjds.length).toBeLessThan(all.mjds.length / 2);
  });

  test.each([
    ['a capital E', (row: string) => row.toUpperCase()],
    ['a comment', (row: string) => `${row}  # from a log`],
  ])('passes over as many rows where each has %s', (_, rewritten) => {
    const [plain, other] = [rows, rows.map(rewritten)].map((own) =>
      clockTableFor({ name: 'a.clk', text: `${own.join('\n')}\n` }, mjds),
    );
    expect(other).toEqual(plain);
  });

  test.each(['none', '1.5E-', '1.5E+06'])(
    'names a row of %s by its line in the whole file',
    (bad) => {
      const file = { name: 'a.clk', text: `${rows.with(300, `56012.52 ${bad}`).join('\n')}\n` };
      expect(() => clockTableFor(file, mjds)).toThrow(/^a.clk, line 301: /);
    },
  );
});
