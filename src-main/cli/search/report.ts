import { listingOf } from '#shared/analysis/listed';
import { cadenceOf } from '#shared/detect/cadence';
import { doubtsOf, type Candidate } from '#shared/detect/candidate';
import type { Measurement } from '#shared/solution/measurement';
import { falseAlarmDetail, falseAlarmText } from '#shared/limits/false-alarm';
import type { SectionResult } from '#shared/detect/search';
import { sum } from '#shared/base/numbers';
import { counted } from '#shared/base/wording';
import { formatEpoch, formatInterval, formatSize } from '#shared/figures/intervals';
import { formatHz, formatLnK, powerOfTen, readable } from '#shared/figures/units';
import { VETO_TITLES } from '#shared/figures/veto-titles';
import { fAt, fdotAt, SIGMA_UNITS } from '#shared/hmm/model';
import { describeCadence } from '#shared/report/cadence-text';
import {
  describeCompleteness,
  describeListing,
  listingCell,
} from '#shared/report/completeness-text';
import {
  doubtQueries,
  DOUBTS_LEGEND,
  doubtText,
  outcomeOf,
  type Outcome,
} from '#shared/report/doubt-text';
import {
  candidateName,
  epochOf,
  evidenceCell,
  fitRemarks,
  howFound,
  placeText,
  sizeRows,
  SIZES_NOTE,
  trackFitCaution,
  whyNoTrackFit,
} from '#shared/report/fit-text';
import { fractionalDeltaF } from '#shared/report/glitch-table';
import {
  MARGINAL_TITLE,
  noticedIn,
  remarkLists,
  remarkText,
  type RemarkList,
} from '#shared/report/notices';
import type { SearchOutcome } from '#shared/report/search-json';
import { vetoComparison } from '#shared/report/veto-text';
import { calendarDate } from '#shared/time/mjd';
import { indented, table, wrapped } from '../terminal';
import { describeSolution } from './solution-text';

/** What is said of doubts and notices is cut short where it would not fit in this. */
const SCREEN = { lines: 40, columns: 100 };

const e = (value: number): string =>
  Number(value.toPrecision(4)).toExponential().replace('0e+0', '0');
const sentence = (text: string): string => wrapped(text, '  ');

const VERDICTS = { accept: 'accepted', reject: 'rejected', unsure: 'unsure' };

const outcomeFor = (candidate: Candidate): Outcome =>
  outcomeOf(candidate.status, doubtsOf(candidate));

const spanOf = ({ mjds }: SectionResult): string =>
  `${mjds[0].toFixed(2)} to ${mjds[mjds.length - 1].toFixed(2)}`;

function peaksOf({ rounds }: SectionResult): string {
  return rounds
    .map(({ lnK }) => formatLnK(lnK.reduce<number>((a, b) => Math.max(a, b ?? a), -Infinity)))
    .join(', ');
}

function describeSection(result: SectionResult, index: number): string {
  const { mjds, model, reasons } = result;
  const { grid, sigma, walk = 'fdot' } = model;
  return [
    `Section ${index + 1}: MJD ${spanOf(result)}, ${counted(mjds.length, 'ToA')}`,
    `  f  ${e(grid.fMin)} to ${e(fAt(grid, grid.fCount - 1))} Hz, ${grid.fCount} values ${e(grid.fStep)} apart`,
    `  ḟ  ${e(grid.fdotMin)} to ${e(fdotAt(grid, grid.fdotCount - 1))} Hz/s, ${grid.fdotCount} values ${e(grid.fdotStep)} apart`,
    `  σ  ${e(sigma)} ${SIGMA_UNITS[walk]}${walk === 'f' ? ', for a walk in f' : ''}`,
    `  Highest ln K in each round: ${peaksOf(result)}`,
    sentence(describeCadence(cadenceOf(result))),
    ...reasons.map(sentence),
  ].join('\n');
}

