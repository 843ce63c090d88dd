import { availableParallelism } from 'node:os';
import type { Interval } from '#shared/base/interval';
import { sum } from '#shared/base/numbers';
import { grouped } from '#shared/base/wording';
import { formatFraction } from '#shared/figures/units';
import { pathsOf } from '../tests/support/pulsars';
import { report, runCli, verdict } from './measure';

const TARGETS = { seconds: 600, precision: 0.1, speedUp: 1.7 };
/** Part of the span is enough to compare cores by. */
const FIRST_YEARS = ['--to', '46600'];

interface Run {
  seconds: number;
  medianFractional: number;
  sections: { deltaF90: Interval | null; trials: number }[];
}

function timedLimits(...args: string[]): Run {
  const { par, tim } = pathsOf('synthetic/vela-24yr');
  const started = performance.now();
  const json = runCli('limits', '--par', par, '--tim', tim, ...args) as unknown as Run;
  return { ...json, seconds: (performance.now() - started) / 1000 };
}

export function benchUpperLimits(): void {
  const { seconds, sections, medianFractional } = timedLimits();
  const widest = Math.max(
    ...sections.map(({ deltaF90: limit }) =>
      limit ? (limit.high - limit.low) / 2 / limit.value : Infinity,
    ),
  );
  report(
    `Limits for all of vela-24yr, on ${availableParallelism()} cores (target: to 10%, in under ten minutes)`,
    ['sections', 'injections', 'median Δf90/f', 'widest interval', 'wall (s)', '<'],
    [
      [
        String(sections.length),
        grouped(sum(sections.map(({ trials }) => trials))),
        formatFraction(medianFractional),
        `±${(100 * widest).toFixed(1)}%`,
        seconds.toFixed(0),
        verdict(seconds < TARGETS.seconds && widest <= TARGETS.precision),
      ],
    ],
  );
}

export function benchLimitCores(): void {
  const [one, two] = ['1', '2'].map((jobs) => timedLimits(...FIRST_YEARS, '--jobs', jobs));
  const same = JSON.stringify(one.sections) === JSON.stringify(two.sections);
  const speedUp = one.seconds / two.seconds;
  report(
    `Limits for vela-24yr up to MJD ${FIRST_YEARS[1]} (target: two cores ${TARGETS.speedUp} times as fast as one)`,
    ['sections', 'one core (s)', 'two cores (s)', 'ratio', 'answers<', '<'],
    [
      [
        String(one.sections.length),
        one.seconds.toFixed(1),
        two.seconds.toFixed(1),
        speedUp.toFixed(2),
        same ? 'identical' : 'DIFFERENT',
        verdict(same && speedUp >= TARGETS.speedUp),
      ],
    ],
  );
}
