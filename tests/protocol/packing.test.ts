import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { packed, unpacked } from '#shared/protocol/packing';
import { renumbered, withOutliers } from '#shared/solution/edits';
import { turnedBy } from '#shared/solution/observation';
import { loadMember, step } from '../support/population';
import { solved, whiteMember } from '../support/solved';

const carried = (value) => unpacked(structuredClone(packed(value)));

async function solutionWithEverything() {
  const { solution } = await solved(whiteMember(1), [step(55030.5, 1e-6)]);
  const observations = solution.observations.map((one, i) => ({
    ...one,
    group: i % 2,
    dm: 60 + i,
    secondsPerDm: i / 7,
    sessionDays: [one.sessionDays[0], one.sessionDays[1] + 0.01],
    derivatives: [i / 3, -i],
  }));
  const some = {
    ...solution,
    observations: observations.slice(3),
    unnumbered: observations.slice(0, 3),
  };
  return withOutliers(some, (i) => i === 5);
}

test('a solution arrives as it was, alone or in a request', async () => {
  const solution = await solutionWithEverything();
  expect(packed({ solution }).solution.observations).toBeInstanceOf(Float64Array);
  expect(carried(solution)).toEqual(solution);
  expect(carried({ solution, key: 'a' })).toEqual({ solution, key: 'a' });
  for (const other of [null, 'text', [1], { solution: null }]) {
    expect(carried(other)).toEqual(other);
  }
});

test('the same solution arrives as the same object, and no other does', async () => {
  const solution = await solutionWithEverything();
  expect(carried(solution)).toBe(carried(solution));
  for (const other of [
    renumbered(solution, (i) => Number(i === 9)),
    { ...solution, unnumbered: solution.unnumbered.slice(1) },
    { ...solution, pins: { fix: ['F2'] } },
  ]) {
    carried(solution);
    expect(carried(other)).toEqual(other);
  }
});

test('solutions with the same ToAs share their observations', async () => {
  const solution = await solutionWithEverything();
  const [one, other] = [solution, { ...solution, glitches: [] }].map(carried);
  expect([other.glitches, other.observations === one.observations]).toEqual([[], true]);
});

test("a plan's sections and completeness travel as tables, and arrive as they were", async () => {
  const plan = planSections(await loadMember(whiteMember(1), [step(55030.5, 1e-6)]), [{}]);
  const sections = plan.sections.map((one) => ({
    key: 'a',
    plan: {
      ...one,
      observations: one.observations.map((observation, i) =>
        turnedBy({ ...observation, dm: 60 + i, secondsPerDm: i / 7 }, 0),
      ),
    },
  }));
  const planned = { sections, completeness: plan.completeness, solutionKey: 'b' };
  const sent = packed(planned);
  for (const table of [sent.sections[0].plan.observations, sent.completeness.gaps]) {
    expect(table).toBeInstanceOf(Float64Array);
    expect(table.length).toBeGreaterThan(0);
  }
  expect(carried(planned)).toEqual(planned);
  expect(carried({ ...planned, completeness: null }).completeness).toBeNull();
});
