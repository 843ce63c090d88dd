import type { GlitchSize, Interval, Measurement } from '../analysis/fits/measurement';
import type { Status, Veto, VetoName } from '../analysis/vetoes/veto';
import { counted } from '../base/numbers';
import { formatInterval } from '../figures/intervals';
import {
  fdotUnit,
  formatFraction,
  formatHz,
  formatLnK,
  inUnit,
  powerOfTen,
  prefixedUnit,
  readable,
  type Unit,
} from '../figures/units';
import { calendarDate } from '../time/mjd';
import type { DrawnFigure } from './figures';
import { fractionalDeltaF, fractionalDeltaFdot } from './glitch-table';
import { figureMarkup, listMarkup, markup, tableMarkup, type Content, type Markup } from './markup';
import type { ReviewedFinding } from './report';

const VETO_TITLES: Record<VetoName, string> = {
  'bracketing-toas': 'Bracketing ToAs',
  dispersion: 'Dispersion',
  'timing-noise': 'Timing noise',
};
const STATUS_SIGNS: Record<Status, string> = { passed: '✓', vetoed: '✗', untested: '?' };

const power = (exponent: number): Unit => ({ size: 10 ** exponent, label: powerOfTen(exponent) });
const named = (label: string): Unit => ({ size: 1, label });
const largest = ({ low, high }: Interval): number => Math.max(-low, high);
const shown = (interval: Interval | null | undefined, unit?: Unit): Content =>
  interval && formatInterval(interval, unit);
const statusMarkup = (status: Status): Markup =>
  markup`<span class="${status}">${STATUS_SIGNS[status]} ${status}</span>`;
const between = ({ before, after }: ReviewedFinding): string =>
  `${before.toFixed(2)} to ${after.toFixed(2)}`;

/** Every candidate on a line. */
export function summaryMarkup(findings: readonly ReviewedFinding[]): Markup {
  const judged = findings.some(({ verdict }) => verdict);
  const rows = findings.map((finding, i): Content[] => {
    const { measurement: m } = finding;
    return [
      markup`<a href="#candidate-${i + 1}">${i + 1}</a>`,
      between(finding),
      formatLnK(finding.lnK),
      statusMarkup(finding.status),
      shown(m && fractionalDeltaF(m), { size: 1e-9, label: '' }),
      shown(m && fractionalDeltaFdot(m), { size: 1e-3, label: '' }),
      shown(m?.timing.recovery?.tauDays),
      ...(judged ? [finding.verdict] : []),
    ];
  });
  const headings = ['', 'Between MJDs', 'ln K', 'Vetoes', 'Δf/f (10⁻⁹)', 'Δḟ/ḟ (10⁻³)', 'τ (days)'];
  return tableMarkup(judged ? [...headings, 'Verdict'] : headings, rows);
}

function vetoesMarkup(vetoes: Veto[]): Markup {
  if (vetoes.length === 0) return markup`<p>No veto was run.</p>`;
  const rows = vetoes.map(({ name, result, lnKBefore, lnK, threshold, detail }) => [
    VETO_TITLES[name],
    statusMarkup(result),
    formatLnK(lnKBefore),
    lnK !== null && formatLnK(lnK),
    lnK !== null && readable(threshold),
    markup`<div class="prose">${detail}</div>`,
  ]);
  return tableMarkup(['Veto', 'Result', 'ln K before', 'after', 'needs', ''], rows);
}

