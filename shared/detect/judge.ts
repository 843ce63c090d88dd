import { bestFit } from '../solution/best-fit';
import type { Fit } from '../solution/fit';
import type { Solution } from '../solution/solution';
import { unmetPins } from '../solution/unmet-pins';

/** An edit must win by more than the slack in two searches for the best noise. */
const MARGIN_NATS = 0.1;
/** Hopeless data end after this many verdicts. */
const MAX_VERDICTS = 1500;
/** A proposal that has lost is heard again only if its own odds have risen by this much. */
const NEW_HEARING_NATS = 1.5;

/** Many propose edits to the solution, and its evidence decides. Only the user's pins go before that. */
export class Judge {
  private verdicts = 0;
  private readonly heard = new Map<string, number>();

  constructor(public best: Fit) {}

  get solution(): Solution {
    return this.best.solution;
  }

  get isSpent(): boolean {
    return this.verdicts >= MAX_VERDICTS;
  }

  /** Fits an edited solution, and keeps it if it is better. `lnAlike` counts in others that are much the same. */
  consider(edited: Solution, lnAlike = 0): boolean {
    if (this.isSpent) return false;
    return this.weigh(bestFit(edited, this.best.lnEvidence - lnAlike), lnAlike);
  }

  weigh(fit: Fit, lnAlike = 0): boolean {
    this.verdicts++;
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
