import { InputError } from '../base/input-error';
import { includedNames } from '../formats/file-kind';
import type { TimSource } from '../formats/tim-source';
import type { PulsarFiles } from '../timing/pulsar';

/** The par and tim files below a folder, as a host offers them. */
export interface SurveyFolder {
  /** How messages name it. */
  label: string;
  /** Relative, with forward slashes. */
  paths: string[];
  /** Of parts that could not be looked into. */
  warnings: string[];
  /** A file and all that it includes, each named by its path from the folder. */
  read(path: string): Promise<TimSource>;
}

export interface Pair {
  par: string;
  tim: string;
  /** Of the tim file and all that it includes: a guide to the time that it will take. */
  characters: number;
}

export interface Listing {
  /** In the order of their par files' paths. */
  pairs: Pair[];
  unpaired: string[];
  warnings: string[];
}

export const isPar = (path: string): boolean => /\.par$/i.test(path);
const isTim = (path: string): boolean => /\.tim$/i.test(path);

/** Hidden files are copies, drafts and the like. */
export const isHidden = (name: string): boolean => name.startsWith('.');
export const isSurveyed = (path: string): boolean =>
  (isPar(path) || isTim(path)) && !path.split('/').some(isHidden);

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
export const stemOf = (path: string): string => path.slice(folderOf(path).length, -'.par'.length);

/** Data releases often keep the two kinds apart, in folders named par and tim. */
const homeOf = (path: string): string =>
  folderOf(path).replace(/(?<=^|\/)(par|tim)(s|[-_]?files)?\/$/i, '');

/** Each gives a key, the surest first. A par and a tim file that are alone in sharing one are a pair. */
const RULES: ((path: string) => string)[] = [folderOf, homeOf].flatMap((placeOf) => [
  (path) => placeOf(path) + stemOf(path),
  (path) => placeOf(path) + stemOf(path).toLowerCase(),
  // NANOGrav's X.gls.par goes with X.tim.
  (path) => placeOf(path) + stemOf(path).toLowerCase().split('.')[0],
  placeOf,
]);

function matched(paths: string[]): [par: string, tim: string][] {
  const pairs: [string, string][] = [];
  const taken = new Set<string>();
  for (const keyOf of RULES) {
    const groups = new Map<string, string[]>();
    for (const path of paths) groups.set(keyOf(path), [...(groups.get(keyOf(path)) ?? []), path]);
    for (const group of groups.values()) {
      const [par, tim] = [group.find(isPar), group.find(isTim)];
      if (!par || !tim || group.length > 2 || taken.has(par) || taken.has(tim)) continue;
      pairs.push([par, tim]);
      taken.add(par).add(tim);
    }
  }
  return pairs;
}

const charactersIn = ({ text, includes }: TimSource): number =>
  includes.reduce(
    (sum, one) => sum + ('source' in one ? charactersIn(one.source) : 0),
    text.length,
  );

/** Finds the pulsars. A tim file that another includes is a part of that one, and not a pulsar. */
export async function listPairs(folder: SurveyFolder): Promise<Listing> {
  const paths = folder.paths.filter(isSurveyed).sort();
  const tims = new Map<string, { includes: string[]; characters: number }>();
  for (const path of paths.filter(isTim)) {
    // One that cannot be read is still paired, so that its error is in the table.
    const tim = await folder.read(path).catch(() => null);
    if (tim) tims.set(path, { includes: includedNames(tim), characters: charactersIn(tim) });
  }
  const parts = new Set(
    [...tims].flatMap(([path, { includes }]) =>
      // Files that include each other are all kept, to report the loop.
      includes.filter((part) => !tims.get(part)?.includes.includes(path)),
    ),
  );
  const whole = paths.filter((path) => !parts.has(path));
  const pairs = matched(whole)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([par, tim]) => ({ par, tim, characters: tims.get(tim)?.characters ?? 0 }));
  const paired = new Set(pairs.flatMap(({ par, tim }) => [par, tim]));
  const unpaired = whole.filter((path) => !paired.has(path));
  if (pairs.length === 0) {
    const cause =
      unpaired.length > 0
        ? `no par file here has a tim file to go with it; give each pair one name, or a folder of its own`
        : 'there are no .par and .tim files in or below this folder';
    throw new InputError([cause, ...folder.warnings].join('; '), { file: folder.label });
  }
  return { pairs, unpaired, warnings: folder.warnings };
}

export async function readPair(folder: SurveyFolder, { par, tim }: Pair): Promise<PulsarFiles> {
  const parFile = await folder.read(par);
  const { name, text, includes } = await folder.read(tim);
  return { par: { name: parFile.name, text: parFile.text }, tim: { name, text, includes } };
}
