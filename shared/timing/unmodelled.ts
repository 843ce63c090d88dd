import type { ParFile, ParLine } from '../formats/par';
import { isDecimal } from '../formats/text';

const HARMLESS = [
  // Names, and records of the last fit.
  'PSR[JB]?|START|FINISH|TRES|NTOA|CHI2R?|NITS|MODE|WEIGHT|INFO|NPRNT|IBOOT|EPHEM|ECL|POSEPOCH',
  // These only set the zero of phase.
  'TZR(MJD|SITE|FRQ|FREQ)|REFPHS',
  // Choices between methods that agree to well under a microsecond.
  'TIMEEPH|T2CMETHOD',
  // Descriptions of noise, which leave the ToAs where they are.
  'TN(RED|DM|CHROM)(AMP|GAM|C|IDX|FLOW|CORNER)|TNSUBTRACT.*|RNAMP|RNIDX|(TN)?ECORR|CONSTRAIN',
  // Notes on DMX ranges, and terms for wideband DM measurements.
  String.raw`DMX|DMX(EP|F1|F2|R1|R2)_\d+|DMDATA|DMEFAC|DMEQUAD|DMJUMP`,
  // Quantities that catalogues and fits derive from the rest.
  String.raw`MTOT|RM|DIST(_\w+)?|[SW]\d+|SPINDX|TAU_SC|ASSOC|SURVEY|TYPE|NGLT|NHARMS?`,
];
const HARMLESS_KEY = new RegExp(`^(${HARMLESS.join('|')})$`);
const MAX_NAMED = 12;

function isIdle({ key, words }: ParLine): boolean {
  const isZero = isDecimal(words[0]) && Number(words[0].replace(/d/i, 'e')) === 0;
  // A term such as IFUNC1 or WAVDM1 has two values, of which the first may well be zero.
  return HARMLESS_KEY.test(key) || (isZero && !/^(IFUNC|WAV|DMMODEL)/.test(key));
}

/** Warns by name of every line that nothing read and that could move a ToA. */
export function warnOfUnmodelled(par: ParFile): void {
  const families = new Map<string, ParLine[]>();
  for (const line of par.unread().filter((unread) => !isIdle(unread))) {
    const family = line.key.replace(/\d+$/, '');
    const lines = families.get(family) ?? [];
    families.set(family, lines);
    lines.push(line);
  }
  for (const lines of families.values()) {
    const keys = [...new Set(lines.map(({ key }) => key.slice(0, 40)))];
    const more = keys.length > MAX_NAMED ? ` and ${keys.length - MAX_NAMED} more` : '';
    const names = `${keys.slice(0, MAX_NAMED).join(', ')}${more} ${keys.length > 1 ? 'are' : 'is'}`;
    par.warn(lines[0].place, `${names} not modelled and left out, which may move the ToAs.`);
  }
}
