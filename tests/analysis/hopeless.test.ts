// Hopeless data take half a minute to use up their work, so here each fit counts for far more.
import { expect, test, vi } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { workSoFar } from '#shared/fit/work';
import { loadMember, step } from '../support/population';
import { displaced, whiteMember } from '../support/solved';

const meter = vi.hoisted(() => ({ factor: 1 }));
vi.mock('#shared/fit/work', async (original) => {
  const own = await original();
  return { ...own, workSoFar: () => meter.factor * own.workSoFar() };
});

async function planned(factor, setUp = {}) {
  const member = displaced(whiteMember(1, 200), (i) => 0.02 * Math.floor(i / 23));
  const glitches = tabulate(4, (n) => step(55030.5 + 40 * n, 3e-8));
  const pulsar = await loadMember(member, glitches);
  meter.factor = factor;
  const before = workSoFar();
  const plan = planSections(pulsar, [setUp]);
  return { ...plan, work: (workSoFar() - before) / factor };
}

const STOPPED = expect.stringMatching(/timing solution was stopped/);

test('a search that runs out of work ends early, says so, and claims nothing', async () => {
  const [whole, stopped] = [await planned(1), await planned(1e5)];
  expect(whole.warnings).not.toContainEqual(STOPPED);
  expect(whole.sections).not.toHaveLength(0);
  expect(whole.completeness).not.toBeNull();

  expect(stopped.work).toBeLessThan(whole.work / 4);
  expect(stopped.warnings).toEqual([STOPPED, expect.stringMatching(/is not searched/)]);
  expect(stopped).toMatchObject({ sections: [], completeness: null });
  expect(stopped.solution.observations).toHaveLength(200);
});

test("a section of the user's own is searched all the same", async () => {
  const { sections, warnings } = await planned(1e5, { uncut: true });
  expect(sections).toHaveLength(1);
  expect(warnings).toEqual([STOPPED]);
});
