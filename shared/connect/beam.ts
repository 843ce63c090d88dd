import { byFallingValue } from '../base/numbers';
import type { OnFraction } from '../hmm/engine';
import { gapSeconds, medianGapSeconds, type Series } from '../solution/observation';
import { BEAM_LN_ODDS, LN_ODDS } from '../solution/priors';
import {
  advance,
  blankEstimate,
  copyOf,
  laddersFor,
  UNCHANGED,
  type Estimate,
  type Ladders,
  type LevelChange,
} from './estimate';
import { Hypotheses, NO_PARENT, type Hypothesis } from './hypotheses';
import { branch, skip, type NextToa } from './update';
import { glitchSeeds, startSeeds, type Seeding } from './seeds';

// Keeps the likeliest pulse numberings from one ToA to the next. A glitch has thousands of
// branches, so glitches are tried only where the best hypothesis has run into trouble.

/** Hypotheses this many nats behind the best are dropped. */
const DEPTH = 28;
/** Only those this near the best may change their noise or skip a ToA. */
const LEADING_DEPTH = 12;
const LEADERS = 10;
const RIVALS = 40;
const NARROWEST = 30;
const NARROWING = 0.55;

const LEVEL_CHANGES: LevelChange[] = [
  { red: 1, white: 0, cost: -BEAM_LN_ODDS.redChange },
  { red: -1, white: 0, cost: -BEAM_LN_ODDS.redChange },
  { red: 0, white: 1, cost: -BEAM_LN_ODDS.whiteChange },
  { red: 0, white: -1, cost: -BEAM_LN_ODDS.whiteChange },
];
const TROUBLE_TOAS = 6;
const TROUBLE_NATS = 7;
const ADRIFT_TOAS = 2;
/** While lost, a new start is tried at each of the first few ToAs, and then only now and then. */
const EAGER_STARTS = 6;
const START_INTERVAL = 3;

export interface Effort {
  /** The most turns that a step may add to a gap. */
  maxTurns: number;
  /** The beam is this wide after a seeding, and narrows as the ToAs decide. */
  width: number;
  /** The ToAs at which small steps are known to be enough. */
  isPlain?: readonly boolean[];
  /** It is slow to give up phase connection, and may find some where there is none. */
  isBold?: boolean;
}

export const SMALL_STEPS: Effort = { maxTurns: 2, width: 400 };
export const ANY_STEPS: Effort = { maxTurns: 4000, width: 20_000 };
/** After this many hypotheses with none on track, only small steps are tried, so that hopeless data end. */
const WORK_BUDGET = { usual: 1e6, bold: 3e6 };
export const TRACKED_TOAS = 8;
/** The table is cleared of dead ends whenever it has doubled, and grown by this many rows. */
const SPARE_ROWS = 50_000;

/** Rows of the table of hypotheses. */
interface Beam {
  /** The best first. */
  rows: number[];
  /** The best hypothesis in which the phase is lost here. It is never dropped. */
  lost: number;
  width: number;
}

const isNew = (seen: Set<number>, key: number): boolean => seen.size < seen.add(key).size;

/** The first `count`, and then the best of each other numbering, so that aliases live on. */
function bestAndRivals(
  table: Hypotheses,
  sorted: ArrayLike<number>,
  count: number,
  floor: number,
): number[] {
  const [futures, counts] = [new Set<number>(), new Set<number>()];
  const kept: number[] = [];
  for (let n = 0; n < sorted.length && kept.length < count + RIVALS; n++) {
    const row = sorted[n];
    if (table.score(row) < floor) break;
    if (table.age(row) >= 2 && !isNew(futures, table.future(row))) continue;
    if (isNew(counts, table.recentCounts(row)) || kept.length < count) kept.push(row);
  }
  return kept;
}

class Search {
  readonly kept = new Hypotheses();
  /** Those of the ToA in hand, before they are pruned. */
  private readonly children = new Hypotheses(this.kept);
  private readonly scratch = blankEstimate();
  private readonly ladders: Ladders;
  private readonly typicalGapSeconds: number;
  private work = 0;
  private toa = 0;
  private liveRows = 0;

  constructor(
    private readonly series: Series,
    private readonly allowed: Effort,
  ) {
    this.ladders = laddersFor(series);
    this.typicalGapSeconds = medianGapSeconds(series);
  }

