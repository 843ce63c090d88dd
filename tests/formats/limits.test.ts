import { expect, test } from 'vitest';
import { parseClockTable } from '#shared/formats/clock';
import { parseHmmIni } from '#shared/formats/ini';
import { LIMITS } from '#shared/formats/limits';
import { ParFile } from '#shared/formats/par';
import { parseSectionList } from '#shared/formats/sections';
import { parseTim } from '#shared/formats/tim';
import { collectTim } from '#shared/formats/tim-source';
import { chainsToUtc } from '#shared/time/clock-chain';
import { loadText } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';

/** Files named 0, 1, 2 and so on, which all but the last include the next. */
const nested = (depth: number, times: number) => {
  const file = (n: number) => ({
    name: String(n),
    text: n < depth ? `INCLUDE ${n + 1}\n`.repeat(times) : TIM,
  });
  return collectTim(file(0), async (path) => file(Number(path)));
};

test('includes nest as deep as is stated, and no deeper', async () => {
  expect(parseTim(await nested(LIMITS.includeDepth, 1)).toas).toHaveLength(3);
  const tooDeep = await nested(LIMITS.includeDepth + 1, 1);
  expect(() => parseTim(tooDeep)).toThrow(/^20, line 1: .*nested over 20 deep/);
});

test('small files that include each other many times over are refused', async () => {
  const source = await nested(15, 10);
  expect(() => parseTim(source)).toThrow(/line \d+: .*limit of 20,000 included files/);
});

test.each([
  ['par', (file) => new ParFile(file), LIMITS.settingLines],
  ['ini', parseHmmIni, LIMITS.settingLines],
  ['sections', parseSectionList, LIMITS.settingLines],
  ['clock', parseClockTable, LIMITS.tableLines],
])('a %s file of too many lines is refused', (name, read, limit) => {
  expect(() => read({ name, text: '\n'.repeat(limit + 1) })).toThrow(/has over [\d,]+ lines/);
});

test('a line that is too long is refused', async () => {
  const long = 'x '.repeat(LIMITS.lineCharacters);
  await expect(loadText(PAR, TIM + long)).rejects.toThrow(/^a.tim, line 5: .*20,000 characters/);
  await expect(loadText(PAR + long, TIM)).rejects.toThrow(/^a.par, line 9: .*20,000 characters/);
});

test('clock files that join the same clocks many times over are refused', () => {
  const links = Array.from({ length: 250 }, (_, i) => ({
    file: `${i}.clk`,
    from: `UTC(${i % 5})`,
    to: `UTC(${(i % 5) + 1})`,
    cost: 1,
  }));
  expect(() => chainsToUtc('UTC(0)', links)).toThrow(/too many ways/);
});

test('a long file gives each ToA what a short one does, whatever its sites and flags', async () => {
  const sites = ['hob', 'pks', '@', 'hob', 'coe'];
  // More values of -snr than are remembered, and many batches, through which -pnadd must carry.
  const rows = Array.from({ length: 3000 }, (_, i) => {
    const flags = `-be ${'xyz'[i % 3]} -snr ${i} -pn ${i * 9000}${i === 1 ? ' -pnadd 7' : ''}`;
    return ` a 1400 ${(57000 + ((i * 37) % 3000) / 30).toFixed(9)} 10 ${sites[i % 5]} ${flags}`;
  });
  const clocks = { 'pks.clk': '# UTC(pks) UTC\n56000 0\n58000 1\n' };
  const load = async (some: string[]) =>
    (await loadText(`${PAR}JUMP -be x 0.01\nTRACK -2`, some.join('\n'), clocks)).toas;
  const all = await load(rows);
  for (const i of [63, 64, 65, 2001, 2997, 2998, 2999]) {
    expect(all[i]).toEqual((await load([rows[0], rows[1], rows[i]]))[2]);
  }
});
