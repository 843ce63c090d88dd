import { trialsIn } from '#shared/limits/design';
import {
  fractionalLimit,
  limitName,
  medianFractional,
  type SectionLimit,
} from '#shared/limits/limit';
import { sum } from '#shared/base/numbers';
import { counted, grouped } from '#shared/base/wording';
import { formatSize } from '#shared/figures/intervals';
import { formatFraction, formatHz, powerOfTen, readable } from '#shared/figures/units';
import { describeCompleteness } from '#shared/report/completeness-text';
import { describeInjections, describeLimit } from '#shared/report/limit-text';
import type { LimitsOutcome } from '#shared/report/limits-json';
import { table } from '../terminal';

const BAR_LENGTH = 20;

function describeCurve({ curve }: SectionLimit): string {
  const rows = curve.map(({ deltaF, trials, detected }) => [
    formatHz(deltaF),
    String(trials),
    String(detected),
    `${Math.round((100 * detected) / trials)}%`,
    '█'.repeat(Math.round((BAR_LENGTH * detected) / trials)),
  ]);
  return table(['Δf', 'trials', 'detected', 'rate', '<'], rows);
}

function describeSections({ limits, places, options }: LimitsOutcome): string {
  const name = limitName(options.confidence);
  const rows = limits.map((limit, i) => {
    const fraction = fractionalLimit(limit);
    return [
      String((places?.[i] ?? i) + 1),
      `${limit.start.toFixed(2)} to ${limit.end.toFixed(2)}`,
      `${limit.cadenceDays.toPrecision(2)} d`,
      grouped(trialsIn(limit.curve)),
      limit.deltaF90 ? formatSize(limit.deltaF90) : 'none',
      fraction === null ? '' : readable(fraction * 1e9),
    ];
  });
  return table(
    ['section', 'MJD<', 'cadence', 'trials', name, `${name}/f (${powerOfTen(-9)})`],
    rows,
  );
}

function describeCadences({ cadences, options }: LimitsOutcome): string[] {
  if (!cadences) return [];
  const rows = cadences.limits.map(({ cadenceDays, toas, deltaF90 }) => [
    `${cadenceDays} d`,
    String(toas),
    deltaF90 ? formatSize(deltaF90) : 'none',
  ]);
  return [
    `Section ${cadences.section + 1} at other cadences:`,
    table(['cadence', 'ToAs', limitName(options.confidence)], rows),
  ];
}

export function describeLimits(outcome: LimitsOutcome, seconds: number): string {
  const { pulsarName, limits, options } = outcome;
  if (limits.length === 0) return `${pulsarName}: there is no section to give a limit for.`;
  const trials = sum(limits.map(({ curve }) => trialsIn(curve)));
  const middle = medianFractional(limits);
  const [only] = limits.length === 1 ? limits : [];
  const limited = limits.filter(({ deltaF90 }) => deltaF90).length;
  return [
    `${pulsarName}: ${counted(trials, 'injection')} in ${counted(limits.length, 'section')}, in ${readable(seconds, 2)} s\n${describeInjections(options)}`,
    ...(only?.curve.length ? [describeCurve(only)] : []),
    describeSections(outcome),
    ...describeCadences(outcome),
    ...(middle === null
      ? []
      : only
        ? [describeLimit(only, options.confidence)]
        : [
            `The median ${limitName(options.confidence)}/f of ${counted(limited, 'section')} is ${formatFraction(middle)}. Intervals are 90%.`,
          ]),
    ...(outcome.completeness
      ? [`Those are the HMM's alone. ${describeCompleteness(outcome.completeness)}`]
      : []),
  ].join('\n\n');
}

/** glitch_hmm's [ul] results: lines of size and rate, and then the limit, all in Hz. */
export function resultsText({ limits }: LimitsOutcome): string {
  const blocks = limits.map(({ curve, deltaF90, start, end }) => [
    ...(limits.length > 1 ? [`# MJD ${start.toFixed(2)} to ${end.toFixed(2)}`] : []),
    ...curve.map(
      ({ deltaF, trials, detected }) => `${deltaF.toExponential()} ${detected / trials}`,
    ),
    `${deltaF90?.value.toExponential() ?? 'nan'}\n`,
  ]);
  return blocks.map((lines) => lines.join('\n')).join('\n');
}
