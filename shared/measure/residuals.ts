import { median, sum, tabulate } from '../base/numbers';
import { seededRandom } from '../base/random';
import { polynomial, whiteResiduals } from '../fit/white';
import { randomWalkTurns } from '../simulate/draw-noise';
import type { Fit } from '../solution/fit';
import { gapOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { TimingFit } from '../solution/measurement';
import { spinAndNoiseTurns } from '../solution/phases';
import { glitchTurns } from '../timing/glitch';

const SIMULATIONS = 31;

/** The solution's residuals at some of its observations, with the spin fitted to those as a timing program would. */
export function residualsAt(
  fit: Fit,
  places: readonly number[],
): Pick<TimingFit, 'residuals' | 'rmsSeconds' | 'predictedRmsSeconds'> {
  const { solution } = fit;
  const { observations } = solution;
  const layout = layoutOf(solution);
  const own = (values: ArrayLike<number>): Float64Array =>
    new Float64Array(places.map((i) => values[i]));
  const [seconds, errors] = [own(layout.seconds), own(fit.design.problem.variances).map(Math.sqrt)];
  const cubic = polynomial(seconds, median(seconds), 4);
  const late = (turns: ArrayLike<number>): number[] =>
    Array.from(turns, (ahead) => -ahead / layout.frequencyHz);
  const rmsSeconds = (turns: Float64Array): number =>
    Math.sqrt(
      sum(turns.map((value, k) => (value / errors[k]) ** 2)) /
        sum(errors.map((error) => error ** -2)),
    ) / layout.frequencyHz;

  const after = whiteResiduals(own(spinAndNoiseTurns(solution)), errors, cubic);
  const within = solution.glitches.filter((glitch) => gapOf(solution, glitch) > places[0]);
  const random = seededRandom(1);
  const gaps = Array.from(seconds.subarray(1), (end, k) => end - seconds[k]);
  const simulated = tabulate(SIMULATIONS, () => {
    const red = randomWalkTurns(gaps, solution.noise.walks, random);
    return rmsSeconds(
      whiteResiduals(
        errors.map((error, k) => red[k] + error * random.normal()),
        errors,
        cubic,
      ),
    );
  });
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
    rmsSeconds: rmsSeconds(after),
    predictedRmsSeconds: median(simulated),
  };
}