  private get effort(): Effort {
    const { isBold, isPlain } = this.allowed;
    const isSpent = this.work > WORK_BUDGET[isBold ? 'bold' : 'usual'];
    return isSpent || isPlain?.[this.toa] ? SMALL_STEPS : this.allowed;
  }

  first(known?: Estimate): Beam {
    const toa = this.arrival(0, -Infinity);
    for (const seed of known ? [known] : startSeeds(blankEstimate(), this.seeding(0))) {
      branch(toa, copyOf(seed), NO_PARENT, 'start');
    }
    const adrift = copyOf(known ?? blankEstimate());
    adrift.score += BEAM_LN_ODDS.start;
    const { width } = this.effort;
    return {
      rows: this.pruned(width),
      lost: this.kept.add(adrift, NO_PARENT, 'lost', 0, 0),
      width,
    };
  }

  /** The beam at ToA i, from the one before it. */
  next(beam: Beam, i: number, mayGlitch: boolean): Beam {
    const { kept, ladders } = this;
    const z = gapSeconds(this.series, i - 1);
    const best = this.bestOf(beam);
    const toa = this.arrival(i, kept.score(best) - DEPTH);
    this.follow(beam.rows, kept.score(best), z, toa);

    const leader = beam.rows.at(0);
    const lostAge = kept.age(beam.lost);
    const isDue = lostAge < EAGER_STARTS || lostAge % START_INTERVAL === 0;
    const mayStart = this.isAdrift(beam) && (mayGlitch || isDue);
    if (mayGlitch && leader !== undefined) {
      for (const seed of glitchSeeds(kept.estimate(leader), z, this.seeding(i))) {
        branch(toa, copyOf(seed), leader, 'glitch');
      }
    }
    if (mayStart) {
      const around = advance(kept.estimate(beam.lost), z, ladders, {
        ...UNCHANGED,
        cost: -BEAM_LN_ODDS.start,
      });
      for (const seed of startSeeds(around, this.seeding(i))) {
        branch(toa, copyOf(seed), beam.lost, 'start');
      }
    }
    const onTrack =
      kept.outcome(best) === 'tracked' && kept.age(best) >= TRACKED_TOAS && lostAge === 0;
    this.work = onTrack && !mayGlitch ? 0 : this.work + this.children.size;

    const newlyLost =
      leader !== undefined && kept.score(leader) + LN_ODDS.break > kept.score(beam.lost);
    const [from, cost] = newlyLost
      ? [leader, -LN_ODDS.break]
      : [beam.lost, -BEAM_LN_ODDS[this.allowed.isBold ? 'stayingLostIfBold' : 'stayingLost']];
    const adrift = advance(kept.estimate(from), z, ladders, { ...UNCHANGED, cost });
    const width =
      mayStart || mayGlitch ? this.effort.width : Math.max(NARROWEST, beam.width * NARROWING);
    return { rows: this.pruned(width), lost: kept.add(adrift, from, 'lost', 0, cost), width };
  }

  bestOf({ rows, lost }: Beam): number {
    return rows.length > 0 && this.kept.score(rows[0]) > this.kept.score(lost) ? rows[0] : lost;
  }

  /**
   * Whether the best hypothesis has lately done no better than a lost one. With enough noise it is never
   * surprised, and yet it predicts nothing. One that is paying for a glitch or a start is given time.
   */
  private isAdrift(beam: Beam): boolean {
    const [best, lostAge] = [this.bestOf(beam), this.kept.age(beam.lost)];
    if (best === beam.lost || lostAge >= TRACKED_TOAS) return true;
    return lostAge >= ADRIFT_TOAS && this.kept.age(best) > lostAge;
  }

  /** How many ToAs back the best hypothesis's present trouble began, or 0 if it is in none. */
  troubledToas(beam: Beam): number {
    const { kept } = this;
    let [total, began, row] = [0, 0, this.bestOf(beam)];
    for (let back = 1; row !== NO_PARENT && back <= TROUBLE_TOAS; back++) {
      total += kept.surprise(row);
      if (kept.surprise(row) > 1) began = back;
      if (kept.outcome(row) === 'glitch' || kept.outcome(row) === 'start') break;
      row = kept.parent(row);
    }
    const lostAge = kept.age(beam.lost);
    const drifted = lostAge < TROUBLE_TOAS && this.isAdrift(beam) ? lostAge + 1 : 0;
    return Math.max(drifted, total > TROUBLE_NATS ? began : 0);
  }

