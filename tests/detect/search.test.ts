import { describe, expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { ignoreProgress } from '#shared/base/progress';
import { candidatesOf } from '#shared/detect/candidate';
import { searchSection } from '#shared/detect/search';
import { gridOver } from '#shared/detect/sections/typed-grid';
import { describeWithShared } from '../support/needs';
import { step } from '../support/population';
import { loadSet, loadText } from '../support/pulsars';
import { PAR, simulatedTim } from '../support/simulated';

const GRID = gridOver([-2e-8, 1.5e-7, 1e-9], [-1e-14, 1e-14, 2e-15]);

async function search(pulsar, setUps = [{}]) {
  const plan = planSections(pulsar, setUps, { blind: true });
  const options = { engine: 'fast', onProgress: ignoreProgress } as const;
  const results = await Promise.all(
    plan.sections.map(async (section) => (await searchSection(section, options)).result),
  );
  return {
    plan,
    results,
    candidates: candidatesOf(results),
    warnings: [...plan.warnings, ...results.flatMap((r) => r.warnings)],
  };
}

describe('a search', () => {
  test.each([1e-8, 3e-7, 5e-6])(
    'finds a step of %d Hz with no set-up, and nothing else',
    async (stepHz) => {
      const { candidates } = await search(
        await loadText(PAR, await simulatedTim({ glitches: [step(58040.6, stepHz)] })),
      );
      expect(candidates).toHaveLength(1);
      expect(Math.abs(candidates[0].before - 58040.6)).toBeLessThan(2);
      expect(Math.abs(candidates[0].trackStepHz / stepHz - 1)).toBeLessThan(0.25);
    },
  );

  test('finds nothing in timing noise, and warns of nothing', async () => {
    const { candidates, warnings } = await search(
      await loadText(PAR, await simulatedTim({ glitches: [] })),
    );
    expect([candidates, warnings]).toEqual([[], []]);
  });

  test('numbers every pulse rightly through a glitch of many turns', async () => {
    const tim = await simulatedTim({ glitches: [step(58040.6, 5e-6)], sigma: 0 });
    const { results } = await search(await loadText(PAR, tim), [{ uncut: true }]);
    const { toas } = await loadText(`${PAR}GLEP_1 58040.6\nGLF0_1 5e-6`, tim);
    expect(results[0].viterbi.pulseNumbers).toEqual(
      toas.map((toa) => toa.pulseNumber - toas[0].pulseNumber),
    );
  });

  test("is blind to the par file's glitch terms, and to the order and repeats of ToAs", async () => {
    const tim = await simulatedTim();
    const rows = tim.trim().split('\n').slice(2);
    const muddled = ['FORMAT 1', ...rows.toReversed(), rows[5]].join('\n');
    const plain = await search(await loadText(PAR, tim), [{ grid: GRID, minToaGapDays: 0 }]);
    const other = await search(await loadText(`${PAR}GLEP_1 58040\nGLF0_1 1e-7`, muddled), [
      { grid: GRID, minToaGapDays: 0 },
    ]);
    expect(other.results[0].rounds).toEqual(plain.results[0].rounds);
    expect(other.warnings).toEqual([expect.stringContaining('1 repeated ToA')]);
  });

  test('counts a glitch in two overlapping sections once', async () => {
    const setUps = [
      { grid: GRID, toMjd: 58060 },
      { grid: GRID, fromMjd: 58020 },
    ];
    const { results, candidates } = await search(await loadText(PAR, await simulatedTim()), setUps);
    expect(results.map(({ jumps }) => jumps.length > 0)).toEqual([true, true]);
    expect(candidates).toHaveLength(1);
  });

  test('warns when the spin leaves the grid', async () => {
    const grid = gridOver([-2e-8, 5e-8, 1e-9], [-1e-14, 1e-14, 2e-15]);
    const { warnings } = await search(await loadText(PAR, await simulatedTim()), [{ grid }]);
    expect(warnings).toContainEqual(expect.stringContaining("touches the grid's upper edge in f,"));
  });

  test('cuts the data at a gap of years, and says that it cannot see into it', async () => {
    const tim = await simulatedTim({
      spansMjd: [
        [58000, 58030],
        [59000, 59030],
      ],
      glitches: [],
    });
    const { results, warnings } = await search(await loadText(PAR, tim));
    expect(results.map(({ mjds }) => mjds.length)).toEqual([30, 30]);
    expect(warnings).toEqual([
      expect.stringMatching(/connection is lost from MJD 58029.* to 59000/),
    ]);
  });

  test('keeps a jump that is forced, with its ln K, and refuses one that is forbidden', async () => {
    const pulsar = await loadText(PAR, await simulatedTim());
    const [free] = (await search(pulsar, [{ grid: GRID }])).results;
    const forced = await search(pulsar, [{ grid: GRID, forcedMjds: [58020] }]);
    const [{ gap, lnK }] = forced.results[0].jumps;
    expect(lnK).toBeCloseTo(free.rounds[0].lnK[gap], 3);
    expect(forced.candidates.map(({ foundBy }) => foundBy)).toEqual(['hand', 'hmm']);
    const best = free.jumps[0].gap;
    const forbiddenMjds = [(free.mjds[best] + free.mjds[best + 1]) / 2];
    const [refused] = (await search(pulsar, [{ grid: GRID, forbiddenMjds }])).results;
    expect(refused.jumps.map((jump) => jump.gap)).not.toContain(best);
  });

  test('takes simultaneous bands as they are, when told not to average', async () => {
    const bands = [635, 1400].map((freqMhz) => ({ freqMhz, errorUs: 30 }));
    const pulsar = await loadText(PAR, await simulatedTim({ bands, cadenceDays: 2 }));
    const { sections, glitches, lostSpans } = planSections(pulsar, [{}], { averageHours: 0 });
    expect([sections.map(({ observations }) => observations.length), lostSpans]).toEqual([
      [80],
      [],
    ]);
    expect(glitches.map(({ before, after }) => before < 58040.6 && after > 58040.6)).toEqual([
      true,
    ]);
  });

  test('holds the coherent scan to a raised threshold too, and refuses an absurd σ', async () => {
    const pulsar = await loadText(PAR, await simulatedTim());
    expect((await search(pulsar, [{ threshold: 1e9 }])).candidates).toEqual([]);
    await expect(search(pulsar, [{ sigma: 1 }])).rejects.toThrow(/^σ is too large/);
  });

  test('needs four ToAs', async () => {
    const pulsar = await loadText(PAR, await simulatedTim());
    expect(() => planSections(pulsar, [{ toMjd: 58003 }])).toThrow(
      /^a.tim: too few ToAs.* leave 3; the file has 80/,
    );
  });
});

describeWithShared('a search of real data with no set-up', () => {
  test("numbers J1452-6036's pulses as its published -pn flags do", async () => {
    const pulsar = await loadSet('utmost/J1452-6036-extended');
    const { plan, results, candidates } = await search(pulsar);
    expect(candidates.map(({ before, after }) => [before.toFixed(2), after.toFixed(2)])).toEqual([
      ['58599.61', '58603.60'],
    ]);
    // An average is some whole turns from the ToA that it is named for.
    const [{ observations }] = planSections(pulsar, [{}], {
      averageHours: 0,
      blind: true,
    }).sections;
    const published = observations.map(({ toa }) => pulsar.toas[toa].pulseNumber);
    const sinceFirst = (numbers) => numbers.map((number) => number - numbers[0]);
    expect(sinceFirst(observations.map(({ pulseNumber }) => pulseNumber))).toEqual(
      sinceFirst(published),
    );
    const counted = plan.sections[0].observations.map(({ pulseNumber }) => pulseNumber);
    expect(results[0].viterbi.pulseNumbers).toEqual(sinceFirst(counted));
  });
});
