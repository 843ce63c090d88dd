import { argMax, median } from '../../base/numbers';
import { WALKS, type Walk } from '../../hmm/model';
import { IGNORED_TURNS, LinearFit } from './linear-fit';
import { medianGapSeconds, spanSeconds, type Series } from './series';
import { sigmaForWander } from './walk';

// The noise's strength is log-uniform, on a ladder from too weak to see to all but uncountable.

const LN_STEP = 0.3;
const COARSE_RUNGS = 5;
/** Rungs this far below the best add nothing to an integral. */
const NEGLIGIBLE_NATS = 6;
/** The wander over the whole span at the foot of the ladder, in typical errors. */
const QUIETEST_ERRORS = 1;
/** The wander in a typical gap at its top. */
const WILDEST_TURNS = 1;

/** The fit on every rung that a question needs, each made only once. */
export class NoiseLadder {
  private readonly fits = new Map<string, LinearFit>();
  private readonly ladders: Record<Walk, { least: number; rungs: number }>;

  constructor(
    readonly series: Series,
    private readonly columns: readonly Float64Array[],
    private readonly walks: readonly Walk[] = WALKS,
  ) {
    const errorTurns = Math.min(median(series.errorTurns), IGNORED_TURNS / 2);
    const ladder = (walk: Walk): { least: number; rungs: number } => {
      const least = sigmaForWander(walk, QUIETEST_ERRORS * errorTurns, spanSeconds(series));
      const most = sigmaForWander(walk, WILDEST_TURNS, medianGapSeconds(series));
      return { least, rungs: Math.ceil(Math.log(most / least) / LN_STEP) + 1 };
    };
    this.ladders = { fdot: ladder('fdot'), f: ladder('f') };
  }

  /** The rungs near the peak of a log evidence, each with its log prior weight. */
  around(lnEvidence: (fit: LinearFit) => number): { fit: LinearFit; lnWeight: number }[] {
    const explored = this.walks.flatMap((walk) => {
      const { rungs } = this.ladders[walk];
      const values = new Map<number, number>();
      const visit = (rung: number): number => {
        if (rung < 0 || rung >= rungs) return -Infinity;
        if (!values.has(rung)) values.set(rung, lnEvidence(this.fit(walk, rung)));
        return values.get(rung) as number;
      };
      // Past its one peak the evidence only falls.
      let [peakRung, peak] = [0, visit(0)];
      for (
        let rung = COARSE_RUNGS;
        visit(rung) > peak - 5 * NEGLIGIBLE_NATS;
        rung += COARSE_RUNGS
      ) {
        if (visit(rung) > peak) [peakRung, peak] = [rung, visit(rung)];
      }
      for (const direction of [1, -1]) {
        for (
          let rung = peakRung + direction;
          visit(rung) > peak - NEGLIGIBLE_NATS;
          rung += direction
        ) {
          peak = Math.max(peak, visit(rung));
        }
      }
      const lnWeight = -Math.log(rungs * this.walks.length);
      return [...values].map(([rung, value]) => ({ fit: this.fit(walk, rung), lnWeight, value }));
    });
    const best = explored[argMax(explored.map(({ value }) => value))].value;
    return explored.filter(({ value }) => !(value < best - NEGLIGIBLE_NATS));
  }

  /** The fit with the highest evidence. */
  best(): LinearFit {
    const fits = this.around((fit) => fit.lnEvidence()).map(({ fit }) => fit);
    return fits[argMax(fits.map((fit) => fit.lnEvidence()))];
  }

  private fit(walk: Walk, rung: number): LinearFit {
    const key = walk + rung;
    const sigma = this.ladders[walk].least * Math.exp(rung * LN_STEP);
    const fit = this.fits.get(key) ?? new LinearFit(this.series, this.columns, { walk, sigma });
    this.fits.set(key, fit);
    return fit;
  }
}
