import { extent } from '../base/numbers';
import { aliasLnOdds, RIVAL_NATS } from '../analysis/coherent/aliases';
import { gapAt } from '../analysis/coherent/events';
import type { GlitchKind } from '../detect/set-up';
import type { Count } from './best-count';
import type { FitOptions, Measurement } from './measurement';

/** In simulations, miscounted glitches had forecasts worse than this, and the others better. */
const DOUBTFUL_TURNS = 0.06;
const NEAR_TOAS = { before: 2, after: 5 };

/** The worst that a ToA near the glitch is foretold by those before it. */
function forecastTurns({ fit, series, own }: Count): number {
  const gap = gapAt(series.days, own.epochDays);
  const near = [...series.days.keys()].filter(
    (toa) => toa >= gap - NEAR_TOAS.before && toa <= gap + NEAR_TOAS.after,
  );
  return fit.efac() * extent(near.map((toa) => fit.kalman.forecastError(toa)))[1];
}

export function fitWarnings(
  { timing, continuousEpochs, aliases }: Omit<Measurement, 'warnings'>,
  count: Count,
  kind: GlitchKind,
  options: FitOptions,
): string[] {
  const { supersededHz } = count;
  const rivals = aliases.filter((alias) => aliasLnOdds(alias, timing.deltaF.value) > -RIVAL_NATS);
  const forecast = forecastTurns(count);
  const isBorneOut = kind === 'glitch' ? timing.deltaF.low > 0 : timing.deltaF.high < 0;
  return [
    forecast > DOUBTFUL_TURNS &&
      `Near it the phase is foretold to only ${forecast.toFixed(2)} turn, so turns may be miscounted. Its size could be far out, or it could be no glitch.`,
    !isBorneOut &&
      `The fit does not bear out ${kind === 'glitch' ? 'a rise' : 'a fall'} in f: its interval for Δf reaches the other side of zero.`,
    supersededHz !== null &&
      `The search's track steps by an alias, ${supersededHz.toExponential(2)} Hz. The size given fits the phases better.`,
    rivals.length > 0 && 'The ToAs are so regular that another size fits as well: see the aliases.',
    !continuousEpochs &&
      'No epoch in the gap keeps the phase continuous: there may be a fast recovery, or a jump in a clock.',
    options.recovery && !timing.recovery && 'Too few ToAs follow the glitch to fit a recovery.',
    options.redNoise === false &&
      timing.efac.low > 2 &&
      'The residuals are far from white, so without red noise these intervals are too narrow.',
  ].filter((warning) => typeof warning === 'string');
}
