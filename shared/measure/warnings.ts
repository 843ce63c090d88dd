import { extent, tabulate } from '../base/numbers';
import type { GlitchKind } from '../detect/set-up';
import type { Fit } from '../solution/fit';
import { gapsNear } from '../solution/gaps';
import type { FitOptions, Measurement } from '../solution/measurement';
import { DOUBTFUL_TURNS, RIVAL_NATS } from '../solution/priors';

const NEAR_GAPS = 5;

/** The worst that the noise lets a ToA near a gap be predicted by those before it. */
function predictionTurns({ solution, gls }: Fit, gap: number): number {
  const near = gapsNear(solution, gap, NEAR_GAPS);
  const errors = gls.parts.flatMap(({ segment: { first, end, filter } }) =>
    tabulate(end - first, (k) => k)
      .filter((k) => near.includes(first + k) && !solution.observations[first + k].outlier)
      .map((k) => filter.predictionError(k)),
  );
  return extent(errors)[1];
}

export function fitWarnings(
  { timing, continuousEpochs, aliases }: Omit<Measurement, 'warnings'>,
  fit: Fit,
  gap: number,
  kind: GlitchKind,
  options: FitOptions,
): string[] {
  const hasRival = aliases.some(
    ({ deltaF, lnLikelihoodRatio }) =>
      lnLikelihoodRatio + Math.log(Math.abs(timing.deltaF.value / deltaF)) > -RIVAL_NATS,
  );
  const predicted = predictionTurns(fit, gap);
  const isBorneOut = kind === 'glitch' ? timing.deltaF.low > 0 : timing.deltaF.high < 0;
  return [
    predicted > DOUBTFUL_TURNS &&
      `Near it the phase is predicted to only ${predicted.toFixed(2)} turn, so turns may be miscounted. Its size could be far out, or it could be no glitch.`,
    !isBorneOut &&
      `The fit does not bear out ${kind === 'glitch' ? 'a rise' : 'a fall'} in f: its interval for Δf reaches the other side of zero.`,
    hasRival && 'The ToAs are so regular that another size fits as well: see the aliases.',
    !continuousEpochs &&
      'No epoch in the gap keeps the phase continuous: there may be a fast recovery, or a step in a clock.',
    options.recovery && !timing.recovery && 'Too few ToAs follow the glitch to fit a recovery.',
    options.redNoise === false &&
      timing.efac.low > 2 &&
      'The residuals are far from white, so without red noise these intervals are too narrow.',
  ].filter((warning) => typeof warning === 'string');
}
