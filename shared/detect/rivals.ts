// What else could stand in a glitch's place. The same comparison keeps it in the solution and vetoes it.
import { logAdd, logSum } from '../base/log-space';
import { argMax, tabulate } from '../base/numbers';
import { bestFit } from '../solution/best-fit';
import { glitchIn, withOffset, withOutliers, withoutGlitch } from '../solution/edits';
import { Fit } from '../solution/fit';
import { gapsNear, sessionsBeside } from '../solution/gaps';
import { DOUBT } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { CoherentScan } from './scan';

/** A small glitch may be this many gaps from where it seems to be. */
export const NEAR_GAPS = 10;
/** At the glitch's own noise, a rival that is this far behind cannot catch up at its own. */
const HOPELESS_NATS = 200;
/** Past this the scan's odds have lost their digits, and the gap is not in doubt. */
const OVERWHELMING_NATS = 1e6;

export type Rival = 'noise' | 'offset' | 'outlier' | 'switch';

/** The surroundings of a glitch that is in a solution, with the glitch taken out and the noise left as it is. */
export class Surroundings {
  readonly gaps: number[];
  /** Of a glitch in each of those gaps, against one in its own. */
  readonly lnOdds: number[];
  private readonly scan: CoherentScan;
  private readonly isTold: boolean;
  /** Of a glitch in its own gap, against none. */
  readonly lnOwn: number;

  constructor(
    solution: Solution,
    readonly gap: number,
    reachGaps = NEAR_GAPS,
  ) {
    const scan = (this.scan = new CoherentScan(new Fit(withoutGlitch(solution, gap))));
    this.gaps = gapsNear(solution, gap, reachGaps);
    const lnOdds = this.gaps.map((near) => {
      const { rise, fall } = scan.glitch(near);
      return logAdd(rise, fall);
    });
    const lnOwn = (this.lnOwn = lnOdds[this.gaps.indexOf(gap)]);
    // The scan knows no recoveries, and would take one for a reason to move.
    this.isTold =
      Math.abs(lnOwn) < OVERWHELMING_NATS && !glitchIn(solution, gap)?.recoveries.length;
    this.lnOdds = lnOdds.map((value, n) =>
      this.gaps[n] === gap ? 0 : this.isTold ? value - lnOwn : -Infinity,
    );
  }

  /** What the glitch's evidence gains by counting all the gaps that it could be in. */
  get lnAnyGap(): number {
    return logSum(this.lnOdds);
  }

  /** Of a switch in ḟ in any of these gaps, against the glitch. The solution has no such term: a glitch stands in for it. */
  get lnSwitch(): number {
    // On a few sessions a switch fits some wrong count of any glitch's turns.
    const sessions = Math.min(...sessionsBeside(this.scan.fit.solution, this.gap));
    if (!this.isTold || sessions < DOUBT.leastSessions) return -Infinity;
    return logSum(this.gaps.map((gap) => this.scan.fdotSwitch(gap))) - this.lnOwn;
  }

  /** The step in f that a glitch in one of these gaps would have. */
  stepHzIn(gap: number): number {
    return this.scan.stepsIn(gap)?.steps.mean[1] ?? NaN;
  }

  get likeliestGap(): number {
    return this.gaps[argMax(this.lnOdds)];
  }

  /** Each rival at its best, with its own noise. One that cannot reach `lnGoal` is given up early. */
  rivals(lnGoal = -Infinity): { name: Rival; fit: Fit }[] {
    const { scan, gaps } = this;
    const { solution } = scan.fit;
    const offsets = gaps.map((gap) => scan.offset(gap));
    const near = tabulate(gaps[gaps.length - 1] - gaps[0] + 2, (k) => gaps[0] - 1 + k);
    const outliers = near.map((i) =>
      solution.observations[i].outlier ? -Infinity : scan.outlier(i),
    );
    const [offset, outlier] = [argMax(offsets), argMax(outliers)];
    const hopeful = (lnOdds: number): boolean => lnOdds > Math.max(0, this.lnOwn - HOPELESS_NATS);
    const proposals: [Rival, Solution | false][] = [
      ['noise', solution],
      ['offset', hopeful(offsets[offset]) && withOffset(solution, { gap: gaps[offset] })],
      [
        'outlier',
        hopeful(outliers[outlier]) &&
          withOutliers(solution, (i) => i === near[outlier] || undefined),
      ],
    ];
    return proposals.flatMap(([name, proposal]) =>
      proposal ? { name, fit: bestFit(proposal, lnGoal) } : [],
    );
  }
}
