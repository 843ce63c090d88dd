import { intervalOf } from '../base/interval';
import { linesByName, valueOn, writtenKey } from '../formats/par-values';
import { linesOf, type TextFile } from '../formats/text';
import type { Exported } from '../solution/files';
import { redNoiseOf } from '../solution/red-noise';
import { spinHistoryOf } from '../solution/spin-history';
import type { ParFit } from '../timing/par-fit';
import type { Pulsar } from '../timing/pulsar';
import { Retiming } from '../timing/retime';
import type * as Json from './json';

/** Every parameter of the timing model that a par file has, as the file gives it. */
export function parametersJson(pulsar: Pulsar, par: TextFile): Json.Parameters {
  const [named, text] = [linesByName(par), linesOf(par.text)];
  const entries = new Retiming(pulsar, par).parameters().flatMap(({ name, unit }) => {
    const line = named.get(name);
    if (!line) return [];
    // DMX_0002 keeps its zeros, as in tempo2 and PINT.
    const written = writtenKey(text, line).toUpperCase();
    return [[/_0\d/.test(written) ? written : name, { ...valueOn(line), unit }] as const];
  });
  return Object.fromEntries(entries);
}

export function fitJson(pulsar: Pulsar, fit: ParFit): Json.FitResult {
  return {
    pulsar: pulsar.name,
    warnings: [...pulsar.warnings, ...fit.warnings],
    toas: fit.toaCount,
    chi2: fit.chi2,
    dof: fit.degreesOfFreedom,
    weightedRmsUs: fit.weightedRmsUs,
    parameters: parametersJson(pulsar, fit.par),
  };
}

export function solutionJson(
  pulsar: Pulsar,
  { fit, par, pulseNumbers, residualSeconds }: Exported,
): Json.Solution {
  const { mjd, f, fSd, fdot, fdotSd } = spinHistoryOf(fit);
  const { groups, noise, parSpin, observations } = fit.solution;
  const { draws } = redNoiseOf(fit);
  return {
    parameters: parametersJson(pulsar, par),
    pulseNumbers,
    residualSeconds,
    spin: { mjd, f, fSd, fdot, fdotSd },
    outlierMjds: observations.filter(({ outlier }) => outlier).map((one) => one.mjd),
    noise: {
      white: noise.white.map(({ efac, equadTurns }, group) => ({
        group: groups[group],
        efac,
        equadSeconds: equadTurns / parSpin.series[0][0],
      })),
      walks: noise.walks,
      log10A: intervalOf(draws.map(({ log10A }) => log10A)),
      beta: intervalOf(draws.map(({ beta }) => beta)),
    },
    lnEvidence: fit.lnEvidence,
  };
}
