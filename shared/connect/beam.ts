import type { OnFraction } from '../hmm/engine';
import { gapSeconds, medianGapSeconds, type Series } from '../solution/observation';
import { BEAM_LN_ODDS, LN_ODDS } from '../solution/priors';
import {
  advance,
  blankEstimate,
  copyOf,
  laddersFor,
  type Estimate,
  type Ladders,
} from './estimate';
import { Hypotheses, type Hypothesis, type Rows } from './hypotheses';
import { glitchSeeds, startSeeds, type Seeding } from './seeds';
import { DEPTH, NO_PARENT } from './terms';

// Keeps the likeliest pulse numberings from one ToA to the next. A glitch has thousands of
// branches, so glitches are tried only where the best hypothesis has run into trouble.

const NARROWEST = 30;
const NARROWING = 0.55;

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
const SPARE_ROWS = 5000;

interface Beam extends Rows {
  width: number;
}

class Search {
  readonly kept: Hypotheses;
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
    this.kept = new Hypotheses(this.ladders);
    this.typicalGapSeconds = medianGapSeconds(series);
  }

  private get effort(): Effort {
    const { isBold, isPlain } = this.allowed;
    const isSpent = this.work > WORK_BUDGET[isBold ? 'bold' : 'usual'];
    return isSpent || isPlain?.[this.toa] ? SMALL_STEPS : this.allowed;
  }

  first(known?: Estimate): Beam {
    const { kept } = this;
    this.arrive(0, -Infinity);
    for (const seed of known ? [known] : startSeeds(blankEstimate(), this.seeding(0))) {
      kept.seed(seed, NO_PARENT, 'start');
    }
    const adrift = copyOf(known ?? blankEstimate());
    adrift.score += BEAM_LN_ODDS.start;
    const { width } = this.effort;
    return { width, ...kept.prune(width, adrift, NO_PARENT, 0) };
  }

  /** The beam at ToA i, from the one before it. */
  next(beam: Beam, i: number, mayGlitch: boolean): Beam {
    const { kept, ladders } = this;
    const { first: leader, lost } = beam;
    const z = gapSeconds(this.series, i - 1);
    const best = this.bestOf(beam);
    this.arrive(i, kept.score(best) - DEPTH);
    kept.follow(beam, z, kept.score(best), 2 * Math.max(this.effort.width, lost - leader));

    const lostAge = kept.age(lost);
    const isDue = lostAge < EAGER_STARTS || lostAge % START_INTERVAL === 0;
    const mayStart = this.isAdrift(beam) && (mayGlitch || isDue);
    if (mayGlitch && leader < lost) {
      for (const seed of glitchSeeds(kept.estimate(leader), z, this.seeding(i))) {
        kept.seed(seed, leader, 'glitch');
      }
    }
    if (mayStart) {
      const around = advance(kept.estimate(lost), z, ladders, -BEAM_LN_ODDS.start);
      for (const seed of startSeeds(around, this.seeding(i))) kept.seed(seed, lost, 'start');
    }
    const onTrack =
      kept.outcome(best) === 'tracked' && kept.age(best) >= TRACKED_TOAS && lostAge === 0;
    this.work = onTrack && !mayGlitch ? 0 : this.work + kept.childCount;

    const newlyLost = kept.score(leader) + LN_ODDS.break > kept.score(lost);
    const from = newlyLost ? leader : lost;
    const staying = BEAM_LN_ODDS[this.allowed.isBold ? 'stayingLostIfBold' : 'stayingLost'];
    const cost = newlyLost ? -LN_ODDS.break : -staying;
    const adrift = advance(kept.estimate(from), z, ladders, cost);
    const width =
      mayStart || mayGlitch ? this.effort.width : Math.max(NARROWEST, beam.width * NARROWING);
    return { width, ...kept.prune(Math.ceil(width), adrift, from, cost) };
  }

  bestOf({ first, lost }: Beam): number {
    return this.kept.score(first) > this.kept.score(lost) ? first : lost;
  }

  /**
   * Whether the best hypothesis has lately done no better than a lost one. With enough noise it is never
   * surprised, and yet it predicts nothing. One that is paying for a glitch or a start is given time.
   */
  private isAdrift(beam: Beam): boolean {
    const best = this.bestOf(beam);
    const lostAge = this.kept.age(beam.lost);
    if (best === beam.lost || lostAge >= TRACKED_TOAS) return true;
    return lostAge >= ADRIFT_TOAS && this.kept.age(best) > lostAge;
  }

  /** How many ToAs back the best hypothesis's present trouble began, or 0 if it is in none. */
  troubledToas(beam: Beam): number {
    const { kept } = this;
    let total = 0;
    let began = 0;
    for (let back = 1, row = this.bestOf(beam); row !== NO_PARENT && back <= TROUBLE_TOAS; back++) {
      const surprise = kept.surprise(row);
      const outcome = kept.outcome(row);
      total += surprise;
      if (surprise > 1) began = back;
      if (outcome === 'glitch' || outcome === 'start') break;
      row = kept.parent(row);
    }
    const lostAge = kept.age(beam.lost);
    const drifted = lostAge < TROUBLE_TOAS && this.isAdrift(beam) ? lostAge + 1 : 0;
    return Math.max(drifted, total > TROUBLE_NATS ? began : 0);
  }

  /** Now and then frees the rows that none of these beams descends from. */
  tidy(beams: Map<number, Beam>): void {
    if (this.kept.size < 2 * this.liveRows + SPARE_ROWS) return;
    this.kept.keepOnly([...beams.values()]);
    this.liveRows = this.kept.size;
  }

  private arrive(i: number, floor: number): void {
    this.toa = i;
    this.kept.arrive(this.series.turns[i], this.series.errorTurns[i], floor);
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
    // The search goes back only to try a glitch, and only once in each gap.
    if (mayGlitch[i]) beams.delete(i - 1);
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
    while (i >= from + untried) beams.delete(i--);
  }
  return search.kept.finish(search.bestOf(beams.get(count - 1) as Beam));
}
