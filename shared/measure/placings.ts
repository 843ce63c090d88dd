// The other gaps that a glitch could be in, and the other counts of the turns beside it, with their odds.
import { recounts } from '../connect/recount';
import { mayBeMiscounted } from '../connect/sureness';
import { furtherRecovery } from '../detect/recoveries';
import { Surroundings } from '../detect/rivals';
import { bestFit } from '../solution/best-fit';
import {
  glitchIn,
  renumbered,
  withGlitchMoved,
  withoutGlitch,
  withRecoveries,
} from '../solution/edits';
import { Fit } from '../solution/fit';
import { gapsNear, glitchPinOf, roomForGlitch } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { RivalPlacing } from '../solution/measurement';
import type { Solution } from '../solution/solution';
import { toDays } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';

/** Those at longer odds than this are not listed. */
const LISTED_NATS = 7;
const MOST_RECOUNTS = 4;

interface Proposal {
  solution: Solution;
  gap: number;
}

/** A recovery that only the first session after a glitch sees can take up a whole turn of it. */
function slips({ solution }: Fit, gap: number): Proposal[] {
  const { observations } = solution;
  return [-1, 1].flatMap((turns) => {
    const slipped = renumbered(solution, (i) =>
      observations[i].session === observations[gap].session ? turns : 0,
    );
    const recoveries = furtherRecovery(new Fit(slipped), gap)?.recoveries;
    return [slipped, ...(recoveries ? [withRecoveries(slipped, gap, recoveries)] : [])].map(
      (one) => ({ solution: one, gap }),
    );
  });
}

function recounted(fit: Fit, glitch: Glitch): Proposal[] {
  const proposals: Proposal[] = [];
  for (const { solution, gap } of recounts(fit, [toDays(glitch.epoch), toDays(glitch.epoch)])) {
    if (gap === null || solution.observations.length !== fit.solution.observations.length) continue;
    if (proposals.push({ solution, gap }) === MOST_RECOUNTS) break;
  }
  return proposals;
}

/** The scan knows neither recoveries nor other counts, so these are fitted one by one. */
function proposalsFor(fit: Fit, gap: number, glitch: Glitch): Proposal[] {
  const { solution } = fit;
  const hasRoom = roomForGlitch(withoutGlitch(solution, gap));
  const moved = gapsNear(solution, gap, glitch.recoveries.length > 0 ? 1 : 0)
    .filter((near) => near !== gap && hasRoom(near))
    .map((near) => ({ solution: withGlitchMoved(solution, gap, near), gap: near }));
  return mayBeMiscounted(fit, gap)
    ? [...moved, ...slips(fit, gap), ...recounted(fit, glitch)]
    : moved;
}

/** The gap, and the turns in each gap on its two sides. Those of the gap itself are not counted. */
function countOf({ solution, gap }: Proposal): string {
  const turnsIn = (i: number): number =>
    solution.observations[i].pulseNumber - solution.observations[i - 1].pulseNumber;
  return gapsNear(solution, gap, 3)
    .map((near) => (near === gap ? `gap ${gap}` : turnsIn(near)))
    .join();
}

/** The likeliest first. A glitch that the user has pinned has none. */
export function rivalPlacings(fit: Fit, gap: number): RivalPlacing[] {
  const { solution } = fit;
  const glitch = glitchIn(solution, gap) as Glitch;
  if (glitchPinOf(solution, glitch)) return [];
  const { mjds } = layoutOf(solution);
  const byCount = new Map<string, RivalPlacing>();
  const add = (proposal: Proposal, deltaF: number, lnOdds: number): void => {
    const count = countOf(proposal);
    if (!(lnOdds > (byCount.get(count)?.lnOdds ?? -LISTED_NATS))) return;
    byCount.set(count, {
      before: mjds[proposal.gap - 1],
      after: mjds[proposal.gap],
      deltaF,
      lnOdds,
    });
  };
  const surroundings = new Surroundings(solution, gap);
  surroundings.gaps.forEach((near, n) =>
    add({ solution, gap: near }, surroundings.stepHzIn(near), surroundings.lnOdds[n]),
  );
  for (const proposal of proposalsFor(fit, gap, glitch)) {
    const rival = bestFit(proposal.solution, fit.lnEvidence - LISTED_NATS);
    const deltaF = wholeStepHz(glitchIn(rival.solution, proposal.gap) as Glitch);
    add({ ...proposal, solution: rival.solution }, deltaF, rival.lnEvidence - fit.lnEvidence);
  }
  byCount.delete(countOf({ solution, gap }));
  return [...byCount.values()].sort((a, b) => b.lnOdds - a.lnOdds);
}
