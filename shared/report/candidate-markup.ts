import { listingOf } from '../analysis/listed';
import { doubtsOf, type Candidate } from '../detect/candidate';
import type { Measurement } from '../solution/measurement';
import type { Figure } from '../figures/figure';
import { VETO_TITLES } from '../figures/veto-titles';
import { calendarDate } from '../time/mjd';
import { describeListing, LISTED_HEADING, listingCell } from './completeness-text';
import { DOUBT_TITLES, doubtQueries, outcomeOf, type Outcome } from './doubt-text';
import { figureMarkup } from './figure-markup';
import {
  candidateName,
  epochOf,
  evidenceCell,
  fitRemarks,
  howFound,
  lnKText,
  placeText,
  shown,
  sizeRows,
  subscripted,
  scanEvidence,
  trackFitCaution,
} from './fit-text';
import { fractionalDeltaF, fractionalDeltaFdot } from './glitch-table';
import { listMarkup, markup, tableMarkup, type Content, type Markup } from './markup';
import { vetoComparison } from './veto-text';

const STATUS_SIGNS: Record<Outcome, string> = {
  passed: '✓',
  doubted: '⚠',
  vetoed: '✗',
  untested: '?',
};

const statusMarkup = (status: Outcome): Markup =>
  markup`<span class="${status}">${STATUS_SIGNS[status]} ${status}</span>`;
const outcomeMarkup = (candidate: Candidate): Markup =>
  statusMarkup(outcomeOf(candidate.status, doubtsOf(candidate)));
const between = ({ before, after }: Candidate): string =>
  `${before.toFixed(2)} to ${after.toFixed(2)}`;

/** Every candidate on a line. */
export function summaryMarkup(candidates: readonly Candidate[]): Markup {
  const judged = candidates.some(({ verdict }) => verdict);
  const hasCatalogue = candidates.some(({ listed }) => listed !== undefined);
  const rows = candidates.map((candidate, i): Content[] => {
    const { measurement: m } = candidate;
    const queries = doubtQueries(doubtsOf(candidate));
    return [
      markup`<a href="#candidate-${i + 1}">${candidateName(candidate)}</a>`,
      between(candidate),
      evidenceCell(candidate),
      [outcomeMarkup(candidate), queries && markup` <span class="aside">${queries}</span>`],
      shown(m && fractionalDeltaF(m), { size: 1e-9, label: '' }),
      ...(hasCatalogue ? [listingCell(listingOf(candidate))] : []),
      shown(m && fractionalDeltaFdot(m), { size: 1e-3, label: '' }),
      shown(m?.timing.recovery?.tauDays),
      ...(judged ? [candidate.verdict] : []),
    ];
  });
  const headings = [
    'Epoch (MJD)',
    'Between MJDs',
    'ln K',
    'Status',
    'Δf/f (10⁻⁹)',
    ...(hasCatalogue ? [LISTED_HEADING] : []),
    'Δḟ/ḟ (10⁻³)',
    'τ (days)',
  ];
  return tableMarkup(judged ? [...headings, 'Verdict'] : headings, rows);
}

function doubtsMarkup(candidate: Candidate): Content {
  const items = doubtsOf(candidate).map(
    ({ code, text }) => markup`<li><b>${DOUBT_TITLES[code]}</b> ${text}</li>`,
  );
  return items.length > 0 && markup`<h3>Doubts</h3><ul class="doubts">${items}</ul>`;
}

function vetoesMarkup({ vetoes }: Candidate): Markup {
  if (vetoes.length === 0) return markup`<p>No veto was run.</p>`;
  const rows = vetoes.map((veto) => [
    VETO_TITLES[veto.name],
    statusMarkup(veto.result),
    vetoComparison(veto),
    markup`<div class="prose">${veto.detail}</div>`,
  ]);
  return tableMarkup(['Veto', 'Result', 'Test', ''], rows);
}

function fitsMarkup(measurement: Measurement, candidate: Candidate): Markup {
  const { track, parFile } = measurement;
  const headings = ['Timing fit', track && 'Track fit †', parFile && 'Par file'];
  const rows = sizeRows(measurement).map(([name, ...cells]) => {
    const [before, subscript, after] = subscripted(name || '');
    const title = markup`${before}${subscript && markup`<sub>${subscript}</sub>`}${after}`;
    return [title, ...headings.flatMap((heading, i) => (heading ? [cells[i]] : []))];
  });
  return markup`<h3>Fits, with 90% intervals</h3>
${tableMarkup(['', ...headings.filter((heading) => heading !== null)], rows)}
${track && markup`<p class="aside">† ${trackFitCaution(measurement)}</p>`}
${listMarkup(fitRemarks(measurement, candidate))}${listMarkup(measurement.warnings, 'warnings')}`;
}

export function candidateMarkup(candidate: Candidate, index: number, figures: Figure[]): Markup {
  const { kind, section, verdict, tags = [], notes, measurement } = candidate;
  const foundBy = howFound(candidate);
  const listing = describeListing(listingOf(candidate));
  const date = calendarDate(epochOf(candidate));
  return markup`<section id="candidate-${index + 1}">
<h2>Candidate at MJD ${candidateName(candidate)}</h2>
<p>${outcomeMarkup(candidate)} · ${kind} · about ${date}, between MJD ${candidate.before.toFixed(2)} and ${candidate.after.toFixed(2)} · ${scanEvidence(candidate) ?? `ln K ${lnKText(candidate)}`} · <a href="#section-${section + 1}">${placeText(candidate)}</a></p>
${foundBy && markup`<p>${foundBy}</p>`}
${listing && markup`<p>${listing}</p>`}
${verdict && markup`<p>Verdict: <b>${verdict}</b></p>`}
${tags.length > 0 && markup`<p>Tags: ${tags.map((tag) => markup`<span class="tag">${tag}</span> `)}</p>`}
${notes && markup`<p class="notes">${notes}</p>`}
${doubtsMarkup(candidate)}
<h3>Vetoes</h3>
${vetoesMarkup(candidate)}
${measurement && fitsMarkup(measurement, candidate)}
${figures.map(figureMarkup)}</section>\n`;
}
