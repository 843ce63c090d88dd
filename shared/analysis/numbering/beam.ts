import type { OnFraction } from '../../hmm/engine';
import { gapSeconds, medianGapSeconds, type Series } from '../coherent/series';
import { CERTAIN } from '../coherent/walk';
import { asOutlier, hypothesis, laddersFor, observe, predicted } from './hypothesis';
import type { Belief, Hypothesis, Ladders, LevelChange } from './hypothesis';
import { jumpSeeds, startSeeds, type Reach } from './seeds';

// Keeps the likeliest ways of counting the turns from one ToA to the next. A jump has thousands of
// branches, so jumps are tried only where the best reading has run into trouble.

/** Readings this many nats behind the best are dropped. */
const DEPTH = 28;
/** Only those this near the best may change their noise or skip a ToA. */
const LEADING_DEPTH = 12;
const LEADERS = 10;
const RIVALS = 40;
const NARROWEST = 30;
const NARROWING = 0.55;

const LEVEL_CHANGES: LevelChange[] = [
  { red: 1, cost: 2.5 },
  { red: -1, cost: 2.5 },
  { white: 1, cost: 4 },
  { white: -1, cost: 4 },
];
const LOSS_COST = 14;
/** Some count fits even random phases a little, so a connection must gain this much at each ToA. */
const LEAST_GAIN = 0.4;
const START_COST = 4;
const TROUBLE_TOAS = 6;
const TROUBLE_NATS = 7;
/** While lost, a new start is tried at each of the first few ToAs, and then only now and then. */
const EAGER_STARTS = 6;
const START_INTERVAL = 3;

export interface Effort {
  /** The most turns that a step may add to a gap. */
  maxTurns: number;
  /** The beam is this wide after a seeding, and narrows as the ToAs decide. */
  width: number;
}

export const SMALL_STEPS: Effort = { maxTurns: 2, width: 400 };
export const ANY_STEPS: Effort = { maxTurns: 4000, width: 20_000 };
/** After this many readings with none on track, only small steps are tried, so that hopeless data end. */
const WORK_BUDGET = 1e6;
export const TRACKED_TOAS = 8;

interface Beam {
  /** The best first. */
  hypotheses: Hypothesis[];
  /** The best reading in which the phase is lost here. It is never dropped. */
  lost: Hypothesis;
  width: number;
}

/** A hash of the turns in the last two gaps. */
function recentCounts({ count, parent }: Hypothesis): number {
  const [last, earlier] = [parent?.count ?? 0, parent?.parent?.count ?? 0];
  return (Math.imul(count - last, 0x9e3779b1) + Math.imul(last - earlier, 0x85ebca6b)) >> 14;
}

/** Readings with the same recent counts and the same noise have the same future. */
function futureOf(reading: Hypothesis): number {
  const history = 2 * Math.min(reading.age - 2, 3) + Number(reading.reading === 'outlier');
  return (
    (recentCounts(reading) << 12) ^ (reading.redLevel << 6) ^ (reading.whiteLevel << 3) ^ history
  );
}

const isNew = (seen: Set<number>, key: number): boolean => seen.size < seen.add(key).size;

/** The first `count`, and then the best of each other way of counting, so that aliases live on. */
function bestAndRivals(sorted: Hypothesis[], count: number, floor: number): Hypothesis[] {
  const [futures, counts] = [new Set<number>(), new Set<number>()];
  const kept: Hypothesis[] = [];
  for (const reading of sorted) {
    if (kept.length >= count + RIVALS || reading.score < floor) break;
    if (reading.age >= 2 && !isNew(futures, futureOf(reading))) continue;
    if (isNew(counts, recentCounts(reading)) || kept.length < count) kept.push(reading);
  }
  return kept;
}

function pruned(children: Hypothesis[], width: number): Hypothesis[] {
  children.sort((a, b) => b.score - a.score);
  return bestAndRivals(children, width, (children[0]?.score ?? 0) - DEPTH);
}

const leadersOf = (sorted: Hypothesis[], floor: number): Hypothesis[] =>
  bestAndRivals(sorted, LEADERS, floor);

function branch(
  parent: Hypothesis,
  ...how: [z: number, ladders: Ladders, change?: LevelChange]
): { parent: Hypothesis; prior: Belief; peak: number } {
  const prior = predicted(parent, ...how);
  return { parent, prior, peak: prior.score - Math.log(prior.covariance.p00 + 0.01) / 2 };
}

const bestOf = ({ hypotheses: [first], lost }: Beam): Hypothesis =>
  first && first.score > lost.score ? first : lost;

class Search {
  private readonly ladders: Ladders;
  private readonly typicalGapSeconds: number;
  private work = 0;

  constructor(
    private readonly series: Series,
    private readonly allowed: Effort,
  ) {
    this.ladders = laddersFor(series);
    this.typicalGapSeconds = medianGapSeconds(series);
  }

  private get effort(): Effort {
    return this.work > WORK_BUDGET ? SMALL_STEPS : this.allowed;
  }

