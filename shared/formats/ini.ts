import { InputError, located, quoted, type Place } from '../base/input-error';
import { parseNumber, placedLines, type TextFile } from './text';

/** Evenly spaced values. */
export interface Axis {
  min: number;
  step: number;
  count: number;
}

/** The [ul] section: how upper limits are found. Any of its keys may be left out. */
export interface UpperLimitIni {
  /** The least and the greatest log10(Δf / Hz) to inject. */
  log10DeltaFRange?: [min: number, max: number];
  sizeCount?: number;
  trialsPerSize?: number;
  /** A file for "size rate" lines and then the limit. */
  resultsPath?: string;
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
  upperLimit?: UpperLimitIni;
  warnings: string[];
}

type Entries = Map<string, { value: string; place: Place }>;

const KNOWN_KEYS: Record<string, RegExp> = {
  doi: /^(freq_min|freq_max|dfreq|fdot_min|fdot_max|dfdot)$/,
  tn: /^sigma$/,
  toas: /^(min_toa_gap|mjd_min|mjd_max)$/,
  out: /^out_prefix$/,
  ul: /^(glitch_min|glitch_max|sigmoid_points|num_realisations|results|working_dir)$/,
  matlab: /./,
};

function isKnown(key: string): boolean {
  const [section, name] = key.split('.');
  return Object.hasOwn(KNOWN_KEYS, section) && KNOWN_KEYS[section].test(name);
}

type Rule = [isValid: (x: number) => boolean, must: string];
const POSITIVE: Rule = [(x) => x > 0, 'be above zero'];
const COUNT: Rule = [(x) => Number.isInteger(x) && x >= 1 && x <= 1e6, 'be from 1 to 1,000,000'];
const LOG_HZ: Rule = [(x) => x >= -20 && x <= 0, 'be log10(Δf / Hz), such as -8'];

/** Entries by "section.key", in the dialect of Python's configparser. */
function readEntries(file: TextFile): Entries {
  const entries: Entries = new Map();
  let section: string | undefined;
  for (const { line: raw, place } of placedLines(file)) {
    const line = raw.replace(/(^|\s)[#;].*/, '').trim();
    if (line === '') continue;
    const header = /^\[(.*)\]$/.exec(line);
    const pair = /^(\w+)\s*[=:]\s*(.*)$/.exec(line);
    if (header) section = header[1].trim().toLowerCase();
    else if (!pair) {
      throw new InputError(`${quoted(line)} is not "key = value" or "[section]"`, place);
    } else if (!section) throw new InputError(`${pair[1]} comes before any [section]`, place);
    else {
      const key = `${section}.${pair[1].toLowerCase()}`;
      if (entries.has(key)) throw new InputError(`${pair[1]} is given twice`, place);
      entries.set(key, { value: pair[2].replace(/^["'“‘](.*)["'”’]$/, '$1'), place });
    }
  }
  if (entries.size === 0) throw new InputError('the ini file is empty', { file: file.name });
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

function numberAt(entries: Entries, key: string, rule?: Rule): number | undefined {
  const entry = entries.get(key);
  if (!entry) return undefined;
  const name = key.split('.')[1];
  const value = parseNumber(entry.value, name, entry.place);
  if (rule && !rule[0](value)) throw new InputError(`${name} must ${rule[1]}`, entry.place);
  return value;
}

function readUpperLimit(entries: Entries): UpperLimitIni | undefined {
  if (![...entries.keys()].some((key) => key.startsWith('ul.'))) return undefined;
  const [min, max] = ['ul.glitch_min', 'ul.glitch_max'].map((key) =>
    numberAt(entries, key, LOG_HZ),
  );
  const place = (entries.get('ul.glitch_max') ?? entries.get('ul.glitch_min'))?.place;
  const hasRange = min !== undefined && max !== undefined;
  if (place && !hasRange) throw new InputError('give both glitch_min and glitch_max', place);
  if (hasRange && max <= min) throw new InputError('glitch_max must be above glitch_min', place);
  return {
    log10DeltaFRange: hasRange ? [min, max] : undefined,
    sizeCount: numberAt(entries, 'ul.sigmoid_points', COUNT),
    trialsPerSize: numberAt(entries, 'ul.num_realisations', COUNT),
    resultsPath: entries.get('ul.results')?.value || undefined,
  };
}

export function parseHmmIni(file: TextFile): HmmIni {
  const entries = readEntries(file);
  const required = (name: string, rule?: Rule): number => {
    const value = numberAt(entries, `doi.${name}`, rule);
    if (value === undefined) throw new InputError(`[doi] has no ${name}`, { file: file.name });
    return value;
  };
  const range = (name: string): [number, number, number] => {
    const min = required(`${name}_min`);
    const max = required(`${name}_max`, [(x) => x >= min, `not be below ${name}_min`]);
    const step = required(`d${name}`, POSITIVE);
    // The engine refuses far smaller grids, by the memory that they would need.
    if (max + step === max || (max - min) / step > 1e12) {
      const cause = `d${name} is far too small for the range from ${name}_min to ${name}_max`;
      throw new InputError(cause, entries.get(`doi.d${name}`)?.place);
    }
    return [min, max, step];
  };

  const warnings = [...entries]
    .filter(([key]) => !isKnown(key))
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
  const mjdMin = numberAt(entries, 'toas.mjd_min');
  return {
    f,
    fdot: { ...spinDown, min: 0 - (low + spinDown.step * (spinDown.count - 1)) },
    sigma: numberAt(entries, 'tn.sigma', POSITIVE),
    minToaGapDays: numberAt(entries, 'toas.min_toa_gap', [(x) => x >= 0, 'not be negative']),
    mjdMin,
    mjdMax: numberAt(entries, 'toas.mjd_max', [(x) => x > (mjdMin ?? 0), 'be after mjd_min']),
    outPrefix: entries.get('out.out_prefix')?.value,
    upperLimit: readUpperLimit(entries),
    warnings,
  };
}
