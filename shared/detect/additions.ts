// Proposers of what a solution lacks. Their odds are at its present noise, which whatever is missing
// has swollen, so those somewhat below even are put to the judge too.
import { logAdd, logSum } from '../base/log-space';
import { argMax, extent, tabulate } from '../base/numbers';
import { remembered } from '../base/remembered';
import { bestFit } from '../solution/best-fit';
import { offsetColumn, parameterColumn } from '../solution/design';
import {
  gapOfOffset,
  withFreedom,
  withGlitch,
  withOffset,
  withOutliers,
  withRecoveries,
} from '../solution/edits';
import type { Fit } from '../solution/fit';
import { edgesOf, gapsBetween, gapsNear } from '../solution/gaps';
import { LN_ODDS } from '../solution/priors';
import type { Offset } from '../solution/solution';
import { Judge } from './judge';
import { furtherRecovery } from './recoveries';
import { NEAR_GAPS } from './rivals';
import { CoherentScan, lnBOfDisplacement } from './scan';

const HOPEFUL_NATS = { glitch: -8, recovery: -7, offset: -2, parameter: -2 };
/** Steps that take less than this off χ² have no hope. */
const LEAST_CHI2 = 4;
/** An outlier makes this many on each side look like outliers too. */
const NEIGHBOURS = 3;

export function proposeRecoveries(judge: Judge): void {
  const { best } = judge;
  const proposals = best.design.resets
    .flatMap(({ gap }) => furtherRecovery(best, gap) ?? [])
    .filter(({ lnOdds }) => lnOdds > HOPEFUL_NATS.recovery)
    .filter(({ gap, recoveries, lnOdds }) =>
      judge.hears(`recovery ${gap} ${recoveries.length}`, lnOdds),
    );
  const added = (some: typeof proposals): boolean =>
    judge.consider(
      some.reduce(
        (solution, { gap, recoveries }) => withRecoveries(solution, gap, recoveries),
        judge.solution,
      ),
    );
  const likely = proposals.filter(({ lnOdds }) => lnOdds > 0);
  const done = likely.length > 1 && added(likely) ? likely : [];
  for (const proposal of proposals) if (!done.includes(proposal)) added([proposal]);
}

interface Peak {
  gap: number;
  isOffset: boolean;
  lnOdds: number;
  /** What the gaps near it add. */
  lnAlike: number;
}

/** The likeliest glitch and offset in each stretch between the known glitches. One fit is asked many times. */
export const peaksOf = remembered((fit: Fit): readonly Peak[][] => {
  const [{ solution }, scan] = [fit, new CoherentScan(fit)];
  const edges = edgesOf(solution);
  return edges.slice(1).map((end, n) => {
    const gaps = gapsBetween(solution, edges[n], end);
    const glitches = gaps.map((gap) => {
      const { rise, fall } = scan.glitch(gap, LEAST_CHI2);
      return logAdd(rise, fall);
    });
    return [glitches, gaps.map((gap) => scan.offset(gap))]
      .flatMap((lnOdds, kind): Peak[] => {
        const at = argMax(lnOdds);
        const isOffset = kind === 1;
        if (!(lnOdds[at] > HOPEFUL_NATS[isOffset ? 'offset' : 'glitch'] - 2)) return [];
        const lnNear = logSum(lnOdds.slice(Math.max(0, at - NEAR_GAPS), at + NEAR_GAPS + 1));
        return [
          { gap: gaps[at], isOffset, lnOdds: lnNear, lnAlike: isOffset ? 0 : lnNear - lnOdds[at] },
        ];
      })
      .sort((a, b) => b.lnOdds - a.lnOdds);
  });
});

const lnOddsOfOutliersIn = remembered((fit: Fit): number[] => {
  const scan = new CoherentScan(fit);
  return tabulate(fit.solution.observations.length, (i) => scan.outlier(i));
});

