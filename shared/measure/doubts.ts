import { extent, tabulate } from '../base/numbers';
import type { GlitchKind } from '../detect/set-up';
import type { Fit } from '../solution/fit';
import { gapsNear } from '../solution/gaps';
import type { Doubt, Measurement } from '../solution/measurement';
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

export function doubtsAbout(
  { timing, aliases }: Omit<Measurement, 'doubts' | 'warnings'>,
  fit: Fit,
  gap: number,
  kind: GlitchKind,
): Doubt[] {
  const hasRival = aliases.some(
    ({ deltaF, lnLikelihoodRatio }) =>
      lnLikelihoodRatio + Math.log(Math.abs(timing.deltaF.value / deltaF)) > -RIVAL_NATS,
  );
  const predicted = predictionTurns(fit, gap);
  const isBorneOut = kind === 'glitch' ? timing.deltaF.low > 0 : timing.deltaF.high < 0;
  const doubts: (Doubt | false)[] = [
    predicted > DOUBTFUL_TURNS && {
      code: 'size',
      text: `Near it the phase is predicted to only ${predicted.toFixed(2)} turn, so turns may be miscounted. Its size could be far out, or it could be no glitch.`,
    },
    !isBorneOut && {
      code: 'real',
      text: `The fit does not bear out ${kind === 'glitch' ? 'a rise' : 'a fall'} in f: its interval for Δf reaches the other side of zero.`,
    },
    hasRival && {
      code: 'size',
      text: 'The ToAs are so regular that another size fits as well: see the aliases.',
    },
  ];
  return doubts.filter((doubt) => doubt !== false);
}
