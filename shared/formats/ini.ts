import { InputError, located, quoted, type Place } from '../base/input-error';
import { linesOf, parseNumber, type TextFile } from './text';

/** Evenly spaced values. */
export interface Axis {
  min: number;
  step: number;
  count: number;
}

/** glitch_hmm's ini file, with ḟ turned to its physical sign. */
export interface HmmIni {
  f: Axis;
  fdot: Axis;
  sigma?: number;
  minToaGapDays?: number;
  mjdMin?: number;
  mjdMax?: number;
  outPrefix?: string;
  warnings: string[];
}

type Entries = Map<string, { value: string; place: Place }>;

const KEYS =
  /^(doi\.(freq_min|freq_max|dfreq|fdot_min|fdot_max|dfdot)|tn\.sigma|toas\.(min_toa_gap|mjd_min|mjd_max)|out\.out_prefix|(matlab|ul)\..*)$/;

/** Entries by "section.key", in the dialect of Python's configparser. */
function readEntries(file: TextFile): Entries {
  const entries: Entries = new Map();
  let section: string | undefined;
  for (const [index, raw] of linesOf(file.text).entries()) {
    const line = raw.replace(/(^|\s)[#;].*/, '').trim();
    if (line === '') continue;
    const place = { file: file.name, line: index + 1 };
    const header = /^\[(.*)\]$/.exec(line);
    const pair = /^(\w+)\s*[=:]\s*(.*)$/.exec(line);
    if (header) section = header[1].trim().toLowerCase();
    else if (!pair)
      throw new InputError(`${quoted(line)} is not "key = value" or "[section]"`, place);
    else if (!section) throw new InputError(`${pair[1]} comes before any [section]`, place);
    else {
      const key = `${section}.${pair[1].toLowerCase()}`;
      if (entries.has(key)) throw new InputError(`${pair[1]} is given twice`, place);
      entries.set(key, { value: pair[2].replace(/^(["'])(.*)\1$/, '$2'), place });
    }
  }
  return entries;
}

/** From the minimum in steps, counted as numpy's arange(min, max + step, step) counts. */
function axisOver(min: number, max: number, step: number): Axis {
  return { min, step, count: Math.ceil((max + step - min) / step) };
}

/** The same, but an even count gains one and is respaced, so that there is a middle value. */
function oddAxisOver(min: number, max: number, step: number): Axis {
  const axis = axisOver(min, max, step);
  if (axis.count % 2 === 1) return axis;
  return {
    min,
    step: max > min ? (max - min) / axis.count : step,
    count: axis.count + (max > min ? 1 : -1),
  };
}

export function parseHmmIni(file: TextFile): HmmIni {
  const entries = readEntries(file);
  const optional = (key: string, valid?: [(x: number) => boolean, string]): number | undefined => {
    const entry = entries.get(key);
    if (!entry) return undefined;
    const name = key.split('.')[1];
    const value = parseNumber(entry.value, name, entry.place);
    if (valid && !valid[0](value)) throw new InputError(`${name} must ${valid[1]}`, entry.place);
    return value;
  };
  const required = (name: string, valid?: [(x: number) => boolean, string]): number => {
    const value = optional(`doi.${name}`, valid);
    if (value === undefined) throw new InputError(`[doi] has no ${name}`, { file: file.name });
    return value;
  };
  const positive: [(x: number) => boolean, string] = [(x) => x > 0, 'be above zero'];
  const range = (name: string): [number, number, number] => {
    const min = required(`${name}_min`);
    const max = required(`${name}_max`, [(x) => x >= min, `not be below ${name}_min`]);
    return [min, max, required(`d${name}`, positive)];
  };

  const warnings = [...entries]
    .filter(([key]) => !KEYS.test(key))
    .map(([key, { place }]) =>
      located(place, `[${key.replace('.', '] ')} is unknown and ignored.`),
    );
  const f = axisOver(...range('freq'));
  const [low, high, step] = range('fdot');
  const spinDown = oddAxisOver(low, high, step);
  if (Math.abs(low + high) > spinDown.step / 2) {
    const convention =
      'the range of fdot is lopsided. As in glitch_hmm, spin-down is positive here';
    const meaning = `so the search covers physical ḟ from ${-high} to ${-low} Hz/s.`;
    warnings.push(located(entries.get('doi.fdot_min')?.place, `${convention}, ${meaning}`));
  }
  return {
    f,
    fdot: { ...spinDown, min: 0 - (low + spinDown.step * (spinDown.count - 1)) },
    sigma: optional('tn.sigma', positive),
    minToaGapDays: optional('toas.min_toa_gap', [(x) => x >= 0, 'not be negative']),
    mjdMin: optional('toas.mjd_min'),
    mjdMax: optional('toas.mjd_max'),
    outPrefix: entries.get('out.out_prefix')?.value,
    warnings,
  };
}
