import { counted } from '#shared/base/wording';
import { formatInterval } from '#shared/figures/intervals';
import { readable } from '#shared/figures/units';
import { solutionJson } from '#shared/report/solution-json';
import type { Exported } from '#shared/solution/files';
import { formatMjd } from '#shared/time/mjd';
import type { Pulsar } from '#shared/timing/pulsar';
import { parameterTable } from '../parameter-table';
import { indented, wrapped } from '../terminal';

const OUTLIERS_NAMED = 5;

function outliersAt(mjds: number[]): string {
  const dates = mjds.slice(0, OUTLIERS_NAMED).map((mjd) => mjd.toFixed(2));
  if (mjds.length > OUTLIERS_NAMED) dates.push(`and ${mjds.length - OUTLIERS_NAMED} more`);
  return `${counted(mjds.length, 'outlier')} left out: MJD ${dates.join(', ')}.`;
}

/** All but its glitches, which are told of as candidates. */
export function describeSolution(pulsar: Pulsar, exported: Exported): string {
  const { parameters, pulseNumbers, outlierMjds, noise } = solutionJson(pulsar, exported);
  const others = Object.entries(parameters).filter(([name]) => !name.startsWith('GL'));
  const fitted = parameterTable(pulsar, Object.fromEntries(others), exported.par);
  const numbered = pulseNumbers.filter((number) => number !== null).length;
  const remarks = [
    `Red noise: log₁₀ (A / yr^1.5) = ${formatInterval(noise.log10A)}, β = ${formatInterval(noise.beta)} (90%).`,
    ...noise.white.map(({ group, efac, equadSeconds }) => {
      const name = noise.white.length > 1 ? `White noise, ${group}` : 'White noise';
      return `${name}: EFAC ${efac.toFixed(2)}, EQUAD ${readable(1e6 * equadSeconds, 2)} µs.`;
    }),
    ...(outlierMjds.length > 0 ? [outliersAt(outlierMjds)] : []),
  ];
  return [
    `Timing solution: ${counted(numbered, 'ToA')} numbered, PEPOCH ${formatMjd(pulsar.model.spin.epoch, 2)}; brackets give 1σ`,
    ...(fitted ? [indented(fitted)] : []),
    remarks.map((remark) => wrapped(remark, '  ')).join('\n'),
  ].join('\n\n');
}