function describeFit(measurement: Measurement, candidate: Candidate): string[] {
  const { timing, track, parFile } = measurement;
  const shown = [true, true, track !== null, parFile !== null];
  const kept = (cells: string[]): string[] => cells.filter((_, i) => shown[i]);
  // What all the candidates share is said once, after them.
  const rows = sizeRows(measurement)
    .filter(([name]) => !String(name).startsWith('Red noise'))
    .map((cells) => kept(shown.map((_, i) => cells[i] || '')));
  const [own, predicted] = [timing.rmsSeconds, timing.predictedRmsSeconds].map((rms) =>
    readable(rms * 1e6),
  );
  return [
    '',
    indented(table(kept(['<', 'timing fit, 90%<', 'track fit<', 'par file<']), rows)),
    '',
    ...[
      `The residuals' rms is ${own} µs, and the fitted noise predicts ${predicted} µs.`,
      ...fitRemarks(measurement, candidate).filter((remark) => remark !== SIZES_NOTE),
      trackFitCaution(measurement) ?? whyNoTrackFit(candidate),
    ].map(sentence),
  ];
}

/** Null if there is no more to say than the summary does. */
function describeCandidate(candidate: Candidate): string | null {
  const { kind, before, after, vetoes, measurement, falseAlarm } = candidate;
  const { verdict, tags = [], notes } = candidate;
  const remarks = [
    howFound(candidate),
    describeListing(listingOf(candidate)),
    // That it is not measured goes without saying here, and the summary marks it.
    ...(measurement ? doubtsOf(candidate) : []).map((doubt) => `Doubt: ${doubtText(doubt)}`),
    ...vetoes.map(
      (veto) =>
        `${VETO_TITLES[veto.name]}: ${[veto.result, vetoComparison(veto)].filter(Boolean).join(', ')}. ${veto.detail}`,
    ),
    falseAlarm && `False alarm: ${falseAlarmText(falseAlarm)}. ${falseAlarmDetail(falseAlarm)}`,
    verdict && `Verdict: ${VERDICTS[verdict]}${verdict === 'reject' ? ', so not fitted' : ''}.`,
    tags.length > 0 && `Tags: ${tags.join(', ')}`,
    notes && `Notes: ${notes}`,
  ].flatMap((remark) => (remark ? sentence(remark) : []));
  const lines = [...remarks, ...(measurement ? describeFit(measurement, candidate) : [])];
  const place = `MJD ${before.toFixed(2)} and ${after.toFixed(2)} (${placeText(candidate)})`;
  const heading = `Candidate ${candidateName(candidate)}: ${kind} between ${place}, ${outcomeFor(candidate)}`;
  return lines.length > 0 ? [heading, ...lines].join('\n') : null;
}

function sizeCells({ measurement, status, ...candidate }: Candidate): string[] {
  if (measurement) {
    const { deltaF } = measurement.timing;
    return [
      formatSize(deltaF),
      formatInterval(fractionalDeltaF(measurement), { size: 1e-9, label: '' }),
    ];
  }
  if (status === 'vetoed') return ['', ''];
  return [`~${formatHz(candidate.trackStepHz)}`, `~${readable(1e9 * candidate.trackStepFraction)}`];
}

function summaryTable(candidates: Candidate[]): string {
  const headings = [
    'epoch (MJD)<',
    'about<',
    'kind<',
    'ln K',
    'false alarm',
    'status<',
    'verdict<',
    'Δf',
    `Δf/f (${powerOfTen(-9)})`,
    'listed',
    'doubts<',
  ];
  const mixed = candidates.some(({ kind }) => kind !== 'glitch');
  const rows = candidates.map((candidate) => [
    candidate.measurement
      ? formatEpoch(candidate.measurement)
      : `${candidate.before.toFixed(2)} to ${candidate.after.toFixed(2)}`,
    calendarDate(epochOf(candidate)),
    mixed ? candidate.kind : '',
    evidenceCell(candidate),
    candidate.falseAlarm ? falseAlarmText(candidate.falseAlarm) : '',
    outcomeFor(candidate),
    candidate.verdict ? VERDICTS[candidate.verdict] : '',
    ...sizeCells(candidate),
    listingCell(listingOf(candidate)),
    doubtQueries(doubtsOf(candidate)),
  ]);
  const without = (dropped: string[]): string => {
    const kept = (cells: string[]): string[] =>
      cells.filter((_, i) => !dropped.includes(headings[i]) && rows.some((row) => row[i]));
    return table(kept(headings), rows.map(kept));
  };
  // A row that wraps cannot be read, and these two columns only repeat others.
  const tables = [[], ['about<'], ['about<', 'Δf']].map(without);
  const { columns = Infinity } = process.stdout;
  return tables.find((text) => text.split('\n')[1].length <= columns) ?? tables[2];
}

