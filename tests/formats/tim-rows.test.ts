// Rows and commands as tempo, tempo2 and PINT take them. The columns are those of tempo's manual.
import { describe, expect, test } from 'vitest';
import { parseTim } from '#shared/formats/tim';
import { collectTim } from '#shared/formats/tim-source';
import { formatMjd } from '#shared/time/mjd';
import { TIM } from '../support/samples';

const read = (text: string) => parseTim({ name: 'a.tim', text, includes: [] });
const withPart = async (text: string, part: string) =>
  parseTim(await collectTim({ name: 'a.tim', text }, async (name) => ({ name, text: part })));
const lastOf = (text: string) => {
  const { site, freqMhz, mjd, errorUs, flags } = read(text).toas.at(-1);
  return [site, freqMhz, formatMjd(mjd, 10), errorUs, ...flags.flat()].join(' ');
};
const ROW = ' d 1400 57200.5 10 hob';

describe.each([
  ['alone', ''],
  ['under FORMAT 1', TIM],
])("a row in tempo's columns, %s", (_, before) => {
  test.each([
    ['1               1400.000 58000.2500000000000     5.00', '1 1400 58000.2500000000 5'],
    ['1 B1937+21      1400.000 58000.2500000000000     5.00', '1 1400 58000.2500000000 5'],
    ['1  4711         1400.000 58000.2500000000000     5.00', '1 1400 58000.2500000000 5'],
    ['1  4711        15000.000 58000.2500000000000     5.00', '1 15000 58000.2500000000 5'],
    ['14711           1400.000 58000.2500000000000     5.00', '1 1400 58000.2500000000 5'],
    ['1               1400.00058000.25000000000000     5.00', '1 1400 58000.2500000000 5'],
    ['1               1400.000 58000.2500000000 ab     5.00', '1 1400 58000.2500000000 5'],
    ['3                430.000  6000.5000000000000     5.00', '3 430 45126.5000000000 5'],
    [
      '3                430.000 58000.5000000000000     5.00                 0.00125',
      '3 430 58000.5000000000 5 dmo 0.00125',
    ],
    [
      ' two words                1400.000  58000.2500000000000    0.00    5.00        7',
      '7 1400 58000.2500000000 5',
    ],
    [
      '1000-500058000.2858714192289 21.71  1949.6090  0.000000  GB',
      'GB 1949.609 58000.2858714192 21.71',
    ],
    [
      '1937+21  46000.2500000000000321.71 14000.0000 -0.002000  AO  remark',
      'AO 14000 46000.2500000000 321.71 dmo -0.002000',
    ],
  ])('%s', (row, expected) => expect(lastOf(before + row)).toBe(expected));
});

test('under FORMAT 1 a row that has lost its site does not pass for one from site a', () => {
  expect(() => read(`${TIM}a 1400 58000.5 1`)).toThrow(/line 5: .* neither a command nor a ToA/);
});

describe('a broken row is no command', () => {
  const names = ['sim', 'time', 'END', 'skip', 'jump', 'efac', 'info', 'mode', 'phase', 'track'];
  test.each([
    '635.0 NaN 30 hob',
    'nan 57200.5 30 hob',
    '635 572O0.5 30 hob',
    '635 none 30 hob',
    '635 57200.5',
  ])('%s', (rest) => {
    for (const name of names.filter((one) => one !== 'info' || rest.endsWith('hob'))) {
      expect(() => read(`${TIM} ${name} ${rest}\n${ROW}`), name).toThrow(/^a.tim, line 5: /);
    }
  });

  test('and a command may have a remark', () => {
    expect(lastOf(`TIME 43200 # 57200 to 57300\nEFAC 2 since 2019\n${ROW}`)).toBe(
      'hob 1400 57201.0000000000 20',
    );
  });
});

