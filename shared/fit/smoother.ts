// What a fit says at each point, with all its columns and resets left free.
import { tabulate } from '../base/numbers';
import { Cholesky } from './cholesky';
import { informationAt, scoreAt } from './filter';
import type { Gls, Part } from './gls';
import type { Covariance, State, Walks } from './state';
import { INFORMATION, SCORES } from './terms';
import { workspace, type Address } from './workspace';

/** The derivative of the log evidence by a log variance is (χ² − freedom) / 2. */
export interface Tally {
  chi2: number;
  freedom: number;
}

/**
 * The likelihood of a further step x in the state at a point is exp(r·x − x·N·x/2), and that of a
 * displacement d of the point alone is exp(u d − D d²/2).
 */
export class Smoother {
  private readonly scores: Float64Array;
  private readonly information: Float64Array;

  constructor(gls: Gls) {
    const count = gls.problem.values.length;
    const { scores } = smoothed(gls);
    const all = workspace().copyOut(scores, (SCORES + INFORMATION) * count);
    this.scores = all.subarray(0, SCORES * count);
    this.information = all.subarray(SCORES * count);
  }

  r(point: number): State {
    return scoreAt(this.scores, point);
  }

  n(point: number): Covariance {
    return informationAt(this.information, point);
  }

  u(point: number): number {
    return this.scores[SCORES * point + 3];
  }

  d(point: number): number {
    return this.information[INFORMATION * point + 6];
  }
}

/** Runs the smoother, unless its results are still in the workspace. Most fits are asked too little to need a copy. */
function smoothed(gls: Gls): { scores: Address; information: Address } {
  gls.intoWorkspace();
  const space = workspace();
  const count = gls.problem.values.length;
  const isDone = space.smoothed !== null;
  const scores = (space.smoothed ??= space.take((SCORES + INFORMATION) * count));
  const information = scores + 8 * SCORES * count;
  for (const part of isDone ? [] : gls.parts) {
    const bytes = 8 * part.segment.first;
    space.briefly(() =>
      smoothPart(gls, part, scores + SCORES * bytes, information + INFORMATION * bytes),
    );
  }
  return { scores, information };
}

/** u and D at a few points. */
export function displacementsAt(gls: Gls, points: readonly number[]): { u: number; d: number }[] {
  if (points.length === 0) return [];
  const { scores, information } = smoothed(gls);
  const { doubles } = workspace();
  return points.map((i) => ({
    u: doubles[scores / 8 + SCORES * i + 3],
    d: doubles[information / 8 + INFORMATION * i + 6],
  }));
}

export interface Tallies {
  /** At σ = 1. */
  walks: Record<keyof Walks, Tally>;
  /** For each group: of the errors as they are given, and of a variance that is added to them. */
  white: { given: Tally; added: Tally }[];
}

/** A point whose group is −1 counts in none. */
export function talliesOf(
  gls: Gls,
  errorTurns: Float64Array,
  groups: Int32Array,
  groupCount: number,
): Tallies {
  const { scores, information } = smoothed(gls);
  const space = workspace();
  return space.briefly(() => {
    const errorsAt = space.copyIn(errorTurns);
    const groupsAt = space.copyIn(groups);
    const sums = space.zeros(4 * (groupCount + 2));
    for (const { segment } of gls.parts) {
      const bytes = 8 * segment.first;
      space.kernel.tally(
        segment.steps,
        segment.count,
        scores + SCORES * bytes,
        information + INFORMATION * bytes,
        errorsAt + bytes,
        groupsAt + bytes,
        sums,
      );
    }
    const tallyAt = (n: number): Tally => ({
      chi2: space.doubles[sums / 8 + 2 * n],
      freedom: space.doubles[sums / 8 + 2 * n + 1],
    });
    return {
      walks: { f: tallyAt(0), fdot: tallyAt(1) },
      white: tabulate(groupCount, (n) => ({
        given: tallyAt(2 * n + 4),
        added: tallyAt(2 * n + 5),
      })),
    };
  });
}

/** The weights that mix a part's columns into directions whose amounts are independent, with unit variance. */
export function mixturesOf(gls: Gls, { columns }: Part): number[][] {
  const covariance: number[][] = [];
  for (let i = 0; i < columns.length; i++) {
    const row: number[] = [];
    for (let k = 0; k <= i; k++) row.push(gls.covariance(columns[i].index, columns[k].index));
    covariance.push(row);
  }
  return new Cholesky(covariance).keptColumns();
}

/** Writes a part's scores and information. */
function smoothPart(gls: Gls, part: Part, scores: Address, information: Address): void {
  const { kernel } = workspace();
  const { segment, columns } = part;
  const { steps, count, data, basis } = segment;
  kernel.smooth(steps, count, data.rest, scores, information);
  const mixtures = mixturesOf(gls, part);
  // They are taken out in pairs, so an odd one needs a blank beside it.
  const mixed = segment.blanks(mixtures.length + ((basis.length + mixtures.length) % 2));
  for (let k = 0; k < mixtures.length; k++) {
    const weights = mixtures[k];
    for (let j = 0; j < weights.length; j++) {
      if (weights[j]) kernel.accumulate(mixed[k], columns[j].rest, weights[j], segment.length);
    }
  }
  const directions = [...basis.map(({ rest }) => rest), ...mixed];
  for (let j = 0; j < directions.length; j += 2) {
    kernel.takeOut(steps, count, directions[j], directions[j + 1], information);
  }
}
