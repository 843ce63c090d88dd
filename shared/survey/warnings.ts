import { grouped } from '../base/wording';
import { withoutDoubts } from '../report/doubt-text';
import { isPar } from './pairs';
import type { Survey, SurveyRow } from './row';

export function folderWarnings({ warnings, unpaired }: Omit<Survey, 'pulsars'>): string[] {
  const lonely = (path: string): string =>
    `${path}: left out, since it is not clear which ${isPar(path) ? 'tim' : 'par'} file, if any, goes with it.`;
  return [...warnings, ...unpaired.map(lonely)];
}

const namesOwnFile = ({ par, tim }: SurveyRow, text: string): boolean =>
  text.startsWith(par) || text.startsWith(tim);

/** All but its candidates' doubts, which are shown with them. */
export function ownWarnings({ warnings, candidates }: SurveyRow): string[] {
  return withoutDoubts(
    warnings,
    candidates.flatMap(({ doubts }) => doubts),
  );
}

/** Each pulsar's, saying whose they are. */
export function allWarnings(rows: readonly SurveyRow[]): string[] {
  return rows.flatMap((row) =>
    ownWarnings(row).map((text) => (namesOwnFile(row, text) ? text : `${row.par}: ${text}`)),
  );
}

/** A warning's first clause, without its file, its section or candidate, and its numbers. */
const kindOf = (text: string): string =>
  text
    .replace(/^.*\.(par|tim)(, line \d+)?: /i, '')
    .replace(/^(Section|Candidate at MJD) [\d.]+: /, '')
    .split(/[:.] /)[0]
    .replace(/[-−+]?\d[\d.,e+-]*|s\b/g, '');

/** One of each kind, the commonest first: hundreds that are alike would bury the one that is not. */
export function gathered(texts: readonly [kind: string, text: string][]): string[] {
  const kinds = new Map<string, { first: string; others: number }>();
  for (const [name, text] of texts) {
    const kind = kinds.get(name);
    if (kind) kind.others++;
    else kinds.set(name, { first: text, others: 0 });
  }
  return [...kinds.values()]
    .sort((a, b) => b.others - a.others)
    .map(({ first, others }) =>
      others > 0 ? `${first} (And ${grouped(others)} more like it.)` : first,
    );
}

export function gatheredWarnings(rows: readonly SurveyRow[]): string[] {
  return gathered(allWarnings(rows).map((text) => [kindOf(text), text]));
}