describe('a line that begins with C', () => {
  const CHIME = 'CHIME_1.ar 600 58001.5 1 chime\nCHIME_2.ar 600 58002.5 1 chime\n';

  test('is a ToA where all the rows are so, in an included file too', async () => {
    const { toas, warnings } = await withPart(`${TIM}INCLUDE b`, `FORMAT 1\nC note\n${CHIME}`);
    expect(toas.map(({ name }) => name)).toEqual(['a', 'b', 'c', 'CHIME_1.ar', 'CHIME_2.ar']);
    expect(warnings).toEqual([expect.stringMatching(/^b, line 3: .*To tempo2 they are comments/)]);
  });

  test.each([
    [CHIME, '2 rows'],
    ['Crab.ar 1400 NaN 1 hob', '1 row'],
    ['C 1400 57200.5 1 hob', '1 row'],
    [' c 1400 NaN 1 hob', '1 row'],
    ['c B1937+21      1400.000 58000.2500000000000     5.00', '1 row'],
  ])('is otherwise a comment, with a warning: %s', (rows, count) => {
    const { toas, warnings } = read(TIM + rows);
    expect(toas).toHaveLength(3);
    expect(warnings).toEqual([expect.stringMatching(`^a.tim, line 5: .*leaves out ${count}\\.`)]);
  });

  test('is named as the cause where no ToA is left', () => {
    expect(() => read(CHIME)).toThrow(/^a.tim, line 1: the tim file holds no ToAs: .* a comment/);
  });

  test('needs no word where it is plainly a comment', () => {
    expect(read(`${TIM}C${ROW}\nc${ROW}\nCC${ROW}\nComment on 2 rows\n`).warnings).toEqual([]);
  });
});

test("tempo2's I marks a row that is listed and not used", () => {
  expect(read(`${TIM}I${ROW}`).toas[3]).toMatchObject({ name: 'd', excluded: true });
});

test("a header is passed over, and tempo's short and rare commands are taken", () => {
  const text = `HEAD\nPSR 1937+21\nTOAS\nEQUA 24\nSKIP\n${ROW}\nNOSK\nZAWGT 1\nEMAP 0.1\n${ROW}`;
  expect(read(text).toas.map(({ errorUs }) => errorUs)).toEqual([26]);
  expect(read(text).warnings.join()).toMatch(/ZAWGT is not modelled.*EMAP is not modelled/);
});

test('INFO and JUMP flag the rows below them, through an INCLUDE', async () => {
  const { toas } = await withPart(
    `JUMP\n${ROW}\nJUMP\nINFO 7\n${ROW}\nJUMP\nINCLUDE b\nJUMP\n${ROW} -info own`,
    `INFO new\n${ROW}`,
  );
  expect(toas.map(({ flags }) => flags.flat().join(' '))).toEqual([
    'tim_jump 1 jump 1',
    'info 7 i 7',
    'info new tim_jump 2 jump 2',
    'info own',
  ]);
});

test.each([
  ['EFAC 2\nINCLUDE b', ROW, /^a.tim, line 2: EFAC acts only within its own file/],
  [`INCLUDE b\n${ROW}`, `TIME 1\n${ROW}`, /^a.tim, line 1: TIME acts only within its own file/],
  [`EMIN 20\n${ROW}`, '', /^a.tim, line 2: .*tempo raises its error/],
])('where the programs differ on %j, a warning says so', async (text, part, warning) => {
  expect((await withPart(text, part)).warnings).toEqual([expect.stringMatching(warning)]);
});

describe('a flag that moves a ToA', () => {
  test.each(['-to=-0.5', '--to -0.5', '-to: -0.5', '-to= -0.5'])('is read from %s', (flag) => {
    expect(read(`${ROW} ${flag} -be x`).toas[0].flags.flat()).toEqual(['to', '-0.5', 'be', 'x']);
  });

  test.each(['-to-0.5', '-padd0.5', '-be x to -0.5', '-to 5 e-3', '-pn 1 234'])(
    'is refused as %s',
    (flag) => expect(() => read(`${ROW} ${flag}`)).toThrow(/^a.tim, line 1: "/),
  );
});
