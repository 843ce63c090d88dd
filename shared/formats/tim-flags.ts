import { InputError, quoted, type Place } from '../base/input-error';
import { isDecimal } from './text';

/** A flag's name, without its dash, and its value, which is empty where it has none. */
export type Flag = readonly [name: string, value: string];

/** Past these counts, names and values are ones that differ in every row, such as an S/N. */
const MAX_NAMES = 500;
const MAX_VALUES = 2000;
const MAX_LISTS = 20_000;

/** PINT takes two dashes as well as one. */
const FLAG_NAME = /^--?[a-z_]/i;
/** The flags that move a ToA or number its pulse, and so must not be lost to a slip of typing. */
const ACTING = 'to|addsat|padd|radd|pnadd|pn|dmo|dm';
const ACTING_NAME = new RegExp(`^(${ACTING})$`, 'i');
const JOINED_TO_VALUE = new RegExp(String.raw`^(${ACTING})[:,]?[+-]?\.?\d`, 'i');

export const isFlagName = (word = ''): boolean => word.startsWith('-') && FLAG_NAME.test(word);

const bareName = (word: string): string => word.replace(/^--?|[=:]$/g, '');

/** A value may have spaces in it, so a word that is no flag is passed over where that is safe. */
function checkStray(words: string[], index: number, last: Flag | undefined, place: Place): void {
  const word = words[index];
  const lostDash = ACTING_NAME.test(word) && isDecimal(words[index + 1]);
  const splitsNumber = last && ACTING_NAME.test(last[0]) && /^([ed]?[+-]?\.?\d|[x×*·])/i.test(word);
  if (last && !lostDash && !splitsNumber) return;
  const before = last ? `-${last[0]} ${last[1]}` : 'the site';
  throw new InputError(`${quoted(word)} follows ${before}, where a -flag should be`, place);
}

interface FlagFamily {
  name: string;
  byValue: Map<string, Flag>;
  last?: Flag;
}

/** Reads the flags of ToAs. Rows with the same flags share them, to save memory. */
export class FlagReader {
  private readonly byName = new Map<string, FlagFamily>();
  private readonly lists = new Map<string, Flag[]>();
  /** How many flags could not be shared with an earlier row. */
  newCount = 0;

  /** From the words that follow a ToA's site. */
  read(words: string[], place: Place): Flag[] {
    const flags: Flag[] = [];
    const countBefore = this.newCount;
    for (let i = 0; i < words.length && !words[i].startsWith('#'); i++) {
      if (isFlagName(words[i])) {
        const [word, next = '#'] = [words[i], words[i + 1]];
        const equals = word.indexOf('=');
        const hasValue = next !== '#' && !isFlagName(next);
        if (equals > 0 && equals < word.length - 1) {
          flags.push(this.flag(word.slice(0, equals), word.slice(equals + 1)));
        } else if (!hasValue && JOINED_TO_VALUE.test(bareName(word))) {
          throw new InputError(`${quoted(word)} needs a space between flag and value`, place);
        } else flags.push(this.flag(word, hasValue ? words[++i] : ''));
      } else checkStray(words, i, flags.at(-1), place);
    }
    // A copy is cut to size, and an array that has grown is not.
    if (this.newCount > countBefore) return flags.slice();
    const key = words.join(' ');
    let list = this.lists.get(key);
    if (!list) {
      list = flags.slice();
      if (this.lists.size < MAX_LISTS) this.lists.set(key, list);
    }
    return list;
  }

  /** A row's flags with those that commands give it. Its own come first, and are not replaced. */
  withImplied(own: Flag[], implied: readonly Flag[]): Flag[] {
    if (implied.length === 0) return own;
    const added = implied.filter(([name]) => !own.some((flag) => flag[0] === name));
    return own.concat(added.map(([name, value]) => this.flag(`-${name}`, value)));
  }

  /** The different flags read so far, with no more than the first few thousand values of each. */
  seen(): Flag[] {
    return [...this.byName.values()].flatMap(({ byValue }) => [...byValue.values()]);
  }

  private flag(dashedName: string, value: string): Flag {
    let family = this.byName.get(dashedName);
    if (!family) {
      family = { name: bareName(dashedName), byValue: new Map() };
      if (this.byName.size < MAX_NAMES) this.byName.set(dashedName, family);
    }
    if (family.last?.[1] === value) return family.last;
    const repeats = family.byValue.size < MAX_VALUES;
    let flag = repeats ? family.byValue.get(value) : undefined;
    if (!flag) {
      this.newCount++;
      flag = [family.name, value];
      if (repeats) family.byValue.set(value, flag);
    }
    return (family.last = flag);
  }
}
