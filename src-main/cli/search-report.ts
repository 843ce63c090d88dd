import { cadenceOf } from '#shared/analysis/cadence';
import type { Finding } from '#shared/analysis/finding';
import type { Measurement } from '#shared/analysis/fits/measurement';
import { falseAlarmDetail, falseAlarmText } from '#shared/analysis/limits/false-alarm';
import type { SectionResult } from '#shared/analysis/search';
import { counted } from '#shared/base/numbers';
import { formatInterval } from '#shared/figures/intervals';
import { formatFraction, formatHz, formatLnK, powerOfTen, readable } from '#shared/figures/units';
import { fAt, fdotAt } from '#shared/hmm/model';
import { fitRemarks, sizeRows, TRACK_FIT_CAUTION, VETO_TITLES } from '#shared/report/fit-text';
import { fractionalDeltaF } from '#shared/report/glitch-table';
import type { SearchOutcome } from '#shared/report/search-json';
import { calendarDate } from '#shared/time/mjd';
import { table } from './terminal';

/** With more sections than this, each gets one line. */
const DETAILED_SECTIONS = 3;

const e = (value: number): string =>
  Number(value.toPrecision(4)).toExponential().replace('0e+0', '0');
const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

const spanOf = ({ mjds }: SectionResult): string =>
  `${mjds[0].toFixed(2)} to ${mjds[mjds.length - 1].toFixed(2)}`;

function peaksOf({ rounds }: SectionResult): string {
  return rounds
    .map(({ lnK }) => formatLnK(lnK.reduce<number>((a, b) => Math.max(a, b ?? a), -Infinity)))
    .join(', ');
}

function describeSection(result: SectionResult, index: number): string {
  const { mjds, model, reasons } = result;
  const { grid, sigma, walk } = model;
  const { bestDays, presentDays } = cadenceOf(result);
  return [
    `Section ${index + 1}: MJD ${spanOf(result)}, ${counted(mjds.length, 'ToA')}`,
    `  f  ${e(grid.fMin)} to ${e(fAt(grid, grid.fCount - 1))} Hz, ${grid.fCount} values ${e(grid.fStep)} apart`,
    `  ḟ  ${e(grid.fdotMin)} to ${e(fdotAt(grid, grid.fdotCount - 1))} Hz/s, ${grid.fdotCount} values ${e(grid.fdotStep)} apart`,
    `  σ  ${e(sigma)} ${walk === 'f' ? 'Hz s^-1/2, for a walk in f' : 'Hz s^-3/2'}`,
    `  Highest ln K in each round: ${peaksOf(result)}`,
    `  The best cadence is ${readable(bestDays, 2)} d; these ToAs are ${readable(presentDays, 2)} d apart.`,
    ...reasons.map((reason) => `  ${reason}`),
  ].join('\n');
}

function describeSections(results: SectionResult[], verbose: boolean): string[] {
  if (verbose || results.length <= DETAILED_SECTIONS) return results.map(describeSection);
  const rows = results.map((result, i) => {
    const { grid, sigma } = result.model;
    return [
      String(i + 1),
      spanOf(result),
      String(result.mjds.length),
      e(grid.fStep),
      e(grid.fdotStep),
      e(sigma),
      peaksOf(result),
    ];
  });
  const headings = [
    'section',
    'MJD<',
    'ToAs',
    'η (Hz)',
    'η′ (Hz/s)',
    'σ',
    'highest ln K in each round<',
  ];
  return [`${table(headings, rows)}\n--verbose gives each section's grid, and the reasons for it.`];
}

function describeFit(measurement: Measurement): string[] {
  const { timing, track, parFile } = measurement;
  const shown = [true, true, track !== null, parFile !== null];
  const kept = (cells: string[]): string[] => cells.filter((_, i) => shown[i]);
  const rows = sizeRows(measurement).map((cells) => kept(shown.map((_, i) => cells[i] || '')));
  const [own, predicted] = [timing.rmsSeconds, timing.predictedRmsSeconds].map((rms) =>
    readable(rms * 1e6),
  );
  return [
    '',
    table(kept(['<', 'timing fit, 90%<', 'track fit<', 'par file<']), rows),
    '',
    `The residuals' rms is ${own} µs, and the fitted noise predicts ${predicted} µs.`,
    ...fitRemarks(measurement),
  ];
}

function describeFinding(
  { kind, status, before, after, vetoes, measurement, falseAlarm }: Finding,
  index: number,
): string {
  const lines = [
    ...vetoes.map(({ name, result, detail }) => `${VETO_TITLES[name]}: ${result}. ${detail}`),
    ...(falseAlarm
      ? [`False alarm: ${falseAlarmText(falseAlarm)}. ${falseAlarmDetail(falseAlarm)}`]
      : []),
    ...(measurement ? describeFit(measurement) : []),
  ];
  const heading = `Candidate ${index + 1}: ${kind} between MJD ${before.toFixed(2)} and ${after.toFixed(2)}, ${status}`;
  return [heading, ...lines.map(indented)].join('\n');
}

function summarise({ findings, results }: SearchOutcome): string {
  if (results.length === 0) return 'Nothing could be searched.';
  if (findings.length === 0)
    return `No candidates: no gap has ln K over ${readable(results[0].threshold)}.`;
  const rows = findings.map(({ measurement, ...finding }, i) => {
    const rough =
      finding.status === 'vetoed'
        ? ['', '']
        : [`~${formatHz(finding.trackStepHz)}`, `~${formatFraction(finding.trackStepFraction)}`];
    return [
      String(i + 1),
      `${finding.before.toFixed(2)} to ${finding.after.toFixed(2)}`,
      calendarDate((finding.before + finding.after) / 2),
      formatLnK(finding.lnK),
      ...(finding.falseAlarm ? [falseAlarmText(finding.falseAlarm)] : []),
      finding.status,
      ...(measurement
        ? [
            formatHz(measurement.timing.deltaF.value, 5),
            formatInterval(fractionalDeltaF(measurement), { size: 1e-9, label: powerOfTen(-9) }),
          ]
        : rough),
    ];
  });
  const alarms = findings[0].falseAlarm ? ['false alarm'] : [];
  const notes = [
    findings.some(({ measurement }) => measurement?.track) && TRACK_FIT_CAUTION,
    findings.some(({ measurement, status }) => !measurement && status !== 'vetoed') &&
      'A size with ~ is only the step in the track.',
  ];
  return [
    `${counted(findings.length, 'candidate')}, of which ${findings.filter(({ status }) => status === 'passed').length} passed the vetoes:\n`,
    table(['', 'between MJDs<', 'about<', 'ln K', ...alarms, 'status<', 'Δf', 'Δf/f'], rows),
    ...notes.filter(Boolean).map((note) => `\n${note}`),
  ].join('\n');
}

export function describeSearch(outcome: SearchOutcome, verbose = false): string {
  const { pulsar, plan, results, findings, totalSeconds } = outcome;
  const heading = `${pulsar.name}: ${counted(pulsar.toas.length, 'ToA')}, searched in ${readable(totalSeconds, 2)} s`;
  const examined = findings.map(describeFinding).filter((text) => text.includes('\n'));
  return [
    [heading, ...plan.reasons].join('\n'),
    ...describeSections(results, verbose),
    ...examined,
    summarise(outcome),
  ].join('\n\n');
}
