// A glitch's sizes, as catalogues give them: at its epoch, from the posterior of the whole solution.
import { intervalOf, type Interval } from '../base/interval';
import { argMax, clamp, sum, tabulate } from '../base/numbers';
import { seededRandom } from '../base/random';
import { remembered } from '../base/remembered';
import { furtherRecovery } from '../detect/recoveries';
import { varianceOf, type Noise } from '../fit/noise';
import { bestFit } from '../solution/best-fit';
import { glitchIn, withRecoveries } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { gapDays } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { FitOptions, Measurement, TimingFit } from '../solution/measurement';
import { LN_ODDS } from '../solution/priors';
import { redNoiseOf } from '../solution/red-noise';
import { DAY_SECONDS, mjdFromDays, toDays } from '../time/mjd';
import { glitchFrom, wholeStepHz, type Glitch } from '../timing/glitch';
import { continuousEpochs } from './epochs';
import { drawNoise, DRAWS, posteriorOf } from './posterior';
import { residualsAt } from './residuals';

/** Null if too few ToAs follow to tell. */
function recoveryLnBOf(fit: Fit, gap: number): number | null {
  const { solution } = fit;
  const has = Boolean(glitchIn(solution, gap)?.recoveries.length);
  const recoveries = has ? [] : furtherRecovery(fit, gap)?.recoveries;
  if (!recoveries) return null;
  const lnOdds = fit.lnEvidence - bestFit(withRecoveries(solution, gap, recoveries)).lnEvidence;
  return (has ? lnOdds : -lnOdds) - LN_ODDS.recovery;
}

const noiseDrawsOf = remembered((fit: Fit): Noise[] => {
  const [{ freedom }, random] = [fit.noiseStep(), seededRandom(2)];
  return tabulate(DRAWS, () => drawNoise(fit.solution.noise, freedom, random));
});

/** Draws of the factor by which the noise raises a typical error among these observations. */
function efacDraws(fit: Fit, places: readonly number[]): number[] {
  const { noise, observations } = fit.solution;
  const { errorTurns } = layoutOf(fit.solution);
  const factors = places.map(
    (i) => Math.sqrt(varianceOf(noise.white[observations[i].group], errorTurns[i])) / errorTurns[i],
  );
  // One observation's own, which a median need not be.
  const middle = factors.toSorted((a, b) => a - b)[factors.length >> 1];
  const { group } = observations[places[factors.indexOf(middle)]];
  const typical = middle / noise.white[group].efac;
  return noiseDrawsOf(fit).map(({ white }) => typical * white[group].efac);
}

/** `places` are the observations whose residuals are to be shown. */
export function timingFit(
  fit: Fit,
  gap: number,
  places: readonly number[],
  options: FitOptions,
): Pick<Measurement, 'epochMjd' | 'epochInterval' | 'continuousEpochs' | 'timing'> {
  const { resolved, open } = posteriorOf(fit, gap, options.recovery !== false);
  const { low, high, value } = intervalOf(open.map(({ glitch }) => toDays(glitch.epoch)));
  const [from, to] = gapDays(fit.solution, gap);
  // An epoch right on a ToA would leave it unclear which side that ToA is on.
  const margin = Math.min(1e-4, (to - from) / 4);
  const epochMjd = Number(clamp(value, from + margin, to - margin).toFixed(margin < 1e-4 ? 10 : 5));

  const glitches = resolved.map(({ glitch }) => glitch);
  const of = (size: (glitch: Glitch) => number, some = glitches): Interval =>
    intervalOf(some.map(size));
  const recoveries = glitches[0].recoveries.map((_, k) => ({
    deltaF: of((glitch) => glitch.recoveries[k].deltaFHz),
    tauDays: of((glitch) => glitch.recoveries[k].tauDays),
  }));
  const largest = argMax(recoveries.map(({ deltaF }) => Math.abs(deltaF.value)));
  const turns = glitches.map((glitch) => glitchFrom(mjdFromDays(epochMjd), glitch).steps[0]);
  const red = options.redNoise === false ? null : redNoiseOf(fit).draws;
  const samples = {
    deltaPhi: turns.map((own) => own - Math.round(own)),
    deltaFp: glitches.map(({ steps }) => steps[1]),
    deltaFdotp: glitches.map(({ steps }) => steps[2]),
    ...(glitches[0].steps.length > 3 && { deltaFddotp: glitches.map(({ steps }) => steps[3]) }),
    ...(recoveries.length > 0 && {
      deltaFd: glitches.map((glitch) => glitch.recoveries[largest].deltaFHz),
      tauDays: glitches.map((glitch) => glitch.recoveries[largest].tauDays),
    }),
    ...(red && { log10A: red.map(({ log10A }) => log10A), beta: red.map(({ beta }) => beta) }),
    efac: efacDraws(fit, places),
  };
  const all = open.map(({ glitch }) => glitch);
  const timing: TimingFit = {
    deltaF: of(wholeStepHz, all),
    deltaFp: intervalOf(samples.deltaFp),
    deltaFdotp: of(({ steps }) => steps[2], all),
    deltaFdot: of(
      ({ steps, recoveries: own }) =>
        steps[2] - sum(own.map(({ deltaFHz, tauDays }) => deltaFHz / tauDays / DAY_SECONDS)),
      all,
    ),
    q: of((glitch) => 1 - glitch.steps[1] / wholeStepHz(glitch), all),
    recovery: recoveries[largest] ?? null,
    recoveries,
    deltaPhi: intervalOf(samples.deltaPhi),
    deltaFddotp: samples.deltaFddotp ? intervalOf(samples.deltaFddotp) : null,
    recoveryLnB: recoveryLnBOf(fit, gap),
    redNoise:
      samples.log10A && samples.beta
        ? { log10A: intervalOf(samples.log10A), beta: intervalOf(samples.beta) }
        : null,
    efac: intervalOf(samples.efac),
    samples,
    ...residualsAt(fit, places),
  };
  const inGap = resolved.filter((draw) => draw.gap === gap).map(({ glitch }) => glitch);
  return {
    epochMjd,
    epochInterval: { low: Math.min(low, epochMjd), high: Math.max(high, epochMjd) },
    continuousEpochs: inGap.length > 0 ? continuousEpochs(inGap, [from, to]) : null,
    timing,
  };
}
