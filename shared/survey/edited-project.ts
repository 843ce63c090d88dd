// A pulsar's project, once the user has edited it, takes the folder's ToAs and keeps all else.
import { extent } from '../base/numbers';
import type { SetUp } from '../detect/set-up';
import type { TimSource } from '../formats/tim-source';
import type { Project, Source } from '../project/schema';
import { coveringNewDates, isSection } from '../project/sections';
import { loadSource } from '../project/source';
import { toDays } from '../time/mjd';
import type { Pulsar, PulsarFiles } from '../timing/pulsar';
import type { ReferenceData } from '../timing/reference-data';

export interface Edited {
  /** As it was saved. */
  project: Project;
  /** Whether the user has put another par file in it. */
  hasOwnPar: boolean;
}

/** The tim files that the user has added, and the clock files, stay. */
export function sourceWith({ project, hasOwnPar }: Edited, { par, tim }: PulsarFiles): Source {
  const { source } = project;
  return { ...source, par: hasOwnPar ? source.par : par, tims: source.tims.with(0, tim) };
}

const linesOf = ({ text, includes }: TimSource): string[] => [
  ...text.split(/\r?\n/),
  ...includes.flatMap((one) => ('source' in one ? linesOf(one.source) : [])),
];

/** Whether nothing is lost if one takes the other's place. */
export function holdsAllOf(tim: TimSource, old: TimSource): boolean {
  const lines = new Set(linesOf(tim));
  return linesOf(old).every((line) => lines.has(line));
}

const datesOf = ({ toas }: Pulsar): [number, number] => extent(toas.map(({ bat }) => toDays(bat)));

/** Its outermost sections are stretched over the new ToAs, as when they are added in the window. */
export async function setUpsCovering(
  { setUps, source }: Project,
  pulsar: Pulsar,
  data: ReferenceData,
): Promise<SetUp[]> {
  if (!setUps.every(isSection)) return setUps;
  return coveringNewDates(setUps, datesOf(await loadSource(source, data)), datesOf(pulsar));
}
