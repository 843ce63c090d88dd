import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Survey } from '#shared/survey/row';
import { surveySummary } from '#shared/survey/table';
import { CLOCK_DIR, SHARED } from '../tests/support/paths';
import { report, runCli, verdict } from './measure';

const MOST_SECONDS = 180;
const LEAST_SPEED_UP = 1.7;

function surveyOn(cores: number, folder: string): Survey & { seconds: number; peakMb: number } {
  const started = performance.now();
  const run = runCli('survey', folder, '--clock-dir', CLOCK_DIR, '--jobs', String(cores));
  return { ...(run as typeof run & Survey), seconds: (performance.now() - started) / 1000 };
}

export function benchSurvey(folder = join(SHARED, 'data/utmost')): void {
  const [two, one] = [surveyOn(2, folder), surveyOn(1, folder)];
  report(
    `The survey of ${two.pulsars.length} UTMOST data sets, with vetoes and fits: the whole process, once`,
    ['cores', 'wall (s)', 'peak (MB)'],
    [one, two].map(({ seconds, peakMb }, i) => [`${i + 1}`, seconds.toFixed(1), peakMb.toFixed(0)]),
  );
  const speedUp = one.seconds / two.seconds;
  console.log(`
${surveySummary(two.pulsars)}
Under ${MOST_SECONDS} s on two cores: ${verdict(two.seconds < MOST_SECONDS)}.
Two cores are ${speedUp.toFixed(2)} times as fast as one (at least ${LEAST_SPEED_UP}: ${verdict(speedUp >= LEAST_SPEED_UP)}).
The same result on both: ${verdict(isDeepStrictEqual(one.pulsars, two.pulsars))}.`);
}
