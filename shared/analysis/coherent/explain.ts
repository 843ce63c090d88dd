import { argMax, median, sum } from '../../base/numbers';
import { epochIn, renumbered, type NumberedPulse, type Secular } from '../pulses';
import { gapAt, isInside, type PhaseEvent } from './events';
import { ignoring, type LinearFit } from './linear-fit';
import type { NoiseLadder } from './noise-ladder';
import { RECOVERY_THRESHOLD, recoveryEvidence } from './recovery';
import { coherentScan, type CoherentScan } from './scan';
import { seriesOf, type Series } from './series';
import { continuityShifts, ladderFor, smoothed, tuned } from './smooth';

// Adds outliers, glitches, steps in the phase and recoveries one at a time, the likeliest first.

/** The log Bayes factor, averaged over the gaps, that a glitch must pass. */
export const COHERENT_THRESHOLD = 3;
/** Anti-glitches are the rarer by far. */
export const ANTI_GLITCH_SURCHARGE = 3;
export const LN_OUTLIER_PRIOR = Math.log(0.005);
const EQUAD_THRESHOLD = 2;
/** Extra white noise, in typical errors. */
const EQUADS = [0, 0.7, 1.4, 3, 6, 12, 25, 50];
const MAX_MOVES = 40;
/** An event may move by this many gaps once the others are known. */
const REFINING_GAPS = 10;
/** Each event must leave the noise this many ToAs to be judged by. */
const SPARE_TOAS = 6;
/** A cubic and a noise need this many. */
export const LEAST_TOAS = 7;

export interface Explanation {
  /** With any miscounted turns put right. */
  pulses: NumberedPulse[];
  events: PhaseEvent[];
  /** The places of the displaced ToAs. */
  outliers: Set<number>;
  equadSeconds: number;
  /** At the likeliest noise. */
  fit: LinearFit;
}

interface Move {
  lnOdds: number;
  event: PhaseEvent;
}

class Explainer {
  private equadLevel = 0;
  private readonly medianErrorSeconds: number;

  constructor(
    private readonly secular: Secular,
    private pulses: NumberedPulse[],
    private events: PhaseEvent[],
    private outliers: Set<number>,
    /** Epochs whose glitch is not in question. */
    private readonly pinned: Set<number>,
  ) {
    this.medianErrorSeconds = median(pulses.map(({ errorSeconds }) => errorSeconds));
  }

  run(): Explanation {
    this.chooseEquad();
    const setAside = this.outliers.size;
    this.addWhileLikely();
    if (this.events.length > 0 || this.outliers.size > 0) {
      // What was put aside or added early on may not be needed now that the rest is known.
      this.recount();
      if (setAside > 0 || this.events.length > 0) this.outliers = new Set();
      this.addWhileLikely();
      const changed = [this.chooseEquad(), this.refineEvents()];
      if (changed.includes(true)) this.addWhileLikely();
      this.recount();
    }
    const { pulses, outliers } = this;
    const events = this.events.toSorted((a, b) => a.epochDays - b.epochDays);
    const equadSeconds = EQUADS[this.equadLevel] * this.medianErrorSeconds;
    return { pulses, events, outliers, equadSeconds, fit: this.ladder(events).best() };
  }

  private series(equadLevel = this.equadLevel): Series {
    const series = seriesOf(this.secular, this.pulses);
    const equadTurns = EQUADS[equadLevel] * this.medianErrorSeconds * series.frequencyHz;
    const errorTurns = series.errorTurns.map((error) => Math.hypot(error, equadTurns));
    return ignoring({ ...series, errorTurns }, this.outliers);
  }

  private ladder(events = this.events): NoiseLadder {
    return ladderFor(this.series(), events);
  }

  /** Returns whether it changed. */
  private chooseEquad(): boolean {
    const score = (level: number): number =>
      level in EQUADS
        ? ladderFor(this.series(level), this.events).best().lnEvidence() -
          (level > 0 ? EQUAD_THRESHOLD : 0)
        : -Infinity;
    const start = this.equadLevel;
    let best = score(start);
    for (const direction of [1, -1]) {
      // The cost of having an EQUAD at all must not stop the climb at its first step.
      for (let level = start + direction; level in EQUADS; level += direction) {
        const value = score(level);
        if (value < best - EQUAD_THRESHOLD) break;
        if (value > best) [best, this.equadLevel] = [value, level];
      }
    }
    return this.equadLevel !== start;
  }