function sizeRows(measurement: Measurement): Content[][] {
  const { timing, track, parFile, frequencyHz, fdotHzPerSecond } = measurement;
  const hertz = prefixedUnit(largest(timing.deltaF), 'Hz');
  const fdot = fdotUnit(largest(timing.deltaFdotp));
  const both = (
    name: Content,
    of: (size: GlitchSize) => Interval | undefined,
    unit: Unit,
  ): Content[] => [name, shown(of(timing), unit), shown(track && of(track), unit)];
  const one = (name: Content, interval: Interval | null | undefined, unit?: Unit): Content[] => [
    name,
    shown(interval, unit),
    null,
  ];
  const fddot = fdotUnit(timing.deltaFddotp ? largest(timing.deltaFddotp) : 0);
  const recovers = timing.recovery ?? track?.recovery;
  const parFdotShare =
    parFile && fdotHzPerSecond !== 0 && inUnit(parFile.deltaFdotp / fdotHzPerSecond, power(-3), 4);
  return [
    [
      ...both('Δf, the whole step', (size) => size.deltaF, hertz),
      parFile && inUnit(parFile.deltaF, hertz, 6),
    ],
    [
      ...one('Δf/f', fractionalDeltaF(measurement), power(-9)),
      parFile && inUnit(parFile.deltaF / frequencyHz, power(-9), 6),
    ],
    [
      ...both(markup`Δḟ<sub>p</sub>`, (size) => size.deltaFdotp, fdot),
      parFile && inUnit(parFile.deltaFdotp, fdot, 4),
    ],
    [...one('Δḟ/ḟ', fractionalDeltaFdot(measurement), power(-3)), parFdotShare],
    both(markup`Δf<sub>p</sub>, lasting`, (size) => (recovers ? size.deltaFp : undefined), hertz),
    both(markup`Δf<sub>d</sub>, decaying`, (size) => size.recovery?.deltaF, hertz),
    both('τ', (size) => size.recovery?.tauDays, named('days')),
    one(markup`Δf̈<sub>p</sub>`, timing.deltaFddotp, { ...fddot, label: `${fddot.label}²` }),
    one('Δφ', timing.deltaPhi, named('turns')),
    one(markup`Red noise: log<sub>10</sub> (A / yr<sup>1.5</sup>)`, timing.redNoise?.log10A),
    one('Red noise: β', timing.redNoise?.beta),
    one('EFAC', timing.efac),
  ].filter(([, ...cells]) => cells.some(Boolean));
}

function remarks({
  epochMjd,
  timing,
  continuousEpochs,
  aliases,
  parFile,
  frequencyHz,
}: Measurement): string[] {
  const sizes = aliases.map(
    ({ deltaF }) => `${formatHz(deltaF, 5)} (Δf/f = ${formatFraction(deltaF / frequencyHz)})`,
  );
  const range =
    continuousEpochs &&
    [continuousEpochs.fromMjd, continuousEpochs.toMjd].map((mjd) => mjd.toFixed(4));
  return [
    `The sizes are at MJD ${epochMjd.toFixed(4)}, just after the last ToA before the glitch.`,
    range
      ? `The phase is continuous for an epoch between MJD ${range.join(' and ')} (${counted(continuousEpochs.count, 'solution')}).`
      : 'No epoch in the gap keeps the phase continuous.',
    timing.recoveryLnB === null
      ? ''
      : `The log evidence for a recovery against none is ${formatLnK(timing.recoveryLnB)}.`,
    timing.redNoise ? '' : 'Red noise was left out, so the intervals may be too narrow.',
    sizes.length > 0 ? `Aliases, which fit about as well: Δf = ${sizes.join(', ')}.` : '',
    parFile ? `The par file puts its glitch at MJD ${parFile.mjd.toFixed(3)}.` : '',
  ].filter(Boolean);
}

function fitsMarkup(measurement: Measurement): Markup {
  const headings = ['', 'Timing fit', 'Track fit †', ...(measurement.parFile ? ['Par file'] : [])];
  const rows = sizeRows(measurement).map((row) => headings.map((_, i) => row[i]));
  return markup`<h3>Fits, with 90% intervals</h3>
${tableMarkup(headings, rows)}
<p class="aside">† The track fit's errors are far too small, because neighbouring points of the track are strongly correlated. Quote the timing fit.</p>
${listMarkup(remarks(measurement))}${listMarkup(measurement.warnings, 'warnings')}`;
}

export function findingMarkup(
  finding: ReviewedFinding,
  index: number,
  figures: DrawnFigure[],
): Markup {
  const {
    kind,
    section,
    gap,
    lnK,
    status,
    verdict,
    tags = [],
    notes,
    vetoes,
    measurement,
  } = finding;
  const date = calendarDate((finding.before + finding.after) / 2);
  return markup`<section id="candidate-${index + 1}">
<h2>Candidate ${index + 1}: MJD ${between(finding)}</h2>
<p>${statusMarkup(status)} · ${kind} · about ${date} · ln K = ${formatLnK(lnK)} · <a href="#section-${section + 1}">section ${section + 1}</a>, gap ${gap + 1}</p>
${verdict && markup`<p>Verdict: <b>${verdict}</b></p>`}
${tags.length > 0 && markup`<p>Tags: ${tags.map((tag) => markup`<span class="tag">${tag}</span> `)}</p>`}
${notes && markup`<p class="notes">${notes}</p>`}
<h3>Vetoes</h3>
${vetoesMarkup(vetoes)}
${measurement && fitsMarkup(measurement)}
${figures.map(figureMarkup)}</section>\n`;
}
