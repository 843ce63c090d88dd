import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#shared/base/input-error';
import { listedFor, parseCatalogue } from '#shared/formats/catalogue';
import { describeWithShared } from '../support/needs';
import { SHARED } from '../support/paths';

const read = (text: string) => parseCatalogue({ name: 'list.csv', text });
const HEADINGS = [
  'Pulsar name',
  'J-name',
  'No.',
  'MJD',
  '+/-',
  'dF/F',
  '+/-',
  'dF1/F1',
  '+/-',
  'References',
];
const UNITS = ['', '', '', '(days)', '', '(1e-9)', '', '(1e-3)', '', ''];
const ROWS = [
  ['B1234+56', '1236+5543', '1', '51000.5', '0.3', '7.2', '0.4', '0.44', '0.04', 'One, Two (2011)'],
  ['B1234+56', '1236+5543', '2', '52000', 'X', '1500', 'X', 'X', 'X', 'Three+2020'],
  ['J0101-0202', '0101-0202', '1', '53000.25', '12', 'X', 'X', 'X', 'X', 'Four'],
];
const WANTED = [
  {
    names: ['B1234+56', 'J1236+5543'],
    mjd: 51000.5,
    mjdError: 0.3,
    fractional: 7.2e-9,
    reference: 'One, Two (2011)',
  },
  {
    names: ['B1234+56', 'J1236+5543'],
    mjd: 52000,
    mjdError: 0,
    fractional: 1.5e-6,
    reference: 'Three+2020',
  },
  { names: ['J0101-0202'], mjd: 53000.25, mjdError: 12, fractional: null, reference: 'Four' },
];

describe("Jodrell Bank's table", () => {
  it('is read alike however it is saved', () => {
    const ways = fc.record({
      separator: fc.constantFrom(',', '\t', ';'),
      headings: fc.constantFrom(
        [],
        [HEADINGS],
        [HEADINGS, UNITS],
        [['Glitch table'], [], HEADINGS],
      ),
      isIndexed: fc.boolean(),
      isQuoted: fc.boolean(),
      hasDecimalCommas: fc.boolean(),
      lineEnd: fc.constantFrom('\n', '\r\n'),
      minus: fc.constantFrom('-', '−'),
    });
    const check = ({
      separator,
      headings,
      isIndexed,
      isQuoted,
      hasDecimalCommas,
      lineEnd,
      minus,
    }) => {
      const cell = (text: string) => {
        const own = hasDecimalCommas ? text.replace(/(?<=^\d+)\./, ',') : text;
        return isQuoted || own.includes(separator) ? `"${own}"` : own;
      };
      const rows = [...headings, ...ROWS.map((row, i) => (isIndexed ? [`${i + 1}`, ...row] : row))];
      const text = rows.map((row) => row.map(cell).join(separator) + lineEnd).join('');
      expect(read(text.replaceAll('-', minus)).glitches).toEqual(WANTED);
    };
    fc.assert(fc.property(ways, check), { seed: 1, numRuns: 300 });
  });

  it('takes its unit from the heading, or plain fractions for what they are', () => {
    const size = (heading: string, value: number) =>
      read(`Name,MJD,${heading}\nJ0101-0202,53000,${value}\n`).glitches[0].fractional;
    expect(size('Δν/ν (10⁻⁶)', 2.5)).toBe(2.5e-6);
    expect(size('DeltaF/F', 2.5)).toBe(2.5e-9);
    expect(size('df/f', 2.5e-7)).toBe(2.5e-7);
  });

  it('carries a name down through merged cells, and reads a note of several lines', () => {
    const { glitches } = read('Name,MJD,dF/F,Ref\nJ0101-0202,53000,1,"a\nb"\n,54000,2,c\n');
    expect(glitches.map(({ names, reference }) => [...names, reference])).toEqual([
      ['J0101-0202', 'a b'],
      ['J0101-0202', 'c'],
    ]);
  });

  it.each([
    ['Name,MJD,dF/F\nJ0101-0202,53000,1\nJ0101-0202,5400,2\n', /list.csv.*3.*has no MJD/],
    ['Name,MJD,dF/F\nJ0101-0202,53000,big\n', /list.csv.*2.*Δf\/f is .big./],
    ['J0101-0202,53000,1,2\n', /name the columns/],
    ['Name,MJD,dF/F\nJ0101-0202,53000,"1\n', /2.*never closed/],
    ['PSRJ J0101-0202\nF0 1.5\nPEPOCH 53000\n', /no list of glitches/],
    ['', /no list of glitches/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });

  it('finds a pulsar by either name, and by no other', () => {
    const catalogue = read(
      `${ROWS.map((row) => row.join('\t')).join('\n')}\nJ1236+5543\t\t3\t50000\t1\t2\t1\n`,
    );
    for (const name of ['B1234+56', 'PSR J1236+5543', '1234+56', 'j1236+5543']) {
      expect(listedFor(catalogue, [name]).map(({ mjd }) => mjd)).toEqual([50000, 51000.5, 52000]);
    }
    expect(listedFor(catalogue, ['J1236+5543A'])).toEqual([]);
    expect(listedFor(catalogue, ['J1234+56'])).toEqual([]);
  });
});

describeWithShared("ATNF's glitch.db", () => {
  it('gives every dated row', () => {
    const text = readFileSync(join(SHARED, 'data/catalogue/glitch.db'), 'utf8');
    const catalogue = read(text);
    expect(catalogue.glitches).toHaveLength(text.match(/^\S+ +J\S+ +\d{5}/gm).length);
    const vela = listedFor(catalogue, ['B0833-45']).find(({ mjd }) => Math.floor(mjd) === 58515);
    expect(vela).toMatchObject({
      mjd: 58515.5929,
      fractional: 2501.2e-9,
      reference: 'ker19,lbs+20',
    });
    expect(vela.mjdError).toBeCloseTo(5e-4, 10);
    expect(listedFor(catalogue, ['J0147+5922'])).toMatchObject([
      { mjdError: 15, fractional: 0.056e-9 },
    ]);
  });
});