  first(known?: Belief): Beam {
    const par = { turns: 0, fHz: 0, fdot: 0, covariance: CERTAIN, redLevel: 0, whiteLevel: 0 };
    const children: Hypothesis[] = [];
    for (const seed of known ? [known] : startSeeds({ ...par, score: 0 }, this.reach(0))) {
      observe(seed, null, 'start', this.toa(0), this.ladders, -Infinity, children);
    }
    const lost = hypothesis(
      { ...(known ?? par), score: (known?.score ?? 0) - START_COST },
      null,
      'lost',
      0,
      0,
    );
    const { width } = this.effort;
    return { hypotheses: pruned(children, width), lost, width };
  }

  /** The beam at ToA i, from the one before it. */
  next(beam: Beam, i: number, mayJump: boolean): Beam {
    const { ladders } = this;
    const [toa, z] = [this.toa(i), gapSeconds(this.series, i - 1)];
    const best = bestOf(beam);
    let floor = best.score - DEPTH;
    const children: Hypothesis[] = [];
    const branching = beam.hypotheses.map((parent) => branch(parent, z, ladders));
    for (const parent of leadersOf(beam.hypotheses, best.score - LEADING_DEPTH)) {
      children.push(asOutlier(predicted(parent, z, ladders), parent, toa));
      branching.push(...LEVEL_CHANGES.map((change) => branch(parent, z, ladders, change)));
    }
    // Those with the likeliest branches go first, in case there is not room for all.
    for (const { parent, prior } of branching.sort((a, b) => b.peak - a.peak)) {
      if (children.length > 2 * this.effort.width) break;
      const next = children.length;
      observe(prior, parent, 'tracked', toa, ladders, floor, children);
      floor = Math.max(floor, (children[next]?.score ?? floor) - DEPTH);
    }

    const [leader] = beam.hypotheses;
    const { age } = beam.lost;
    const mayStart =
      mayJump || (best === beam.lost && (age < EAGER_STARTS || age % START_INTERVAL === 0));
    if (mayJump && leader) {
      for (const seed of jumpSeeds(leader, z, this.reach(i))) {
        observe(seed, leader, 'jump', toa, ladders, floor, children);
      }
    }
    if (mayStart && best === beam.lost) {
      const around = predicted(best, z, ladders, { cost: START_COST });
      for (const seed of startSeeds(around, this.reach(i))) {
        observe(seed, best, 'start', toa, ladders, floor, children);
      }
    }
    const onTrack = best.reading === 'tracked' && best.age >= TRACKED_TOAS && age === 0;
    this.work = onTrack && !mayJump ? 0 : this.work + children.length;

    const newlyLost = leader && leader.score - LOSS_COST > beam.lost.score;
    const [from, cost] = newlyLost ? [leader, LOSS_COST] : [beam.lost, -LEAST_GAIN];
    const lost = hypothesis(predicted(from, z, ladders, { cost }), from, 'lost', 0, cost);
    const width = mayStart ? this.effort.width : Math.max(NARROWEST, beam.width * NARROWING);
    return { hypotheses: pruned(children, width), lost, width };
  }

  private toa(i: number): { turns: number; errorTurns: number } {
    return { turns: this.series.turns[i], errorTurns: this.series.errorTurns[i] };
  }

  private reach(i: number): Reach {
    const { series, ladders } = this;
    return {
      series,
      ladders,
      gapSeconds: i + 1 < series.days.length ? gapSeconds(series, i) : this.typicalGapSeconds,
      maxTurns: this.effort.maxTurns,
    };
  }
}

/** How many ToAs back a reading's present trouble began, or 0 if it is in none. */
function troubledToas(best: Hypothesis): number {
  let [total, began] = [0, 0];
  let step: Hypothesis | null = best;
  for (let back = 1; step && back <= TROUBLE_TOAS; back++, step = step.parent) {
    total += step.surprise;
    if (step.surprise > 1) began = back;
    if (step.reading === 'jump' || step.reading === 'start') break;
  }
  return total > TROUBLE_NATS ? began : 0;
}

/** The likeliest reading of each ToA, from the first on. `known` is a spin that it may start from. */
export function bestPath(
  series: Series,
  effort: Effort,
  known?: Belief,
  onFraction?: OnFraction,
): Hypothesis[] {
  const count = series.days.length;
  const search = new Search(series, effort);
  const beams = new Map([[0, search.first(known)]]);
  const mayJump = new Uint8Array(count);
  const lookBack = TROUBLE_TOAS + 3;
  for (let i = 1, reached = 0; i < count; i++) {
    const beam = search.next(beams.get(i - 1) as Beam, i, mayJump[i] === 1);
    beams.set(i, beam);
    reached = Math.max(reached, i);
    beams.delete(reached - lookBack - 2);
    onFraction?.(reached / count);

    const back = troubledToas(bestOf(beam));
    if (back === 0) continue;
    // The first ToA or two after a glitch may have fitted by luck.
    const from = Math.max(1, i - back - 1, reached - lookBack);
    const untried = mayJump.subarray(from, i + 1).indexOf(0);
    if (untried < 0) continue;
    mayJump.fill(1, from, i + 1);
    i = from + untried - 1;
  }
  const path: Hypothesis[] = [];
  let step: Hypothesis | null = bestOf(beams.get(count - 1) as Beam);
  for (; step; step = step.parent) path.push(step);
  return path.reverse();
}
