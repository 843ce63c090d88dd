// The beam's step from one ToA to the next, written plainly. The kernel is tested against it.
import { clamp, extent } from '#shared/base/numbers';
import { advance, copyOf, WHITE_LEVELS, whiteVariance } from '#shared/connect/estimate';
import * as terms from '#shared/connect/terms';
import { update } from '#shared/fit/state';
import { BEAM_LN_ODDS } from '#shared/solution/priors';

const { redChange, whiteChange, outlier } = BEAM_LN_ODDS;
const LEVEL_CHANGES = [
  [1, 0, -redChange],
  [-1, 0, -redChange],
  [0, 1, -whiteChange],
  [0, -1, -whiteChange],
];

/** Values that agree to a billionth of the range keep their order. */
function falling(items, valueOf) {
  const [low, high] = extent(items.map(valueOf));
  const keyOf = (item) => Math.round(((high - valueOf(item)) * (2 ** 30 - 1)) / (high - low || 1));
  return items.toSorted((a, b) => keyOf(a) - keyOf(b));
}

const turnsIn = (one) => (one ? one.count - (one.parent?.count ?? 0) : 0);

/** The first `count`, and then the best of each other numbering. Of those with the same future, one is enough. */
function bestAndRivals(sorted, count, floor) {
  const [futures, numberings, kept] = [new Set(), new Set(), []];
  for (const one of sorted) {
    if (one.score < floor || kept.length >= count + terms.RIVALS) break;
    const counts =
      (Math.imul(turnsIn(one), 0x9e3779b1) + Math.imul(turnsIn(one.parent), 0x85ebca6b)) >> 14;
    const { redLevel, whiteLevel, age, outcome } = one;
    const future = String([counts, redLevel, whiteLevel, Math.min(age, 5), outcome === 'outlier']);
    if (age >= 2 && futures.has(future)) continue;
    futures.add(future);
    if (!numberings.has(counts) || kept.length < count) kept.push(one);
    numberings.add(counts);
  }
  return kept;
}

export class PlainStep {
  children = [];

  constructor(
    readonly ladders,
    readonly turns,
    readonly errorTurns,
    private floor,
  ) {}

  follow(rows, z, bestScore, room) {
    const { ladders, children } = this;
    const leaders = bestAndRivals(rows, terms.LEADERS, bestScore - terms.LEADING_DEPTH);
    for (const parent of leaders) {
      const skipped = advance(copyOf(parent), z, ladders, -outlier);
      this.add(skipped, parent, 'outlier', Math.round(skipped.turns - this.turns), -outlier);
    }
    const prior = (parent, [red, white, cost]) => {
      const redLevel = clamp(parent.redLevel + red, 0, ladders.sigmas.length - 1);
      const whiteLevel = clamp(parent.whiteLevel + white, 0, WHITE_LEVELS.length - 1);
      const estimate = advance({ ...copyOf(parent), redLevel, whiteLevel }, z, ladders, cost);
      const promise = estimate.score - Math.log(estimate.covariance.p00 + 0.01) / 2;
      return { parent, estimate, promise };
    };
    const priors = [
      ...rows.map((row) => prior(row, [0, 0, 0])),
      ...leaders.flatMap((row) => LEVEL_CHANGES.map((change) => prior(row, change))),
    ];
    for (const { parent, estimate } of falling(priors, ({ promise }) => promise)) {
      const first = children.length;
      if (first > room) break;
      this.branch(estimate, parent, 'tracked');
      this.floor = Math.max(this.floor, (children[first]?.score ?? -Infinity) - terms.DEPTH);
    }
  }

  branch(estimate, parent, how) {
    const { score, whiteLevel, covariance: p } = estimate;
    const variance = whiteVariance(WHITE_LEVELS[whiteLevel], this.errorTurns, this.ladders);
    const offset = estimate.turns - this.turns;
    const paid = how === 'tracked' ? parent.score - score : 0;
    const isSettling = how === 'tracked' && parent.age < 2;
    const mostTurns = isSettling ? terms.UNCOUNTABLE_SETTLING_TURNS : terms.UNCOUNTABLE_TURNS;
    if (how === 'start' || p.p00 > mostTurns ** 2) {
      const count = Math.round(offset);
      const covariance = { ...p, p00: variance, p01: 0, p02: 0 };
      const afresh = { ...estimate, turns: this.turns + count, covariance };
      const outcome = how === 'tracked' ? 'uncounted' : how;
      if (score >= this.floor) this.add(afresh, parent, outcome, count, paid);
      return;
    }
    const total = p.p00 + variance;
    const reach = Math.max(0.5, terms.BRANCH_SIGMAS * Math.sqrt(total));
    const covariance = { ...p };
    update(covariance, variance);
    for (let count = Math.ceil(offset - reach); count <= offset + reach; count++) {
      const gain = (count - offset) / total;
      const misfit = (gain * (count - offset)) / 2;
      const child = {
        ...estimate,
        turns: estimate.turns + p.p00 * gain,
        fHz: estimate.fHz + p.p01 * gain,
        fdot: estimate.fdot + p.p02 * gain,
        covariance,
        score: score - Math.log(2 * Math.PI * total) / 2 - misfit,
      };
      if (child.score >= this.floor) this.add(child, parent, how, count, paid + misfit - 0.5);
    }
  }

  pruned(width) {
    const sorted = falling(this.children, ({ score }) => score);
    return bestAndRivals(sorted, width, sorted[0]?.score - terms.DEPTH);
  }

  private add(estimate, parent, outcome, count, surprise) {
    const age = outcome === 'glitch' || outcome === 'start' ? 0 : parent.age + 1;
    this.children.push({ ...estimate, parent, outcome, count, age, surprise });
  }
}
