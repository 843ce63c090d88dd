import { InputError, quoted } from '../base/input-error';
import { counted } from '../base/wording';
import { numberOn, type ParFile, type ParLine } from '../formats/par';
import { JUMP_FLAGS, type TimEntry, type TimSummary } from '../formats/tim';
import type { Flag } from '../formats/tim-flags';
import { toDays } from '../time/mjd';
import type { Parameter } from './parameter';
import type { Sites } from './sites';
import type { Toa } from './toa';

type Selected = Pick<Toa, 'name' | 'mjd' | 'freqMhz' | 'site' | 'flags'>;

/** A par line that gives a value to some of the ToAs, as JUMP and T2EFAC do. */
export interface Selection {
  selects(toa: Selected): boolean;
  value: number;
}

/** The flag as the tim file spells it. Letter case counts only where it has two spellings. */
function spelling(name: string, value: string, timFlags: readonly Flag[]): Flag {
  const isLike = (a: string, b: string): boolean =>
    a.length === b.length && a.toLowerCase() === b.toLowerCase();
  const alike = timFlags.filter((flag) => isLike(flag[0], name) && isLike(flag[1], value));
  return alike.length === 1 ? alike[0] : [name, value];
}

function readSelection(line: ParLine, sites: Sites, timFlags: readonly Flag[]): Selection {
  const [kind = '', wanted = ''] = line.words;
  const inRange = (of: (toa: Selected) => number): Selection => {
    const [low, high] = [numberOn(line, 1), numberOn(line, 2)];
    return { selects: (toa) => of(toa) >= low && of(toa) < high, value: valueAt(3) };
  };
  // A JUMP that has yet to be fitted may have no value.
  const valueAt = (position: number): number =>
    line.key === 'JUMP' && line.words.length === position ? 0 : numberOn(line, position);

  if (/^-[a-z_]/i.test(kind)) {
    const [name, value] = spelling(kind.slice(1), wanted, timFlags);
    const selects = (toa: Selected): boolean =>
      toa.flags.some((f) => f[0] === name && f[1] === value);
    return { selects, value: valueAt(2) };
  }
  switch (kind.toUpperCase()) {
    case 'MJD':
      return inRange((toa) => toDays(toa.mjd));
    case 'FREQ':
      return inRange((toa) => toa.freqMhz);
    case 'NAME':
      return { selects: (toa) => toa.name.includes(wanted), value: valueAt(2) };
    case 'TEL': {
      const site = sites.find(wanted);
      return { selects: (toa) => sites.find(toa.site) === site, value: valueAt(2) };
    }
    default:
      throw new InputError(`${line.key} must select by -flag, MJD, FREQ, TEL or NAME`, line.place);
  }
}

export const isBySite = ({ words }: ParLine): boolean => words[0]?.toUpperCase() === 'TEL';

export function readJumps(par: ParFile, sites: Sites, timFlags: readonly Flag[]): Selection[] {
  const lines = par.all('JUMP');
  const bySite = lines.find(isBySite);
  if (bySite) {
    par.warn(
      bySite.place,
      "JUMP TEL is applied to that site's ToAs, as in PINT. tempo2 applies it to all the others, so a value that it fitted has the wrong sign here.",
    );
  }
  return lines.map((line) => readSelection(line, sites, timFlags));
}

/** The sum of the JUMPs that select a ToA. */
export function jumpSecondsOf(jumps: readonly Selection[], toa: Selected): number {
  return jumps.reduce((total, jump) => total + (jump.selects(toa) ? jump.value : 0), 0);
}

export function jumpParameters(jumps: readonly Selection[]): Parameter[] {
  return jumps.map(({ selects }, i) => ({
    name: `JUMP${i + 1}`,
    unit: 's',
    derivative: (toa) => Number(selects(toa)),
  }));
}

type Scaling = (errorUs: number, value: number) => number;
const times: Scaling = (errorUs, factor) => errorUs * factor;
const plusUs: Scaling = (errorUs, extraUs) => Math.hypot(errorUs, extraUs);
const plusLogSeconds: Scaling = (errorUs, log10) => Math.hypot(errorUs, 10 ** (log10 + 6));

/** In the order in which tempo2 applies them. */
const SCALINGS: { key: string; scale: Scaling; global?: true }[] = [
  { key: 'T2EQUAD', scale: plusUs },
  { key: 'T2EFAC', scale: times },
  { key: 'GLOBAL_EFAC', scale: times, global: true },
  { key: 'TNGLOBALEF', scale: times, global: true },
  { key: 'TNGLOBALEQ', scale: plusLogSeconds, global: true },
  { key: 'TNEF', scale: times },
  { key: 'TNEQ', scale: plusLogSeconds },
];

/** A ToA's error in µs after every EFAC and EQUAD, in the par file or among `timLines`. */
export function readErrorScaling(
  par: ParFile,
  timLines: ParLine[],
  sites: Sites,
  timFlags: readonly Flag[] = [],
): (toa: TimEntry) => number {
  const steps = SCALINGS.flatMap(({ key, scale, global }) => {
    const lines = [...par.all(key), ...timLines.filter((line) => line.key === key)];
    return (global ? lines.slice(-1) : lines).flatMap((line) => {
      const selection = global
        ? { selects: () => true, value: numberOn(line) }
        : readSelection(line, sites, timFlags);
      // To tempo2 a global value of zero means that there is none.
      if (global && selection.value === 0) return [];
      if (scale === times && selection.value <= 0) {
        throw new InputError(`${key} must be above zero`, line.place);
      }
      return [{ ...selection, scale }];
    });
  });
  return (toa) =>
    steps.reduce((us, step) => (step.selects(toa) ? step.scale(us, step.value) : us), toa.errorUs);
}

/** A line that selects no ToA is often a misspelt one, and a pair of JUMP commands may lack its line. */
export function warnOfUnmatched(
  par: ParFile,
  tim: TimSummary,
  sites: Sites,
  toas: readonly Selected[],
): void {
  for (const key of ['JUMP', ...SCALINGS.filter(({ global }) => !global).map(({ key }) => key)]) {
    const lines = [...par.all(key), ...tim.parLines.filter((line) => line.key === key)];
    const [first, ...others] = lines.filter(
      (line) => !toas.some(readSelection(line, sites, tim.flags).selects),
    );
    if (!first) continue;
    const words = first.words.slice(0, /^(MJD|FREQ)$/i.test(first.words[0]) ? 3 : 2);
    const more =
      others.length > 0 ? ` So it is with ${counted(others.length, `more ${key}`)}.` : '';
    par.warn(
      first.place,
      `${quoted([key, ...words].join(' '))} selects no ToA, and does nothing.${more}`,
    );
  }
  const byPair = par.all('JUMP').filter(({ words }) => JUMP_FLAGS.includes(words[0].slice(1)));
  const bare = tim.jumpPlaces.findIndex(
    (_, i) => !byPair.some(({ words }) => words[1] === `${i + 1}`),
  );
  if (bare >= 0) {
    const mend = `Give it in the par file, as in JUMP -tim_jump ${bare + 1} 0.001.`;
    par.warn(tim.jumpPlaces[bare], `this JUMP has no offset, so none is applied. ${mend}`);
  }
}
