// Whatever is done to a file, a reader gives finite numbers or an InputError that names the file.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '#shared/base/input-error';
import { sortFiles } from '#shared/formats/file-kind';
import { parseHmmIni } from '#shared/formats/ini';
import { parseSectionList } from '#shared/formats/sections';
import { decodeTextFile } from '#shared/formats/text';
import { loadPulsar } from '#shared/timing/pulsar';
import { ROOT } from '../support/paths';
import { loadText } from '../support/pulsars';
import { CLOCK_FOLDER, INI, PAR, TIM } from '../support/samples';

const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 1982),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 300),
};

const JUNK = ['', ' ', '\n', '\r', '\t', ...'-+.,:;#=[]"eD09C@−µ', '__proto__', 'constructor'];
const WORDS = [
  ...'0 -0 1 -1 0.5 2 90 180 1e-300 1e300 -1e300 1e999 1e15 1e-15 99999 NaN x -x'.split(' '),
  ...'__proto__ constructor toString'.split(' '),
];

/** Changes characters, swaps words for odd values or for one another, and repeats or drops lines. */
function mangled(text: string) {
  const edit = fc.oneof(
    fc
      .tuple(fc.nat(), fc.nat(6), fc.constantFrom(...JUNK))
      .map(([at, cut, junk]) => (all: string) => {
        const start = at % (all.length + 1);
        return all.slice(0, start) + junk + all.slice(start + cut);
      }),
    ...[WORDS, text.split(/\s+/)].map((words) =>
      fc.tuple(fc.nat(), fc.constantFrom(...words)).map(([at, word]) => (all: string) => {
        const parts = all.split(/(\s+)/);
        return parts.with(2 * (at % Math.ceil(parts.length / 2)), word).join('');
      }),
    ),
    fc.tuple(fc.nat(), fc.nat(), fc.nat(1)).map(([from, to, dropped]) => (all: string) => {
      const lines = all.split('\n');
      return lines.toSpliced(to % lines.length, dropped, lines[from % lines.length]).join('\n');
    }),
    fc.nat().map((at) => (all: string) => all.slice(0, at % (all.length + 1))),
  );
  return fc
    .array(fc.noBias(edit), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((all, apply) => apply(all), text));
}

function numbersIn(value: unknown): number[] {
  if (typeof value === 'number') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}

