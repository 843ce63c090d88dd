import { expect, test } from 'vitest';
import { parseSectionList } from '#shared/formats/sections';

const read = (text: string) => parseSectionList({ name: 'a.csv', text });

test.each([
  '57000.5 57100.25\n57090 57200',
  '57000.5,57100.25\r\n57090,57200\r\n',
  '57000.5, 57100.25,\n57090, 57200,',
  'sep=;\nstart;end\n57000,5;57100,25\n57090;57200\n;;',
  '\ufeffSections of Vela, 2015\n\nfirst\tlast\n57000,5\t57100,25\n57090\t57200',
  '"from","to"\n"57000,5","57100,25"\n"57090","57200"',
  '# by eye\n57000.5-57100.25 # quiet\n% and\n57090 – 57200',
  '57000,5—57100,25\nMJD 57090 to 57200',
  'n,start,end,toas\n1,57000.5,57100.25,130\n2,57090,57200,99',
  '5.70005e+04 5.710025e+04\n5.709D4 5.72e4',
  '[57000.5, 57100.25],\n(57090, 57200)',
])('the section list %j', (text) => {
  expect(read(text)).toEqual([
    { fromMjd: 57000.5, toMjd: 57100.25 },
    { fromMjd: 57090, toMjd: 57200 },
  ]);
});

test.each([
  ['', /^a.csv: the list holds no sections/],
  ['start end', /^a.csv: the list holds no sections/],
  ['5700 57100', /^a.csv, line 1: "5700 57100" is not a first and a last MJD/],
  ['57000 57100\nNaN NaN', /^a.csv, line 2: "NaN NaN" is not/],
  ['57000,57100,57200', /^a.csv, line 1: .* is not/],
  ['57000,5,57100,25', /^a.csv, line 1: .* is not/],
  ['2015-01-01 2015-06-01', /^a.csv, line 1: .* is not/],
  ['start,end\n#DIV/0!,57100', /^a.csv, line 2: .* is not/],
  ['57100 57000', /^a.csv, line 1: the section ends at 57000, which is not after 57100/],
])('the broken section list %j', (text, message) => expect(() => read(text)).toThrow(message));