function describeRemarks({ heading, about, remarks }: RemarkList): string {
  return [wrapped(`${heading}. ${about}`), ...remarks.map(remarkText).map(sentence)].join('\n');
}

function summarise({ candidates, results }: SearchOutcome): string {
  if (results.length === 0) return 'Nothing could be searched: the warnings say why.';
  if (candidates.length === 0) {
    const thresholds = new Set(results.map(({ threshold }) => readable(threshold)));
    const passed = thresholds.size === 1 ? [...thresholds][0] : "its section's threshold";
    return `No candidates: no gap has ln K over ${passed}.`;
  }
  const tally = (['passed', 'doubted', 'vetoed', 'untested'] as const).flatMap((status) => {
    const { length } = candidates.filter((candidate) => outcomeFor(candidate) === status);
    return length > 0 ? `${length} ${status}` : [];
  });
  const rough = candidates.some(({ measurement, status }) => !measurement && status !== 'vetoed');
  return [
    `${counted(candidates.length, 'candidate')}: ${tally.join(', ')}.`,
    summaryTable(candidates),
    ...(rough ? ['A size with ~ is only the step in the track, and was not fitted.'] : []),
  ].join('\n\n');
}

/** Those of a candidate with no size go without saying, since the table marks it. */
function describeDoubts(candidates: Candidate[]): string[] {
  const lines = candidates
    .filter(({ measurement }) => measurement)
    .flatMap((one) => doubtsOf(one).map((doubt) => `${candidateName(one)}: ${doubtText(doubt)}`));
  return lines.length > 0 ? [['Doubts', ...lines.map(sentence)].join('\n')] : [];
}

/** Each kind once, with no text. */
function nameRemarks({ heading, remarks }: RemarkList): string {
  const titles = [...new Set(remarks.map(({ title }) => title))].map((title) => {
    const alike = remarks.filter((remark) => remark.title === title);
    const when = alike.length > 1 ? `${alike.length} times` : alike[0].mjds;
    return title === MARGINAL_TITLE ? when : `${title} (${when})`;
  });
  return wrapped(`${heading}: ${titles.join('; ')}.`);
}

const screenLines = (text: string): number =>
  sum(text.split('\n').map(({ length }) => Math.ceil(length / SCREEN.columns) || 1));

const describeReach = ({ plan: { completeness } }: SearchOutcome): string[] =>
  completeness ? [wrapped(describeCompleteness(completeness))] : [];

/** The table, with as much of the doubts and notices as fits beside it. */
function oneScreen(heading: string, outcome: SearchOutcome): string {
  const lists = remarkLists(noticedIn(outcome.plan, outcome.candidates));
  const doubts = describeDoubts(outcome.candidates);
  const legend = doubts.length > 0 ? [wrapped(DOUBTS_LEGEND)] : [];
  const texts = [
    [...doubts, ...lists.map(describeRemarks)],
    [...doubts, ...lists.map(nameRemarks)],
    [...legend, ...lists.map(describeRemarks)],
    [...legend, ...lists.map(nameRemarks)],
  ].map((parts, i) => {
    const rest = `${i > 0 ? 'every doubt and notice in full, ' : ''}the vetoes, fits, sections and timing solution`;
    const ending = [...describeReach(outcome), wrapped(`--verbose gives ${rest}.`)];
    return [heading, summarise(outcome), ...parts, ...ending].join('\n\n');
  });
  return texts.find((text) => screenLines(text) <= SCREEN.lines) ?? texts[texts.length - 1];
}

export function describeSearch(outcome: SearchOutcome, verbose = false): string {
  const { pulsar, plan, results, candidates, exported, totalSeconds } = outcome;
  const heading = `${pulsar.name}: ${counted(pulsar.toas.length, 'ToA')}, searched in ${readable(totalSeconds, 2)} s`;
  if (!verbose) return oneScreen(heading, outcome);
  return [
    [heading, ...plan.reasons.map((reason) => wrapped(reason))].join('\n'),
    ...results.map(describeSection),
    ...candidates.flatMap((candidate) => describeCandidate(candidate) ?? []),
    ...(candidates.some(({ measurement }) => measurement) ? [wrapped(SIZES_NOTE)] : []),
    ...(exported ? [describeSolution(pulsar, exported)] : []),
    ...remarkLists(noticedIn(plan, candidates)).map(describeRemarks),
    ...describeReach(outcome),
    summarise(outcome),
  ].join('\n\n');
}
