import { InputError } from '../base/input-error';
import { tabulate } from '../base/numbers';
import { remembered } from '../base/remembered';
import { weighedAliases } from '../connect/aliases';
import type { Candidate } from '../detect/candidate';
import { parGlitchBetween } from '../detect/par-glitches';
import { withCandidate, withFitOptions } from '../detect/settle';
import { NO_WALKS } from '../fit/state';
import { bestFit } from '../solution/best-fit';
import { glitchIn } from '../solution/edits';
import { Fit } from '../solution/fit';
import { layoutOf } from '../solution/layout';
import type { Alias, FitOptions, Measurement } from '../solution/measurement';
import { GLITCH } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { spinHistoryOf } from '../solution/spin-history';
import { DAY_SECONDS } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import { doubtsAbout } from './doubts';
import { rivalPlacings } from './placings';
import { timingFit } from './timing-fit';
import { trackFit } from './track-fit';
import { fitWarnings } from './warnings';

export interface MeasureRequest {
  /** Settled. A candidate that does not stand is measured as if it did. */
  solution: Solution | null;
  candidate: Pick<Candidate, 'glitchMjd' | 'before' | 'after' | 'kind'>;
  /** Its section's, for the residuals and the track fit. */
  rangeMjd: [number, number];
  threshold: number;
  /** To set beside what is measured. */
  parGlitches: Glitch[];
  options: FitOptions;
}

// Each of a solution's glitches needs this.
const fitOf = remembered((solution: Solution) => new Fit(solution));

/** The likeliest first, each moved by as much as the measured size differs from the solution's. */
function aliasesFor(fit: Fit, gap: number, deltaF: number): Alias[] {
  const ownHz = wholeStepHz(glitchIn(fit.solution, gap) as Glitch);
  const lnOdds = (alias: Alias): number =>
    alias.lnLikelihoodRatio - Math.log(Math.abs(alias.deltaF));
  return weighedAliases(fit, gap)
    .map(({ deltaF: aliasHz, lnLikelihoodRatio }) => ({
      deltaF: aliasHz + deltaF - ownHz,
      lnLikelihoodRatio,
    }))
    .sort((a, b) => lnOdds(b) - lnOdds(a));
}

export async function measure(request: MeasureRequest): Promise<Measurement> {
  const { solution: given, candidate, rangeMjd, options } = request;
  const placed = given && withCandidate(given, candidate);
  if (!placed) {
    const needs = `it needs ${GLITCH.sideSessions} phase-connected sessions on each side, with no other glitch among them`;
    throw new InputError(`too few ToAs to fit this glitch: ${needs}`);
  }
  const { gap } = placed;
  const asked = withFitOptions(placed.solution, gap, options);
  const solution =
    options.redNoise === false ? { ...asked, noise: { ...asked.noise, walks: NO_WALKS } } : asked;
  const fit = solution === given ? fitOf(given) : bestFit(solution);

  const { mjds, days } = layoutOf(fit.solution);
  // A step across lost connection lies before its section, and is shown with as long a span on that side.
  const isBeside = candidate.before < rangeMjd[0];
  const fromMjd = isBeside ? candidate.before - (rangeMjd[1] - rangeMjd[0]) : rangeMjd[0];
  const places = tabulate(mjds.length, (i) => i).filter(
    (i) =>
      !fit.solution.observations[i].outlier &&
      mjds[i] > fromMjd - 0.5 &&
      mjds[i] < rangeMjd[1] + 0.5,
  );
  const fitted = timingFit(fit, gap, places, options);
  const { f, fdot } = spinHistoryOf(fit);
  const measured = {
    ...fitted,
    frequencyHz: f[gap - 1] + fdot[gap - 1] * (fitted.epochMjd - days[gap - 1]) * DAY_SECONDS,
    fdotHzPerSecond: layoutOf(fit.solution).fdotHzPerSecond === 0 ? 0 : fdot[gap - 1],
    track: await trackFit(fit, gap, fitted.epochMjd, {
      ...request,
      windowDays: options.windowDays,
    }),
    aliases: aliasesFor(fit, gap, fitted.timing.deltaF.value),
    rivals: rivalPlacings(fit, gap),
    parFile: parGlitchBetween(request.parGlitches, candidate.before, candidate.after),
  };
  return {
    ...measured,
    doubts: doubtsAbout({ ...measured, fit, gap, kind: candidate.kind }),
    warnings: fitWarnings(measured, options),
  };
}
