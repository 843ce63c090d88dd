import { expect, test } from 'vitest';
import { FastEngine } from '#shared/hmm/fast/fast-engine';
import { greedySearch } from '#shared/hmm/greedy';
import { PlainEngine } from '#shared/hmm/plain/plain-engine';
import { trackOf } from '#shared/hmm/track';
import { caseNames, loadCase } from '../support/cases';
import { excess, worstExcess } from '../support/models';
import { describeWithShared } from '../support/needs';

const ENGINES = [
  // The tolerances in ln K are the command line's contract.
  { engine: 'plain', create: async (model) => new PlainEngine(model), tolerance: [0.001, 1e-7] },
  { engine: 'fast', create: (model) => FastEngine.create(model), tolerance: [0.01, 1e-4] },
];

describeWithShared("glitch_hmm's Bayes factors", () => {
  const rows = caseNames().flatMap((name) => ENGINES.map((engine) => ({ name, ...engine })));
  test.each(rows)(
    '$name, $engine engine',
    async ({ name, create, tolerance: [absolute, relative] }) => {
      const { model, expected } = await loadCase(name);
      expect(model.gaps.length + 1).toBe(expected.toas);
      expect(model.grid).toEqual(expected.grid);
      expect(model.sigma / expected.sigma).toBeCloseTo(1, 10);

      const engine = await create(model);
      const { rounds, jumps } = await greedySearch(engine);
      expect(jumps.map(({ gap }) => gap + 1)).toEqual(expected.reference.gaps);
      rounds.forEach(({ lnK, lnEvidence }, i) => {
        const untested = (values) => values.map((value) => value === null);
        expect(untested(lnK)).toEqual(untested(expected.rounds[i].lnK));
        const reference = expected.reference.lnK[i].map((value, gap) =>
          lnK[gap] === null ? null : value,
        );
        expect(worstExcess(lnK, reference, absolute, relative)).toBeLessThan(1);
        expect(excess(lnEvidence, expected.rounds[i].lnEvidence, absolute, relative)).toBeLessThan(
          1,
        );
      });

      const { fStep, fdotStep } = model.grid;
      const track = trackOf(model.grid, await engine.marginals(jumps.map(({ gap }) => gap)));
      for (const [key, step] of Object.entries({
        fMode: fStep,
        fMean: fStep,
        fSd: fStep,
        fdotMode: fdotStep,
      })) {
        expect(worstExcess(track[key], expected.track[key], step / 1000, 0), key).toBeLessThan(1);
      }
    },
  );
});
