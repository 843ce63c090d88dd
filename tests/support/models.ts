import fc from 'fast-check';
import { seededRandom } from '#shared/base/random';
import type { Model } from '#shared/hmm/model';

const DAY = 86400;
const decades = (low: number, high: number) =>
  fc.integer({ min: 100 * low, max: 100 * high }).map((hundredths) => 10 ** (hundredths / 100));

/**
 * Models with data in them: a spin that starts on the grid and may glitch, seen with noise. They
 * take in one row, one column, drifts longer than the grid, and ToAs seconds or months apart.
 */
export function arbitraryModel(most: { rows: number; columns: number; gaps: number }) {
  const halfRows = (most.rows - 1) / 2;
  return fc
    .record({
      fCount: fc.integer({ min: 1, max: most.columns }),
      fdotCount: fc.integer({ min: 0, max: halfRows }).map((half) => 2 * half + 1),
      fStep: decades(-10, -7),
      columnsPerRowInADay: decades(-2, 2),
      rowsOfWanderInADay: decades(-1.5, 1.5),
      rowsOffCentre: fc.integer({ min: -halfRows, max: halfRows }),
      gapSeconds: fc.array(
        fc.oneof(
          { arbitrary: decades(4.5, 5.7), weight: 6 },
          { arbitrary: decades(0, 3), weight: 1 },
          { arbitrary: decades(6, 7), weight: 1 },
        ),
        { minLength: 3, maxLength: most.gaps, size: 'max' },
      ),
      errorTurns: decades(-4, -1.5),
      glitchInGrids: fc.integer({ min: -50, max: 120 }).map((percent) => percent / 100),
      seed: fc.nat(),
      walk: fc.constantFrom('fdot', 'fdot', 'f'),
    })
    .map(({ fCount, fdotCount, fStep, gapSeconds, errorTurns, seed, walk, ...shape }): Model => {
      const random = seededRandom(seed);
      const fdotStep = (shape.columnsPerRowInADay * fStep) / DAY;
      const middleRow = (fdotCount - 1) / 2;
      const zeroRow = middleRow + Math.max(-middleRow, Math.min(middleRow, shape.rowsOffCentre));
      const fMin = -Math.floor(fCount / 3) * fStep;
      const glitchGap = random.uniform(0, gapSeconds.length);
      const gaps = gapSeconds.map((seconds, n) => {
        const f = n > glitchGap ? shape.glitchInGrids * fCount * fStep : 0;
        const turns = errorTurns * random.normal() - f * seconds;
        return {
          seconds,
          secularTurns: turns - Math.round(turns),
          varianceSeconds2: (errorTurns / 10) ** 2,
        };
      });
      return {
        grid: { fMin, fStep, fCount, fdotMin: -zeroRow * fdotStep, fdotStep, fdotCount },
        sigma: (shape.rowsOfWanderInADay * (walk === 'f' ? fStep : fdotStep)) / Math.sqrt(DAY),
        walk,
        frequencyHz: 10,
        gaps,
      };
    });
}

/** A model with up to two of its gaps holding a jump. */
export function arbitraryProblem(most: Parameters<typeof arbitraryModel>[0]) {
  return fc
    .tuple(arbitraryModel(most), fc.array(fc.nat(), { maxLength: 2 }))
    .map(([model, picks]) => ({
      model,
      jumps: [...new Set(picks.map((pick) => pick % model.gaps.length))],
    }));
}

/** How far a value is from the truth, in units of a tolerance. Equal infinities agree. */
export function excess(value: number, truth: number, absolute: number, relative: number) {
  return value === truth ? 0 : Math.abs(value - truth) / (absolute + relative * Math.abs(truth));
}

export function worstExcess(
  values: ArrayLike<number>,
  truths: ArrayLike<number>,
  absolute: number,
  relative: number,
) {
  return Array.from(truths).reduce(
    (worst, truth, i) => Math.max(worst, excess(values[i], truth, absolute, relative)),
    0,
  );
}
