import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tabulate } from '#shared/base/numbers';
import { FastEngine } from '#shared/hmm/fast/fast-engine';
import { PlainEngine } from '#shared/hmm/plain/plain-engine';
import { allPaths, lnPathProbability, lnStepMatrix, lnSum } from '../support/brute-force';
import { arbitraryProblem, excess, worstExcess } from '../support/models';

const lnTotal = (paths) => lnSum(paths.map(({ lnP }) => lnP));
const tinyProblems = arbitraryProblem({ rows: 3, columns: 4, gaps: 3 });

describe.each([
  // The plain engine differs from enumeration by rounding alone; the fast one has its own tolerance.
  { name: 'plain', create: async (model) => new PlainEngine(model), tolerance: [1e-7, 1e-9] },
  { name: 'fast', create: (model) => FastEngine.create(model), tolerance: [0.01, 1e-4] },
])(
  'the $name engine against enumeration of every path',
  ({ create, tolerance: [absolute, relative] }) => {
    const check = (problems, numRuns, predicate) =>
      fc.assert(fc.asyncProperty(problems, predicate), { seed: 2020, numRuns });

    test('evidence and ln K', () =>
      check(tinyProblems, 60, async ({ model, jumps }) => {
        const scan = await (await create(model)).scan(jumps);
        const lnEvidence = lnTotal(allPaths(model, jumps));
        const lnK = model.gaps.map(
          (_, gap) => lnTotal(allPaths(model, [...jumps, gap])) - lnEvidence,
        );
        expect(excess(scan.lnEvidence, lnEvidence, absolute, relative)).toBeLessThan(1);
        expect(worstExcess(scan.lnK, lnK, absolute, relative)).toBeLessThan(1);
      }));

    test('joint and marginal posteriors', () =>
      check(tinyProblems, 60, async ({ model, jumps }) => {
        const { fCount, fdotCount } = model.grid;
        const engine = await create(model);
        const paths = allPaths(model, jumps);
        const lnEvidence = lnTotal(paths);
        const posterior = (gap, count, indexOf) =>
          tabulate(
            count,
            (i) => lnTotal(paths.filter(({ states }) => indexOf(states[gap]) === i)) - lnEvidence,
          );
        const each = (count, indexOf) =>
          model.gaps.flatMap((_, gap) => posterior(gap, count, indexOf));

        const { lnF, lnFdot, jointModes } = await engine.marginals(jumps);
        expect(
          worstExcess(
            lnF,
            each(fCount, (state) => state % fCount),
            absolute,
            relative,
          ),
        ).toBeLessThan(1);
        expect(
          worstExcess(
            lnFdot,
            each(fdotCount, (state) => Math.floor(state / fCount)),
            absolute,
            relative,
          ),
        ).toBeLessThan(1);
        const joint = posterior(1, fCount * fdotCount, (state) => state);
        expect(worstExcess(await engine.joint(jumps, 1), joint, absolute, relative)).toBeLessThan(
          1,
        );
        expect(Math.max(...joint) - joint[jointModes[1]]).toBeLessThan(absolute);
      }));

    test('no path is more probable than the Viterbi path', () =>
      check(tinyProblems, 60, async ({ model, jumps }) => {
        const best = allPaths(model, jumps).reduce(
          (most, { lnP }) => Math.max(most, lnP),
          -Infinity,
        );
        const found = lnPathProbability(model, jumps, (await create(model)).viterbi(jumps));
        expect(excess(found, best, absolute, relative)).toBeLessThan(1);
      }));

    // Too many paths to list, but wide enough for both ramps of the jump to show.
    test('evidence and Viterbi against dense matrices on wider grids', () =>
      check(arbitraryProblem({ rows: 5, columns: 19, gaps: 4 }), 40, async ({ model, jumps }) => {
        const count = model.grid.fCount * model.grid.fdotCount;
        const matrices = model.gaps.map((gap, n) => lnStepMatrix(model, gap, jumps.includes(n)));
        const through = (combine) =>
          combine(
            matrices.reduce(
              (alpha, matrix) =>
                alpha.map((_, to) => combine(alpha.map((value, from) => value + matrix[from][to]))),
              new Array(count).fill(-Math.log(count)),
            ),
          );
        const engine = await create(model);
        expect(
          excess((await engine.scan(jumps)).lnEvidence, through(lnSum), absolute, relative),
        ).toBeLessThan(1);
        const found = lnPathProbability(model, jumps, engine.viterbi(jumps));
        expect(
          excess(
            found,
            through((terms) => Math.max(...terms)),
            absolute,
            relative,
          ),
        ).toBeLessThan(1);
      }));
  },
);