  /** The likeliest new event in a scan, away from those that are there. */
  private bestEvent(scan: CoherentScan, days: number[], others: PhaseEvent[]): Move {
    const taken = others
      .filter((event) => isInside(days, event))
      .map((e) => gapAt(days, e.epochDays));
    const cost = COHERENT_THRESHOLD + Math.log(days.length - 1);
    const isFree = (gap: number, margin: number): boolean =>
      gap >= margin &&
      gap < days.length - 1 - margin &&
      taken.every((other) => Math.abs(gap - other) > 1);
    const moves = (['glitch', 'antiGlitch', 'phaseStep'] as const).map((key): Move => {
      const lnB = scan[key].map((value, gap) => (isFree(gap, 1) ? value : -Infinity));
      const gap = argMax(lnB);
      const near = lnB.slice(Math.max(0, gap - REFINING_GAPS), gap + REFINING_GAPS + 1);
      const pooled = lnB[gap] + Math.log(sum(near.map((value) => Math.exp(value - lnB[gap]) || 0)));
      const size = Math.abs(scan.deltaFHz[gap]);
      return {
        lnOdds: pooled - cost - (key === 'antiGlitch' ? ANTI_GLITCH_SURCHARGE : 0),
        event: {
          epochDays: epochIn(this.pulses, gap),
          kind: key === 'phaseStep' ? 'phase-step' : 'glitch',
          deltaFHz: { glitch: size, antiGlitch: -size, phaseStep: 0 }[key],
          tausDays: [],
        },
      };
    });
    return moves[argMax(moves.map(({ lnOdds }) => lnOdds))];
  }

  private recoveries(ladder: NoiseLadder): (Move & { index: number })[] {
    return this.events.flatMap((event, index) => {
      const found = event.kind === 'glitch' && recoveryEvidence(ladder, event);
      if (!found) return [];
      const tausDays = [...event.tausDays, found.tauDays];
      return { lnOdds: found.lnB - RECOVERY_THRESHOLD, event: { ...event, tausDays }, index };
    });
  }

  private addWhileLikely(): void {
    for (let move = 0; move < MAX_MOVES; move++) {
      const ladder = this.ladder();
      const { days } = ladder.series;
      if (ladder.best().degreesOfFreedom < SPARE_TOAS) return;
      const scan = coherentScan(ladder);
      const added = { ...this.bestEvent(scan, days, this.events), index: this.events.length };
      const [recovery] = this.recoveries(ladder).sort((a, b) => b.lnOdds - a.lnOdds);
      // A recovery goes first, or a string of false glitches could take its place.
      const { event, index } = recovery?.lnOdds > 0 ? recovery : added;
      const lnOdds = Math.max(added.lnOdds, recovery?.lnOdds ?? -Infinity);

      const odds = scan.outlier.map((lnB, i) =>
        this.outliers.has(i) ? -Infinity : lnB + LN_OUTLIER_PRIOR,
      );
      // A displaced ToA makes its neighbours look displaced too.
      const standsOut = (i: number): boolean =>
        odds[i] > Math.max(0, lnOdds) &&
        odds.slice(Math.max(0, i - 3), i + 4).every((other) => other <= odds[i]);
      const displaced = days.map((_, i) => i).filter(standsOut);
      for (const i of displaced) this.outliers.add(i);
      if (displaced.length === 0) {
        if (!(lnOdds > 0)) return;
        this.events[index] = event;
      }
      this.tune();
    }
  }

  private tune(): void {
    if (this.events.length === 0) return;
    const fit = this.ladder().best();
    this.events = tuned(fit.series, this.events, fit.noise);
  }

  /** Takes each event out, and puts back the best one near it, if any. Returns whether any changed. */
  private refineEvents(): boolean {
    const { days } = this.series();
    let changed = false;
    for (const { epochDays } of this.events) {
      const event = this.events.find((one) => one.epochDays === epochDays) as PhaseEvent;
      if (this.pinned.has(epochDays) || !isInside(days, event) || event.tausDays.length > 0) {
        continue;
      }
      const others = this.events.filter((other) => other !== event);
      const gap = gapAt(days, epochDays);
      const [first, end] = [
        Math.max(0, gap - REFINING_GAPS),
        Math.min(days.length - 1, gap + REFINING_GAPS),
      ];
      const move = this.bestEvent(coherentScan(this.ladder(others), first, end), days, others);
      const same = move.event.epochDays === epochDays && move.event.kind === event.kind;
      if (same && move.lnOdds > 0) continue;
      this.events = move.lnOdds > 0 ? [...others, move.event] : others;
      changed = true;
    }
    if (changed) this.tune();
    return changed;
  }

  /** Gives each outlier its nearest pulse, and each event the turns that best keep the phase whole. */
  private recount(): void {
    const { series, noise } = this.ladder().best();
    const smooth = smoothed(series, this.events, noise);
    const shifts = continuityShifts(series, this.events, smooth.events).map((shift, i) =>
      this.outliers.has(i) ? shift + Math.round(smooth.turns[i] - series.turns[i]) : shift,
    );
    this.pulses = renumbered(this.pulses, shifts);
  }
}

export interface Hints {
  events?: PhaseEvent[];
  outliers?: number[];
  /** Those of `events` that must stay. */
  pinned?: PhaseEvent[];
}

/** Finds what, beyond a spin and noise, numbered pulses need. There must be `LEAST_TOAS`. */
export function explain(secular: Secular, pulses: NumberedPulse[], hints: Hints = {}): Explanation {
  const { events = [], outliers, pinned = [] } = hints;
  const epochs = new Set(pinned.map(({ epochDays }) => epochDays));
  return new Explainer(secular, pulses, [...events], new Set(outliers), epochs).run();
}