/** Sets the outliers anew. `lnRival` is what a new one must beat. */
function proposeOutliersOver(judge: Judge, lnRival: (index: number) => number): void {
  const { observations } = judge.solution;
  const lnOdds = lnOddsOfOutliersIn(judge.best);
  const fresh = lnOdds.map((value, i) => (observations[i].outlier ? -Infinity : value));
  const standsOut = (i: number): boolean =>
    fresh[i] > 0 &&
    fresh[i] > lnRival(i) &&
    fresh[i] >= extent(fresh.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1))[1];
  for (const [isOutlier, isChanged] of [
    [true, standsOut],
    [false, (i: number): boolean => observations[i].outlier && lnOdds[i] < 0],
  ] as const) {
    const edited = withOutliers(judge.solution, (i) => (isChanged(i) ? isOutlier : undefined));
    if (edited !== judge.solution) judge.consider(edited);
  }
}

export function proposeOutliers(judge: Judge): void {
  proposeOutliersOver(judge, () => 0);
}

/** In each stretch, whichever the scan likes best: outliers, a glitch or an offset. */
export function proposeFromScan(judge: Judge): void {
  const peaks = peaksOf(judge.best);
  const edges = edgesOf(judge.solution);
  proposeOutliersOver(
    judge,
    (i) => peaks[edges.findLastIndex((edge) => edge <= i)][0]?.lnOdds ?? 0,
  );
  const current = peaksOf(judge.best);
  for (const stretch of current.toSorted((a, b) => (b[0]?.lnOdds ?? 0) - (a[0]?.lnOdds ?? 0))) {
    stretch.some(({ gap, isOffset, lnOdds, lnAlike }) => {
      const kind = isOffset ? 'offset' : 'glitch';
      if (lnOdds < HOPEFUL_NATS[kind] || !judge.hears(`${kind} ${gap}`, lnOdds)) return false;
      return judge.consider(
        isOffset ? withOffset(judge.solution, { gap }) : withGlitch(judge.solution, gap),
        lnAlike,
      );
    });
  }
}

/** An offset of a whole backend or band. Its ToAs may have been taken for outliers until now. */
export function proposeGroupOffset(judge: Judge): void {
  const { solution, gls } = judge.best;
  if (solution.groups.length < 2) return;
  const lnOdds = solution.groups.map((_, group) => {
    const { score, information } = gls.probe(offsetColumn(solution, { group, turns: 0 }));
    return LN_ODDS.offset + lnBOfDisplacement(score, information);
  });
  const group = argMax(lnOdds);
  if (lnOdds[group] > HOPEFUL_NATS.offset && judge.hears(`group ${group}`, lnOdds[group])) {
    judge.consider(withOffset(solution, { group }));
  }
}

/** Where backends overlap, a step at a date and a few outliers can stand in for the offset between them. */
export function proposeBackendsForDates(judge: Judge): void {
  const { solution } = judge;
  const { observations, offsets } = solution;
  const groupsNear = (offset: Offset): Set<number> => {
    const gap = gapOfOffset(solution, offset);
    const near = gap === null ? [0] : gapsNear(solution, gap, NEAR_GAPS);
    return new Set(observations.slice(near[0], near.at(-1)).map(({ group }) => group));
  };
  const dated = offsets.filter((offset) => groupsNear(offset).size > 1);
  const groups = [...new Set(dated.flatMap((offset) => [...groupsNear(offset)]))].filter(
    (group) =>
      group !== observations[0].group &&
      offsets.every((offset) => !('group' in offset && offset.group === group)),
  );
  if (groups.length === 0 || !judge.hears(`backends ${groups} ${dated.length}`, 0)) return;
  const kept = { ...solution, offsets: offsets.filter((offset) => !dated.includes(offset)) };
  const trial = new Judge(
    bestFit(groups.reduce((edited, group) => withOffset(edited, { group }), kept)),
  );
  proposeOutliers(trial);
  judge.weigh(trial.best);
}

/** The likeliest of the spare parameters to be wrong: a position, an orbit, a drift in DM or a JUMP. */
export function proposeParameter(judge: Judge): void {
  const { solution, gls } = judge.best;
  const lnOdds = solution.spareParameters.map((parameter) => {
    const { score, information } = gls.probe(parameterColumn(solution, parameter));
    return LN_ODDS.parameter + lnBOfDisplacement(score, information + parameter.priorSd ** -2);
  });
  const at = argMax(lnOdds);
  if (!(lnOdds[at] > HOPEFUL_NATS.parameter)) return;
  const { name } = solution.spareParameters[at];
  if (judge.hears(name, lnOdds[at])) judge.consider(withFreedom(solution, name, true));
}
