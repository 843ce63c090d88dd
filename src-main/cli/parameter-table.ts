import { linesByName } from '#shared/formats/par-values';
import type { Parameters } from '#shared/report/json';
import { changeInSigmas, valueWithUncertainty } from '#shared/report/parameter-text';
import { parametersJson } from '#shared/report/solution-json';
import type { Pulsar } from '#shared/timing/pulsar';
import { table } from './terminal';

/** The free parameters, with how far each has moved from the pulsar's own par file. Null if there are none. */
export function parameterTable(
  pulsar: Pulsar,
  parameters: Parameters,
  par = pulsar.files.par,
): string | null {
  const [old, lines] = [parametersJson(pulsar, pulsar.files.par), linesByName(par)];
  const rows = Object.entries(parameters)
    .filter(([, { free }]) => free)
    .map(([name, fitted]) => {
      // A JUMP's number alone does not say which ToAs it is for.
      const { key, words = [] } = lines.get(name) ?? {};
      const selection =
        key === 'JUMP' ? words.slice(0, /^(MJD|FREQ)$/i.test(words[0]) ? 3 : 2) : [];
      const sigmas = changeInSigmas(fitted, old[name]);
      const change = sigmas === null ? '' : (Math.round(10 * sigmas) / 10).toFixed(1);
      return [[name, ...selection].join(' '), valueWithUncertainty(fitted), fitted.unit, change];
    });
  return rows.length > 0 ? table(['parameter<', 'value<', 'unit<', 'change (σ)'], rows) : null;
}
