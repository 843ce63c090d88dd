import { workSoFar } from '../fit/work';
import { bestFit } from '../solution/best-fit';
import type { Fit } from '../solution/fit';
import type { Solution } from '../solution/solution';
import { unmetPins } from '../solution/unmet-pins';

/** An edit must win by more than the slack in two searches for the best noise. */
const MARGIN_NATS = 0.1;
/** Hopeless data end after this much of the fits' work, with more for each observation. */
const MOST_WORK = { least: 1e9, each: 5e4 };
/** A proposal that has lost is heard again only if its own odds have risen by this much. */
const NEW_HEARING_NATS = 1.5;

/** Many propose edits to the solution, and its evidence decides. Only the user's pins go before that. */
export class Judge {
  private readonly heard = new Map<string, number>();

  /** `lastWork` is the reading of `workSoFar` after which nothing more is heard. */
  constructor(
    public best: Fit,
    readonly lastWork = workSoFar() +
      MOST_WORK.least +
      MOST_WORK.each * best.solution.observations.length,
  ) {}

  get solution(): Solution {
    return this.best.solution;
  }

  get isSpent(): boolean {
    return workSoFar() > this.lastWork;
  }

  /** Fits an edited solution, and keeps it if it is better. `lnAlike` counts in others that are much the same. */
  consider(edited: Solution, lnAlike = 0): boolean {
    if (this.isSpent) return false;
    return this.weigh(bestFit(edited, this.best.lnEvidence - lnAlike), lnAlike);
  }

  weigh(fit: Fit, lnAlike = 0): boolean {
    const moreMet = unmetPins(this.solution).length - unmetPins(fit.solution).length;
    const wins =
      moreMet === 0
        ? fit.lnEvidence + lnAlike > this.best.lnEvidence + MARGIN_NATS
        : moreMet > 0 && fit.lnEvidence > -Infinity;
    if (wins) this.best = fit;
    return wins;
  }

  /** Whether a proposal, at the odds that its proposer gives it, is worth a fit. Asking counts as a hearing. */
  hears(name: string, lnOdds: number): boolean {
    const isNew = lnOdds > (this.heard.get(name) ?? -Infinity) + NEW_HEARING_NATS;
    if (isNew) this.heard.set(name, lnOdds);
    return isNew && !this.isSpent;
  }
}
