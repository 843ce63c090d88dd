// The par file's glitches and the tim file's pulse numbers are proposals, which the evidence judges.

import { describe, expect, test } from 'vitest';
import { tabulate } from '#shared/base/numbers';
import { wholeStepHz } from '#shared/timing/glitch';
import { filesFor, step } from '../support/population';
import { loadText } from '../support/pulsars';
import { miscounts, solvedPulsar, toasAfter, whiteMember } from '../support/solved';

const MEMBER = whiteMember(1, 24);
/** Δf/f = 1e-3 is beyond any that the beam looks for, so only the files can tell of it. */
const GIANT = step(55013.5, 1.1e-2);
const NONE = tabulate(24, () => 0);

const flagged = (rows, flagsAt) =>
  `FORMAT 1\n${rows.map((row, i) => `${row} ${flagsAt(i)}\n`).join('')}`;

describe.each([
  [
    "the par file's glitches",
    ({ par, tim }) => loadText(`${par}GLEP_1 ${GIANT.mjd}\nGLF0_1 ${GIANT.deltaFp}\n`, tim),
  ],
  [
    "the tim file's -pn flags",
    ({ par, rows, pulseNumbers }) =>
      loadText(
        par,
        flagged(rows, (i) => `-pn ${pulseNumbers[i]}`),
      ),
  ],
])('%s', (source, load) => {
  const files = filesFor(MEMBER, [GIANT]);

  test('number the pulses where the beam cannot', async () => {
    const { solution, reasons } = solvedPulsar(await load(files));
    expect([toasAfter(solution), solution.breaks]).toEqual([[14], []]);
    expect(wholeStepHz(solution.glitches[0]) / GIANT.deltaFp).toBeCloseTo(1, 5);
    expect(miscounts(solution.observations, files.pulseNumbers).slice(0, 14)).toEqual(
      NONE.slice(0, 14),
    );
    expect(miscounts(solution.observations.slice(14), files.pulseNumbers)).toEqual(NONE.slice(14));
    expect(reasons).toEqual([expect.stringContaining(source)]);
  });

  test('are ignored by a blind search', async () => {
    const blind = solvedPulsar(await load(files), { blind: true });
    const bare = solvedPulsar(await loadText(files.par, files.tim));
    expect([blind.solution, blind.reasons]).toEqual([bare.solution, []]);
    expect(blind.solution.glitches.map(wholeStepHz)).not.toContainEqual(
      expect.closeTo(GIANT.deltaFp, 5),
    );
  });
});

test("a par file's glitch that the ToAs do not have is dropped, and one that it lacks is found", async () => {
  const { par, tim } = filesFor(MEMBER, [step(55015.5, 2e-7)]);
  const { solution, reasons } = solvedPulsar(
    await loadText(`${par}GLEP_1 55007.5\nGLF0_1 1e-6\n`, tim),
  );
  expect([toasAfter(solution), reasons]).toEqual([[16], []]);
});

test('-pn flags that slip a turn lose to the right numbers', async () => {
  const { par, rows, pulseNumbers } = filesFor(MEMBER);
  const tim = flagged(rows, (i) => `-pn ${pulseNumbers[i] + (i > 11 ? 1 : 0)}`);
  const { solution, reasons } = solvedPulsar(await loadText(par, tim));
  expect(miscounts(solution.observations, pulseNumbers)).toEqual(NONE);
  expect([solution.glitches, solution.offsets, reasons]).toEqual([[], [], []]);
});