  /** Now and then frees the rows that none of these beams descends from. */
  tidy(beams: Map<number, Beam>): void {
    if (this.kept.size < 2 * this.liveRows + SPARE_ROWS) return;
    const all = [...beams.values()];
    const moved = this.kept.keepOnly(all.flatMap(({ rows, lost }) => rows.concat(lost)));
    for (const beam of all) {
      beam.rows = beam.rows.map((row) => moved[row]);
      beam.lost = moved[beam.lost];
    }
    this.liveRows = this.kept.size;
  }

  /** Predicts each hypothesis on with no glitch. The leaders may also skip the ToA or change their noise. */
  private follow(rows: number[], bestScore: number, z: number, toa: NextToa): void {
    const { kept, children, ladders, scratch } = this;
    const leaders = bestAndRivals(kept, rows, LEADERS, bestScore - LEADING_DEPTH);
    for (const row of leaders) skip(toa, advance(kept.estimate(row, scratch), z, ladders), row);

    const parents = rows.concat(leaders.flatMap((row) => LEVEL_CHANGES.map(() => row)));
    const prior = (n: number): Estimate => {
      const extra = n - rows.length;
      const change = extra < 0 ? UNCHANGED : LEVEL_CHANGES[extra % LEVEL_CHANGES.length];
      return advance(kept.estimate(parents[n], scratch), z, ladders, change);
    };
    // Those with the likeliest branches go first, in case there is not room for all.
    const order = byFallingValue(parents.length, (n) => {
      const { score, covariance } = prior(n);
      return score - Math.log(covariance.p00 + 0.01) / 2;
    });
    const room = 2 * Math.max(this.effort.width, rows.length);
    for (let k = 0; k < order.length && children.size <= room; k++) {
      const first = children.size;
      branch(toa, prior(order[k]), parents[order[k]], 'tracked');
      if (children.size > first) toa.floor = Math.max(toa.floor, children.score(first) - DEPTH);
    }
  }

  /** Moves the best of the children to the table of those that are kept. */
  private pruned(width: number): number[] {
    const { kept, children } = this;
    if (children.size === 0) return [];
    const sorted = byFallingValue(children.size, (row) => children.score(row));
    const best = bestAndRivals(children, sorted, width, children.score(sorted[0]) - DEPTH);
    return best.map((row) => kept.adopt(children, row));
  }

  private arrival(i: number, floor: number): NextToa {
    const { series, kept: parents, children } = this;
    const { medianErrorTurns } = this.ladders;
    children.size = 0;
    this.toa = i;
    const [turns, errorTurns] = [series.turns[i], series.errorTurns[i]];
    return { turns, errorTurns, medianErrorTurns, floor, parents, children };
  }

  private seeding(i: number): Seeding {
    const { series, ladders } = this;
    return {
      series,
      ladders,
      gapSeconds: i + 1 < series.days.length ? gapSeconds(series, i) : this.typicalGapSeconds,
      maxTurns: this.effort.maxTurns,
    };
  }
}

/** The likeliest hypothesis at each ToA, from the first on. `known` is a spin that it may start from. */
export function bestPath(
  series: Series,
  effort: Effort,
  known?: Estimate,
  onFraction?: OnFraction,
): Hypothesis[] {
  const count = series.days.length;
  const search = new Search(series, effort);
  const beams = new Map([[0, search.first(known)]]);
  const mayGlitch = new Uint8Array(count);
  const lookBack = TROUBLE_TOAS + 3;
  for (let i = 1, reached = 0; i < count; i++) {
    const beam = search.next(beams.get(i - 1) as Beam, i, mayGlitch[i] === 1);
    beams.set(i, beam);
    reached = Math.max(reached, i);
    beams.delete(reached - lookBack - 2);
    search.tidy(beams);
    onFraction?.(reached / count);

    const back = search.troubledToas(beam);
    if (back === 0) continue;
    // The first ToA or two after a glitch may have fitted by luck.
    const from = Math.max(1, i - back - 1, reached - lookBack);
    const untried = mayGlitch.subarray(from, i + 1).indexOf(0);
    if (untried < 0) continue;
    mayGlitch.fill(1, from, i + 1);
    i = from + untried - 1;
  }
  return search.kept.pathTo(search.bestOf(beams.get(count - 1) as Beam));
}
