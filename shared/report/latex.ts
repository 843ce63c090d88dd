import type { Interval } from '../base/interval';
import { doubtsOf, type Candidate } from '../detect/candidate';
import { roundedInterval, scaledInterval } from '../figures/intervals';
import { readable } from '../figures/units';
import { stands } from '../project/reviews';
import { doubtText, outcomeOf } from './doubt-text';
import { lnKText } from './fit-text';
import { fractionalDeltaF, fractionalDeltaFdot } from './glitch-table';

const MATHS_SIGNS = 'αβγδεζηθικλμµνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ≈≤≥±×→⊙';
const MATHS_NAMES =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho
  sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega
  approx le ge pm times to odot`.split(/\s+/);

/** What TeX would obey, and the symbols of this field that pdfLaTeX does not know. */
const REPLACEMENTS = new Map<string, string>([
  ...[...'&%$#_{}'].map((sign) => [sign, `\\${sign}`] as const),
  ...[...'<>|'].map((sign) => [sign, `$${sign}$`] as const),
  ...MATHS_NAMES.map((name, i) => [MATHS_SIGNS[i], `$\\${name}$`] as const),
  ...[...'⁰¹²³⁴⁵⁶⁷⁸⁹⁻'].map((sign, i) => [sign, `$^{${'0123456789-'[i]}}$`] as const),
  ['ḟ', '$\\dot f$'],
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['−', '$-$'],
  ['–', '--'],
]);

/** A user's text on one line, with nothing in it that TeX would run. */
export function latexText(text: string): string {
  const flat = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return [...flat].map((sign) => REPLACEMENTS.get(sign) ?? sign).join('');
}

function latexInterval(interval: Interval | null | undefined, factor = 1): string {
  if (!interval) return '';
  const { value, plus, minus } = roundedInterval(scaledInterval(interval, factor));
  return minus === null ? `$${value} \\pm ${plus}$` : `$${value}^{+${plus}}_{-${minus}}$`;
}

interface Column {
  heading: string;
  unit?: string;
  align?: string;
  /** It is left out where every cell would be empty. */
  optional?: boolean;
  cellOf(candidate: Candidate): string | null | undefined;
}

const parValue = (value: number): string | null =>
  Number.isFinite(value) ? latexText(readable(value, 5)) : null;

const COLUMNS: Column[] = [
  {
    heading: 'Epoch',
    unit: 'MJD',
    align: 'l',
    cellOf: ({ before, after }) => `${before.toFixed(2)}--${after.toFixed(2)}`,
  },
  {
    heading: 'Best epoch',
    unit: 'MJD',
    optional: true,
    cellOf: ({ measurement: m }) => latexInterval(m && { value: m.epochMjd, ...m.epochInterval }),
  },
  { heading: '$\\ln K$', cellOf: (candidate) => latexText(lnKText(candidate)) },
  {
    heading: '$\\Delta f/f$',
    unit: '$10^{-9}$',
    cellOf: ({ measurement: m }) => latexInterval(m && fractionalDeltaF(m), 1e9),
  },
  {
    heading: '$\\Delta\\dot f/\\dot f$',
    unit: '$10^{-3}$',
    cellOf: ({ measurement: m }) => latexInterval(m && fractionalDeltaFdot(m), 1e3),
  },
  {
    heading: '$\\Delta f_\\mathrm{d}/f$',
    unit: '$10^{-9}$',
    optional: true,
    cellOf: ({ measurement: m }) =>
      m && latexInterval(m.timing.recovery?.deltaF, 1e9 / m.frequencyHz),
  },
  {
    heading: '$Q$',
    optional: true,
    cellOf: ({ measurement: m }) => latexInterval(m?.timing.recovery && m.timing.q),
  },
  {
    heading: '$\\tau$',
    unit: 'd',
    optional: true,
    cellOf: ({ measurement: m }) => latexInterval(m?.timing.recovery?.tauDays),
  },
  {
    heading: 'Par $\\Delta f/f$',
    unit: '$10^{-9}$',
    optional: true,
    cellOf: ({ measurement: m }) =>
      m?.parFile && parValue((1e9 * m.parFile.deltaF) / m.frequencyHz),
  },
  {
    heading: 'Par $\\Delta\\dot f/\\dot f$',
    unit: '$10^{-3}$',
    optional: true,
    cellOf: ({ measurement: m }) =>
      m?.parFile?.deltaFdotp ? parValue((1e3 * m.parFile.deltaFdotp) / m.fdotHzPerSecond) : null,
  },
  {
    heading: 'Status',
    align: 'l',
    cellOf: (candidate) => outcomeOf(candidate.status, doubtsOf(candidate)),
  },
  { heading: 'Verdict', align: 'l', optional: true, cellOf: ({ verdict }) => verdict },
];

/** a to z, then aa, bb and so on: a number would pass for a power. */
const noteMark = (index: number): string =>
  `$^\\mathrm{${String.fromCharCode(97 + (index % 26)).repeat(1 + index / 26)}}$`;

const doubtNote = (candidate: Candidate): string =>
  stands(candidate.status, candidate.verdict ?? null)
    ? latexText(doubtsOf(candidate).map(doubtText).join(' '))
    : '';

/** A table that needs no package. Candidates that are vetoed or rejected are there as comments. */
export function glitchLatex(pulsarName: string, candidates: readonly Candidate[]): string {
  const columns = COLUMNS.filter(({ optional, cellOf }) => !optional || candidates.some(cellOf));
  const row = (cellOf: (column: Column) => string): string =>
    `${columns.map(cellOf).join(' & ')} \\\\`;
  const across = (text: string): string =>
    `\\multicolumn{${columns.length}}{p{0.8\\linewidth}}{${text}} \\\\`;
  // Candidates with the same doubts share a note.
  const doubtNotes = [...new Set(candidates.map(doubtNote))].filter(Boolean);
  const rows = candidates.flatMap((candidate) => {
    const { status, verdict = null, tags = [], notes = '' } = candidate;
    const note = doubtNotes.indexOf(doubtNote(candidate));
    const mark = note < 0 ? '' : noteMark(note);
    const lines = [
      row((column) => (column.cellOf(candidate) || '--') + (column === columns[0] ? mark : '')),
    ];
    // As columns these would push the table off the page.
    const remark = latexText(`${tags.length > 0 ? `(${tags.join(', ')})` : ''} ${notes}`);
    if (remark) lines.push(across(`\\quad ${remark}`));
    return stands(status, verdict) ? lines : lines.map((line) => `% ${line}`);
  });
  const name = latexText(pulsarName.replace(/(?<=\d{4})-(?=\d\d)/, '−'));
  const caption = `Glitches in ${name}. The epoch lies between the two ToAs given. Sizes are at the epoch, from the timing solution, with 90\\% intervals; $\\Delta f$ is the whole step and $\\Delta\\dot f$ the lasting one. Of several recoveries the largest is given.${doubtNotes.length > 0 ? ' A letter marks a candidate that is in doubt.' : ''}`;
  return [
    '\\begin{table*}',
    '\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}',
    '\\renewcommand{\\arraystretch}{1.35}',
    `\\caption{${caption}}`,
    `\\begin{tabular}{${columns.map(({ align = 'r' }) => align).join('')}}`,
    '\\hline',
    row(({ heading }) => heading),
    row(({ unit }) => (unit ? `(${unit})` : '')),
    '\\hline',
    ...rows,
    '\\hline',
    ...doubtNotes.map((note, i) => across(`${noteMark(i)} ${note}`)),
    '\\end{tabular}',
    '\\end{table*}\n',
  ].join('\n');
}
