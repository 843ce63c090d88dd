// Model selection: from a first solution to the best that its proposers can reach.
import { withUnsureGapsBroken } from '../connect/breaks';
import { bestFit } from '../solution/best-fit';
import type { Fit } from '../solution/fit';
import {
  proposeBackendsForDates,
  proposeFromScan,
  proposeGroupOffset,
  proposeOutliers,
  proposeParameter,
  proposeRecoveries,
} from './additions';
import { Judge } from './judge';
import {
  proposeAliases,
  proposeFewerTerms,
  proposeIslands,
  proposeRecounts,
  proposeRivals,
} from './revisions';
import { proposeWave } from './wave';

type Proposer = (judge: Judge) => void;

/** A recovery goes first, or a string of false glitches could take its place. */
const ADDITIONS: Proposer[] = [
  proposeGroupOffset,
  proposeParameter,
  proposeRecoveries,
  proposeWave,
  proposeFromScan,
];
const REVISIONS: Proposer[] = [
  proposeOutliers,
  proposeAliases,
  proposeRecounts,
  proposeIslands,
  proposeBackendsForDates,
  proposeFewerTerms,
  proposeRivals,
];
const MAX_ROUNDS = { additions: 12, revisions: 8, breaks: 3 };

export function improved(start: Fit, lastWork?: number): Judge {
  const judge = new Judge(start, lastWork);
  const lastSeen = new Map<Proposer, Fit>();
  /** Whether any of them changed the solution. None is shown the same one twice. */
  const round = (proposers: readonly Proposer[]): boolean => {
    const { best } = judge;
    for (const propose of proposers) {
      if (lastSeen.get(propose) === judge.best || judge.isSpent) continue;
      lastSeen.set(propose, judge.best);
      propose(judge);
    }
    return judge.best !== best;
  };
  // The beam's numbering is put right first, so that nothing is added to make up for it.
  round([proposeRecoveries, proposeAliases, proposeRecounts]);
  for (let revisions = 0; revisions < MAX_ROUNDS.revisions; revisions++) {
    for (let additions = 0; additions < MAX_ROUNDS.additions && round(ADDITIONS); additions++);
    if (!round(REVISIONS)) break;
  }
  return judge;
}

export interface Selection {
  fit: Fit;
  /** False if the work ran out first. */
  isComplete: boolean;
}

/** Null if, at the noise that it needs, no phase connection is left. */
export function selected(start: Fit): Selection | null {
  let judge = improved(start);
  for (let breaks = 0; breaks < MAX_ROUNDS.breaks; breaks++) {
    const broken = withUnsureGapsBroken(judge.best);
    if (!broken) return null;
    if (broken === judge.solution) break;
    judge = improved(bestFit(broken), judge.lastWork);
  }
  return { fit: judge.best, isComplete: !judge.isSpent };
}
