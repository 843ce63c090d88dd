import type { FitOptions, Measurement } from '../solution/measurement';

export function fitWarnings(
  { timing, continuousEpochs }: Pick<Measurement, 'timing' | 'continuousEpochs'>,
  options: FitOptions,
): string[] {
  return [
    !continuousEpochs &&
      'No epoch in the gap keeps the phase continuous: there may be a fast recovery, or a step in a clock.',
    options.recovery && !timing.recovery && 'Too few ToAs follow the glitch to fit a recovery.',
    options.redNoise === false &&
      timing.efac.low > 2 &&
      'The residuals are far from white, so without red noise these intervals are too narrow.',
  ].filter((warning) => typeof warning === 'string');
}
