// Which of a par file's parameters are to be fitted.
import { InputError, located, quoted } from '../base/input-error';
import { listed } from '../base/wording';
import { ParFile, parKey } from '../formats/par';
import { exactText, linesByName, valueOn, withValues } from '../formats/par-values';
import { editedPar, parLine } from '../formats/par-writer';
import type { TextFile } from '../formats/text';
import type { Pulsar } from './pulsar';
import { Retiming } from './retime';

/** Names of parameters, over the par file's own flags. */
export interface FitFlags {
  free?: string[];
  fix?: string[];
}

/** The second's choices, and the first's where the second says nothing. */
export function withFlagsOver<T extends FitFlags>(under: T, { free = [], fix = [] }: FitFlags): T {
  const named = [...free, ...fix].map(parKey);
  const merged = (old: string[] = [], own: string[]): string[] => [
    ...old.map(parKey).filter((name) => !named.includes(name)),
    ...own.map(parKey),
  ];
  return named.length === 0
    ? under
    : { ...under, free: merged(under.free, free), fix: merged(under.fix, fix) };
}

/** These stand for all the parameters that are so named and numbered. */
const FAMILIES = /^(JUMP|DMX|FD)$/;
/** On these a 1 is no request for a fit. */
const OTHER_USES = /^(START|FINISH|WAVE\d+|S?IFUNC\d*|T2E.*|TN.*|ECORR|DME.*|CHI2R|DMJUMP)$/;

/** A par file that gives P0 and P1 is fitted, and written, in F0 and F1. */
function inFrequency({ files: { par }, model }: Pulsar): TextFile {
  if (new ParFile(par).has('F0')) return par;
  const named = linesByName(par);
  const lines = model.spin.series.slice(0, 2).map((term, order) => {
    const old = named.get(`P${order}`);
    return parLine(`F${order}`, exactText(term), ...(old && valueOn(old).free ? [1] : []));
  });
  const keys = named.has('F1') ? /^(P[01]|F1)$/ : /^P[01]$/;
  return { ...par, text: editedPar(par, [{ keys, lines: () => lines }]) };
}

export interface Flagged {
  /** With a line for each free parameter. */
  par: TextFile;
  /** In the order in which they are fitted. */
  free: string[];
  warnings: string[];
}

export function flaggedParameters(pulsar: Pulsar, { free = [], fix = [] }: FitFlags): Flagged {
  const original = inFrequency(pulsar);
  const lines = linesByName(original);
  const namesOf = (written: string[]): string[] =>
    written.map(parKey).flatMap((name) => {
      const family = new RegExp(`^${FAMILIES.test(name) ? name : '$^'}_?\\d+$`);
      const members = [...lines.keys()].filter((other) => family.test(other));
      return members.length > 0 ? members : name;
    });
  const [freed, fixed] = [namesOf(free), namesOf(fix)];
  const both = freed.find((name) => fixed.includes(name));
  if (both) throw new InputError(`${both} cannot be both free and fixed`);

  // A term that the par file leaves out starts from zero, if the rest of the model has room for it.
  const missing = [...freed, ...fixed].filter((name) => !lines.has(name));
  const withZeros = (names: string[]): TextFile =>
    withValues(
      original,
      new Map(names.map((name) => [name, { value: '0', free: false, uncertainty: null }])),
    );
  const startsAtZero = (name: string): boolean =>
    /^[A-Z][A-Z\d_]*$/.test(name) &&
    !/^(RAJ|DECJ|EL(ONG|AT)|JUMP.*|GLEP.*|DMX.*|PB|FB0|T0|TASC|NE_SW|F\d\d+|DM\d\d+|FD\d\d+)$/.test(
      name,
    );
  const declared = new Retiming(pulsar, withZeros(missing.filter(startsAtZero)))
    .parameters()
    .map(({ name }) => name);
  for (const name of [...freed, ...fixed]) {
    if (declared.includes(name) && (lines.has(name) || startsAtZero(name))) continue;
    const cause = lines.has(name) ? 'cannot be fitted' : 'is no parameter of this timing model';
    if (!lines.has(name) || freed.includes(name)) {
      throw new InputError(`${quoted(name)} ${cause}`, { file: original.name });
    }
  }

  const flagged = [...lines].filter(
    ([name, line]) => !OTHER_USES.test(name) && valueOn(line).free && !fixed.includes(name),
  );
  const wanted = new Set([...flagged.map(([name]) => name), ...freed]);
  return {
    par: withZeros(missing.filter((name) => freed.includes(name))),
    free: declared.filter((name) => wanted.has(name)),
    warnings: flagged
      .filter(([name]) => !declared.includes(name))
      .map(([name, { place }]) =>
        located(place, `${name} is flagged for a fit, but cannot be fitted.`),
      ),
  };
}

/** Why parameters were held, as a sentence. */
export function heldWarning(names: readonly string[], partners: readonly string[]): string {
  const cause =
    partners.length > 0
      ? `cannot separate ${listed(names)} from ${listed(partners)}`
      : `say nothing of ${listed(names)}`;
  const held =
    names.length > 1
      ? "they are held at the par file's values"
      : "it is held at the par file's value";
  return `These ToAs ${cause}, so ${held}.`;
}