async function fuzz<T>(inputs: fc.Arbitrary<T>, read: (input: T) => unknown) {
  const outcomes = new Set<string>();
  await fc.assert(
    fc.asyncProperty(inputs, async (input) => {
      const outcome = await (async () => read(input))().catch((error) => error);
      outcomes.add(outcome instanceof Error ? 'refused' : 'read');
      if (outcome instanceof Error) {
        expect(outcome, outcome.stack).toBeInstanceOf(InputError);
        expect(outcome.message).toMatch(/^(a\.\w+|clocks\/[\w.]+)(, line \d+)?: [^\n]+$/);
        expect(outcome.message).not.toMatch(/undefined|\[object|MJD (NaN|-?Infinity)/);
      } else expect(numbersIn(outcome).filter((x) => !Number.isFinite(x))).toEqual([]);
    }),
    RUNS,
  );
  expect(outcomes).toEqual(new Set(['read', 'refused']));
}

const lines = (text: string) => `${text.replaceAll('; ', '\n')}\n`;
const KEPLER = 'PB 2; A1 3; T0 57000; ECC 0.1; OM 30; OMDOT 1; PBDOT 1e-12; M2 0.3';

test.each([
  'GLEP_1 57005; GLF0_1 1e-7; GLF0D_1 1e-8; GLTD_1 10; WAVE1 0.1 0.2; WAVE_OM 0.01; TRACK -2',
  'JUMP -be x 0.1; JUMP MJD 57005 57050 0.1; JUMP TEL hob 1; T2EFAC -be x 2; TNEQ -be y -5',
  'DM1 0.1; DMX_1 0.1; DMXR1_1 57000; DMXR2_1 57020; FD1 1e-5; NE_SW 4; CLK TT(BIPM); RNAMP 1; RNIDX -3',
  'PMRA 10; PMDEC -5; PX 1; POSEPOCH 56000; ECL IERS2010; EPHVER 5; TNRedAmp -10; TNRedGam 4',
  `BINARY DD; ${KEPLER}; SINI 0.9; GAMMA 0.001; DTH 1e-6`,
  `BINARY T2; ${KEPLER}; KIN 70; KOM 20; MTOT 1.7; PX 1`,
  'BINARY ELL1; FB0 1e-5; FB1 1e-20; A1 3; TASC 57000; EPS1 1e-5; EPS2 1e-5; M2 0.2; SINI 0.9',
])('a par file with %s', (more) => fuzz(mangled(PAR + lines(more)), (par) => loadText(par, TIM)));

test.each([
  TIM +
    lines(
      'TIME 0.5; EFAC 2; EQUAD 3; PHASE 1; EMAX 90; SKIP; x; NOSKIP; T2EFAC -be x 2; TRACK -2',
    ) +
    ' d 800 57200.5 5 @ -pn 7 -padd 0.1 -radd 1 -dm 3\n e 800 57201.5 5 coe -pn 9 -pnadd 1 -dmo 1 -addsat 1',
  '7               1400.000 57000.1234567890123    10.00                 0.001\n' +
    ' name                     1400.000  57001.1234567890123    0.10   10.00        7\n',
])('a tim file %#', (tim) => fuzz(mangled(tim), (text) => loadText(PAR, text)));

test.each(Object.keys(CLOCK_FOLDER))("a clock folder's %s", (name) =>
  fuzz(mangled(CLOCK_FOLDER[name]), (text) =>
    loadText(PAR, TIM.replaceAll('hob', 'y2'), { ...CLOCK_FOLDER, [name]: text }),
  ),
);

test('an ini file', () => {
  const more =
    '[tn]; sigma = 1e-18; [toas]; mjd_min = 57000; mjd_max = 57100; [ul]; glitch_min = -9; glitch_max = -6';
  return fuzz(mangled(INI + lines(more)), (text) => parseHmmIni({ name: 'a.ini', text }));
});

test('a section list', () =>
  fuzz(mangled('start;end\n57000,5;57100\n"57090","57200.5"\n57300-57400 # x\n'), (text) =>
    parseSectionList({ name: 'a.csv', text }),
  ));

test('any bytes', () =>
  fuzz(fc.uint8Array({ maxLength: 40 }), (bytes) =>
    sortFiles([{ ...decodeTextFile('a.tim', bytes), includes: [] }]),
  ));

test('an SPK file', () => {
  const bytes = readFileSync(join(ROOT, 'resources/de405.bsp'));
  const files = {
    par: { name: 'a.par', text: PAR },
    tim: { name: 'a.tim', text: TIM, includes: [] },
  };
  // Which part is read, and a word in it: so the damage falls only where it is seen.
  const word = fc.constantFrom(0, -1, 1, 3, 0.5, 1e9, 1e300, -1e300, NaN, Infinity);
  const damage = fc.noBias(fc.tuple(fc.nat(24), fc.nat(100), word, fc.boolean()));
  return fuzz(damage, ([part, at, value, asInteger]) => {
    let reads = 0;
    const read = async (offset: number, length: number) => {
      const copy = Buffer.from(bytes.subarray(offset, offset + length));
      const start = 8 * (at % Math.floor(copy.length / 8));
      if (reads++ !== part || copy.length < 8) return copy;
      if (asInteger) copy.writeInt32LE(value | 0, start + 4 * (at % 2));
      else copy.writeDoubleLE(value, start);
      return copy;
    };
    return loadPulsar(files, { clockFolder: null, ephemeris: { name: 'a.bsp', read } });
  });
});
