import { percentOf, type InjectionOptions, type SectionLimit } from '../limits/limit';
import { fdotUnit, formatFraction, formatHz, inUnit, readable } from '../figures/units';

/** What each trial holds, in a sentence. */
export function describeInjections(options: InjectionOptions): string {
  const { redNoise, deltaFdot, recovery } = options;
  const parts = [
    deltaFdot && `Δḟ = ${inUnit(deltaFdot, fdotUnit(Math.abs(deltaFdot)))}`,
    recovery && `${percentOf(recovery.fraction)}% decaying over ${readable(recovery.tauDays)} d`,
  ].filter(Boolean);
  const noise = !redNoise
    ? 'white noise alone'
    : redNoise === 'fitted'
      ? "white noise and the random walk that each section's phases show"
      : `white noise and a power law of log A = ${readable(redNoise.log10A, 4)}, β = ${readable(redNoise.beta)}`;
  return `Steps in f${parts.length > 0 ? `, with ${parts.join(' and ')},` : ''} go in at the real epochs, in ${noise}.`;
}

/** What a limit means, in a sentence. */
export function describeLimit({ deltaF90, frequencyHz }: SectionLimit, confidence: number): string {
  if (!deltaF90) return 'There is no limit.';
  const { value, low, high } = deltaF90;
  return `A glitch of ${formatHz(value)} (Δf/f = ${formatFraction(value / frequencyHz)}) would have been detected ${percentOf(confidence)}% of the time. That size's 90% interval is ${formatHz(low)} to ${formatHz(high)}.`;
}
