import { median, sum, tabulate } from '../base/numbers';
import { seededRandom } from '../base/random';
import { remembered } from '../base/remembered';
import { filled } from '../fit/arrays';
import { polynomial, whiteFit, whiteResiduals } from '../fit/white';
import { randomWalkTurns } from '../simulate/draw-noise';
import type { Fit } from '../solution/fit';
import { gapOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { TimingFit } from '../solution/measurement';
import { spinAndNoiseTurns } from '../solution/phases';
import { glitchTurns } from '../timing/glitch';

const SIMULATIONS = 31;

// Each of a solution's glitches needs this.
const spinAndNoiseOf = remembered(spinAndNoiseTurns);

type Residuals = Pick<TimingFit, 'residuals' | 'rmsSeconds' | 'predictedRmsSeconds'>;

function residualsAmong(fit: Fit, places: readonly number[]): Residuals {
  const { solution } = fit;
  const { observations } = solution;
  const layout = layoutOf(solution);
  const own = (values: ArrayLike<number>): Float64Array =>
    new Float64Array(places.map((i) => values[i]));
  const [seconds, errors] = [own(layout.seconds), own(fit.design.problem.variances).map(Math.sqrt)];
  const cubic = polynomial(seconds, median(seconds), 4);
  const late = (turns: ArrayLike<number>): number[] =>
    Array.from(turns, (ahead) => -ahead / layout.frequencyHz);
  const weight = sum(errors.map((error) => error ** -2));
  const rmsSeconds = (chi2: number): number => Math.sqrt(chi2 / weight) / layout.frequencyHz;

  const after = whiteResiduals(own(spinAndNoiseOf(solution)), errors, cubic);
  const within = solution.glitches.filter((glitch) => gapOf(solution, glitch) > places[0]);
  const random = seededRandom(1);
  const gaps = Array.from(seconds.subarray(1), (end, k) => end - seconds[k]);
  const simulated = tabulate(SIMULATIONS, () => {
    const red = randomWalkTurns(gaps, solution.noise.walks, random);
    return { first: 0, values: filled(errors.length, (k) => red[k] + errors[k] * random.normal()) };
  });
  // What a cubic leaves of a column is that column's information.
  const chi2s = whiteFit(after, errors, cubic)
    .probes(simulated)
    .map(({ information }) => information);
  return {
    residuals: {
      mjds: places.map((i) => layout.mjds[i]),
      errorSeconds: Array.from(errors, (error) => error / layout.frequencyHz),
      beforeSeconds: late(
        places.map((i, k) => after[k] + glitchTurns(within, observations[i].time)),
      ),
      afterSeconds: late(after),
      whitenedSeconds: late(places.map((i) => fit.misfit(i))),
    },
    rmsSeconds: rmsSeconds(sum(after.map((turns, k) => (turns / errors[k]) ** 2))),
    predictedRmsSeconds: rmsSeconds(median(chi2s)),
  };
}

/** The glitches of one section all show the same. */
const residualsIn = remembered<Fit, Map<string, Residuals>>(() => new Map());

/** The solution's residuals at some of its observations, with the spin fitted to those as a timing program would. */
export function residualsAt(fit: Fit, places: readonly number[]): Residuals {
  const [known, key] = [residualsIn(fit), places.join()];
  if (!known.has(key)) known.set(key, residualsAmong(fit, places));
  return known.get(key) as Residuals;
}
