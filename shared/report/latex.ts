// The table of glitches that a paper gives.
import type { Interval } from '../base/interval';
import { tabulate } from '../base/numbers';
import { doubtsOf, type Candidate } from '../detect/candidate';
import { roundedInterval, scaledInterval } from '../figures/intervals';
import { stands } from '../project/reviews';
import { doubtCodes, doubtText, outcomeOf } from './doubt-text';
import { evidenceCell } from './fit-text';
import { fractionalDeltaF, fractionalDeltaFdot } from './glitch-table';
import { latexPulsarName, latexText } from './latex-text';

function latexInterval(interval: Interval | null | undefined, factor = 1): string {
  if (!interval) return '';
  const { value, plus, minus } = roundedInterval(scaledInterval(interval, factor));
  return minus === null ? `$${value} \\pm ${plus}$` : `$${value}^{+${plus}}_{-${minus}}$`;
}

/** A letter each, since a number would pass for a power. */
const MARKS = {
  real: ['a', 'It may not be a glitch.'],
  gap: ['b', 'It may lie between other ToAs.'],
  size: ['c', 'Its size may be wrong by more than its interval.'],
  unsure: ['d', 'It was judged uncertain on inspection.'],
};

const marksOf = (candidate: Candidate): (keyof typeof MARKS)[] => [
  ...doubtCodes(doubtsOf(candidate)),
  ...(candidate.verdict === 'unsure' ? (['unsure'] as const) : []),
];

const raised = (letters: string[]): string =>
  letters.length > 0 ? `$^\\mathrm{${letters.join(',')}}$` : '';

const isStanding = ({ status, verdict = null }: Candidate): boolean => stands(status, verdict);

function statusText(candidate: Candidate): string {
  const { status, verdict } = candidate;
  if (!isStanding(candidate)) return verdict === 'reject' ? 'rejected' : 'vetoed';
  const letters = marksOf(candidate).map((code) => MARKS[code][0]);
  if (letters.length > 0) return `\\textit{doubted}${raised(letters)}`;
  return verdict === 'accept' ? 'accepted' : outcomeOf(status, []);
}

interface Column {
  heading: string;
  unit?: string;
  align?: string;
  /** It is left out where every cell would be empty. */
  optional?: boolean;
  /** With a line for each recovery, if it is a list. */
  cellOf(candidate: Candidate): string[] | string | null | undefined;
}

const COLUMNS: Column[] = [
  {
    heading: 'Epoch',
    unit: 'MJD',
    align: 'l',
    cellOf: ({ measurement: m, before, after }) =>
      m
        ? latexInterval({ value: m.epochMjd, ...m.epochInterval })
        : `${before.toFixed(2)}--${after.toFixed(2)}`,
  },
  { heading: 'Status', align: 'l', cellOf: statusText },
  { heading: '$\\ln K$', cellOf: (candidate) => latexText(evidenceCell(candidate)) },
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
    heading: '$Q$',
    optional: true,
    cellOf: ({ measurement: m }) => latexInterval(m?.timing.recovery && m.timing.q),
  },
  {
    heading: '$\\Delta f_\\mathrm{d}/f$',
    unit: '$10^{-9}$',
    optional: true,
    cellOf: ({ measurement: m }) =>
      m?.timing.recoveries.map(({ deltaF }) => latexInterval(deltaF, 1e9 / m.frequencyHz)),
  },
  {
    heading: '$\\tau$',
    unit: 'd',
    optional: true,
    cellOf: ({ measurement: m }) =>
      m?.timing.recoveries.map(({ tauDays }) => latexInterval(tauDays)),
  },
];

/** A float cannot run over a page, so a longer table goes on in another. */
const PAGE_LINES = 40;
const NOTE_LINE_CHARACTERS = 110;

const linesIn = (column: Column, candidate: Candidate): string[] =>
  [column.cellOf(candidate) || []].flat();

const row = (cells: string[]): string => `${cells.join(' & ')} \\\\`;

const across = (columns: Column[], text: string): string =>
  `\\multicolumn{${columns.length}}{p{0.7\\linewidth}}{${text}} \\\\`;

/** A candidate's part of the table, and how many printed lines that takes. */
function entryOf(
  candidate: Candidate,
  columns: Column[],
  withNotes: boolean,
): { source: string[]; lines: number } {
  const { tags = [], notes = '' } = candidate;
  const cells = columns.map((column) => linesIn(column, candidate));
  const rows = tabulate(Math.max(...cells.map(({ length }) => length)), (k) =>
    row(cells.map((lines) => lines[k] || (k === 0 ? '--' : ''))),
  );
  // As columns these would push the table off the page.
  const remark = withNotes
    ? `${tags.length > 0 ? `(${tags.join(', ')})` : ''} ${notes}`.trim()
    : '';
  const source = remark ? [...rows, across(columns, `\\quad ${latexText(remark)}`)] : rows;
  if (!isStanding(candidate)) return { source: source.map((line) => `% ${line}`), lines: 0 };
  const doubts = doubtsOf(candidate).map((doubt) => `% ${latexText(doubtText(doubt))}`);
  const lines = rows.length + Math.ceil(remark.length / NOTE_LINE_CHARACTERS);
  return { source: [...source, ...doubts], lines };
}

/**
 * A table that needs no package. Candidates that are vetoed or rejected are there as comments, and so
 * are the doubts in full. Tags and notes are private, and are left out unless they are asked for.
 */
export function glitchLatex(
  pulsarName: string,
  candidates: readonly Candidate[],
  withNotes = false,
): string {
  const standing = candidates.filter(isStanding);
  const columns = COLUMNS.filter(
    (column) => !column.optional || standing.some((one) => linesIn(column, one).length > 0),
  );
  const pages = [{ source: [] as string[], lines: 0 }];
  for (const { source, lines } of candidates.map((one) => entryOf(one, columns, withNotes))) {
    const last = pages[pages.length - 1];
    if (last.lines > 0 && last.lines + lines > PAGE_LINES) pages.push({ source, lines });
    else {
      pages[pages.length - 1] = { source: [...last.source, ...source], lines: last.lines + lines };
    }
  }
  const key = Object.entries(MARKS)
    .filter(([code]) => standing.some((one) => marksOf(one).some((own) => own === code)))
    .map(([, [letter, meaning]]) => `${raised([letter])}\\,${meaning}`);
  const name = latexPulsarName(pulsarName);
  const recoveries = standing.some(({ measurement }) => measurement?.timing.recovery)
    ? ' $Q$ is the share of $\\Delta f$ that decays, with a line for each recovery.'
    : '';
  const caption = `Glitches in ${name}. Sizes are at the epoch, from the timing solution, with 90\\% intervals; $\\Delta f$ is the whole step and $\\Delta\\dot f$ the lasting one.${recoveries}`;
  const table = ({ source }: (typeof pages)[number], page: number): string[] => [
    '\\begin{table*}',
    '\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}',
    '\\renewcommand{\\arraystretch}{1.35}',
    `\\caption{${page === 0 ? caption : `Glitches in ${name}, continued.`}}`,
    '\\smallskip',
    `\\begin{tabular}{${columns.map(({ align = 'r' }) => align).join('')}}`,
    '\\hline',
    row(columns.map(({ heading }) => heading)),
    row(columns.map(({ unit }) => (unit ? `(${unit})` : ''))),
    '\\hline',
    ...source,
    '\\hline',
    '\\end{tabular}',
    ...(key.length > 0 ? [`\\par\\smallskip ${key.join('\\quad ')}`] : []),
    '\\end{table*}\n',
  ];
  return pages.flatMap(table).join('\n');
}
