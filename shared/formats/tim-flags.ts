import { InputError, quoted, type Place } from '../base/input-error';

/** A flag's name, without its dash, and its value, which is empty where it has none. */
export type Flag = readonly [name: string, value: string];

/** Past these counts, names and values are ones that differ in every row, such as an S/N. */
const MAX_NAMES = 500;
const MAX_VALUES = 2000;
const MAX_LISTS = 20_000;

const FLAG_NAME = /^-[a-z_]/i;

export const isFlagName = (word = ''): boolean => word.startsWith('-') && FLAG_NAME.test(word);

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
        const next = words[i + 1] ?? '#';
        const hasValue = next !== '#' && !isFlagName(next);
        flags.push(this.flag(words[i], hasValue ? words[++i] : ''));
      } else if (i === 0) {
        const cause = `${quoted(words[0])} follows the site, where a -flag should be`;
        throw new InputError(cause, place);
      }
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

  /** The different flags read so far, with no more than the first few thousand values of each. */
  seen(): Flag[] {
    return [...this.byName.values()].flatMap(({ byValue }) => [...byValue.values()]);
  }

  private flag(dashedName: string, value: string): Flag {
    let family = this.byName.get(dashedName);
    if (!family) {
      family = { name: dashedName.slice(1), byValue: new Map() };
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
