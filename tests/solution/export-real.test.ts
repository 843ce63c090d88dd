import { join } from 'node:path';
import { expect, test } from 'vitest';
import { extent } from '#shared/base/numbers';
import { solutionTim } from '#shared/solution/files';
import { glitchscopeJson, scratchFolder } from '../support/cli';
import { describeWithShared, missingShared } from '../support/needs';
import { CLOCK_DIR } from '../support/paths';
import { publishedGlitches } from '../support/published';
import { loadSet, loadText, pathsOf } from '../support/pulsars';
import { residualsOf, spread } from './export-support';

/** A guard against a hang: 24 years of Vela make hundreds of figures. */
const TIMEOUT_MS = 900_000;

/** Searches, and checks that `toas` on the exported pair has the search's residuals and pulse numbers. */
function checkedSolution(input: string[], flags: string[] = []) {
  const out = scratchFolder();
  const { solution } = glitchscopeJson(['search', ...input, '--out', out, ...flags]);
  const pair = ['par', 'tim'].map((ending) => join(out, `solution.${ending}`));
  const { toas } = glitchscopeJson(['toas', ...pair, ...flags]);
  const kept = (values: (number | null)[]) => values.filter((value) => value !== null);
  const [residuals, numbers] = [kept(solution.residualSeconds), kept(solution.pulseNumbers)];
  expect(toas).toHaveLength(residuals.length);
  const [low, high] = extent(residuals.map((value, i) => value - toas[i].residualSeconds));
  expect(Math.max(high, -low)).toBeLessThan(1e-6);
  expect(numbers.map((_, i) => toas[i].pulseNumber - toas[0].pulseNumber)).toEqual(numbers);
  return { residuals, f0Hz: Number(solution.parameters.F0.value) };
}

test("the example's export reads back, with residuals within a quarter of a turn", () => {
  const { residuals, f0Hz } = checkedSolution(['--example']);
  const [low, high] = extent(residuals);
  expect((high - low) * f0Hz).toBeLessThan(0.25);
});

describeWithShared('exports of the public sets', () => {
  const clear: { set: string }[] = missingShared ? [] : publishedGlitches().clear;
  const glitchers = new Set(clear.map(({ set }) => `utmost/${set}`));

  test.each([...glitchers, 'synthetic/vela-24yr'])(
    "%s reads back with the search's residuals",
    (set) => {
      const { par, tim } = pathsOf(set);
      checkedSolution([par, tim], ['--clock-dir', CLOCK_DIR]);
    },
    TIMEOUT_MS,
  );

  test.each([
    'pint/commands',
    'pint/parkes-format',
    'pint/NGC6440E-phase',
    'pint/slug',
    'pint/J1614-2230',
    'utmost/J0835-4510-extended',
    'utmost/J1452-6036-extended',
    'utmost/J1057-5226',
  ])('the tim file of %s is rewritten with the same residuals and errors', async (set) => {
    const before = await loadSet(set, { clockDir: null });
    const tim = solutionTim(before, {
      pulseNumbers: before.toas.map((toa) => (toa.excluded ? null : toa.pulseNumber)),
      flagsOf: (toa) => before.toas[toa].flags.filter(([name]) => !name.startsWith('pn')),
    });
    const { toas } = await loadText(`${before.files.par.text}\nTRACK -2\n`, tim);
    const kept = before.toas.filter(({ excluded }) => !excluded);
    expect(spread(residualsOf(toas), residualsOf(kept))).toBeLessThan(1e-9);
    const ratios = toas.map(({ timErrorUs }, i) => timErrorUs / kept[i].timErrorUs - 1);
    expect(Math.max(...ratios.map(Math.abs))).toBeLessThan(1e-9);
  });
});
