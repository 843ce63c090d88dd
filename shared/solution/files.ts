// Export is writing the solution down. Its residuals are then read back from that very text.
import { counted, grouped } from '../base/wording';
import { dmTerms } from '../dm/par-terms';
import { ParFile } from '../formats/par';
import type { TextFile } from '../formats/text';
import type { Flag } from '../formats/tim-flags';
import { flattenTim, timText } from '../formats/tim-writer';
import { addSeconds } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import { Retiming } from '../timing/retime';
import { portableName } from '../timing/sites';
import type { Fit } from './fit';
import { bandEdges } from './groups';
import { addedFlagsOf, solutionPar, type ParRemarks } from './par-text';
import { numberedBatches } from './phases';
import type { Sessions } from './sessions';
import type { Solution } from './solution';
import { writtenOf } from './written';

/** A solution as its par and tim files have it. */
export interface Exported {
  fit: Fit;
  par: TextFile;
  /** For each of the pulsar's ToAs, counted from the first that is kept. Null for one that is left out. */
  pulseNumbers: (number | null)[];
  residualSeconds: (number | null)[];
  /** A ToA's flags in the tim file, but for its pulse number. */
  flagsOf(toa: number): Flag[];
  /** Where tempo2 cannot follow. */
  warnings: string[];
}

const TEMPO2 = { glitches: 39, toas: 20_000, groups: 100 };

function tempo2Warnings(par: TextFile, toas: number): string[] {
  const lines = new ParFile(par);
  const [entries, groups] = [lines.indices('GLEP_').length, lines.all('T2EFAC').length];
  return [
    entries > TEMPO2.glitches &&
      `tempo2 reads ${TEMPO2.glitches} glitches at most, and the solution's par file has ${entries}, with its further recoveries and bridges. Use PINT, or export a shorter range.`,
    groups > TEMPO2.groups &&
      `tempo2 reads ${TEMPO2.groups} EFACs at most, and the solution's par file has ${groups}.`,
    toas > TEMPO2.toas &&
      `The solution's tim file has ${counted(toas, 'ToA')}. For over ${grouped(TEMPO2.toas)}, give tempo2 -nobs.`,
  ].filter((warning) => warning !== false);
}

/** Each glitch is written at whichever of `epochMjds` lies in its gap. */
export function exported(
  pulsar: Pulsar,
  sessions: Sessions,
  solution: Solution,
  epochMjds: readonly number[],
  remarks: ParRemarks | null = null,
): Exported {
  const { toas, sites } = pulsar;
  const written = writtenOf(solution, epochMjds);
  const batches = [...numberedBatches(sessions, written.fit)];
  const numbers = new Array<number | null>(toas.length).fill(null);
  const groups = new Int32Array(toas.length).fill(-1);
  for (const { members, pulseNumbers, weights, group, index } of batches) {
    members.forEach(({ toa }, j) => {
      groups[toa] = group;
      if (weights[j] > 0 && !solution.observations[index].outlier) numbers[toa] = pulseNumbers[j];
    });
  }
  const kept = toas.filter((_, i) => numbers[i] !== null);
  const dm = solution.dm && dmTerms(solution.dm, kept);
  const added = addedFlagsOf(pulsar);
  const par = solutionPar(pulsar, written, batches, dm?.lines ?? null, added, remarks);

  const replaced = ['pn', 'pnadd', added.group, added.site, ...(dm ? ['dm', 'dmo'] : [])];
  const flagsOf = (toa: number): Flag[] => {
    const flags = toas[toa].flags.filter(([name]) => !replaced.includes(name.toLowerCase()));
    const remainder = dm?.remainders.get(toas[toa]);
    if (remainder) flags.push(['dmo', remainder.toFixed(9)]);
    if (groups[toa] >= 0) flags.push([added.group, solution.groups[groups[toa]]]);
    if (added.site) flags.push([added.site, portableName(sites.require(toas[toa].site))]);
    return flags;
  };
  const timing = new Retiming(pulsar, par);
  const residuals = numbers.map((number, toa) =>
    number === null ? null : timing.toa(toa, number, { flags: flagsOf(toa) }).residualSeconds,
  );
  // tempo2 counts turns, and residuals, from the first ToA that it reads.
  const fromFirst = (values: (number | null)[]): (number | null)[] => {
    const origin = values.find((value) => value !== null) ?? 0;
    return values.map((value) => (value === null ? null : value - origin));
  };
  return {
    fit: written.fit,
    par,
    pulseNumbers: fromFirst(numbers),
    residualSeconds: fromFirst(residuals),
    flagsOf,
    warnings: tempo2Warnings(par, kept.length),
  };
}

/**
 * PINT takes dispersion and the solar wind off a ToA at the barycentre, unless its frequency is 0, for
 * infinite. tempo2 never does. So 0 is written for such ToAs, if no band or JUMP goes by their frequency.
 */
function dropsFrequencies({ files, toas, sites, model }: Pulsar): boolean {
  return (
    !model.conventions.dispersedAtBarycentre &&
    toas.every(({ site }) => sites.require(site).kind === 'barycentre') &&
    bandEdges(toas).length === 1 &&
    new ParFile(files.par).all('JUMP').every(({ words }) => words[0]?.toUpperCase() !== 'FREQ')
  );
}

/** One tim file, whose -pn flags number the pulses. ToAs that are left out are comments. */
export function solutionTim(
  pulsar: Pulsar,
  { pulseNumbers, flagsOf }: Pick<Exported, 'pulseNumbers' | 'flagsOf'>,
): string {
  const { files, toas, model, sites } = pulsar;
  const isInfinite = dropsFrequencies(pulsar);
  const rows = flattenTim(files.tim);
  if (rows.length !== toas.length) {
    throw new Error('the solution is not for the ToAs of this tim file');
  }
  return timText(
    rows.map((row, toa) => {
      const number = pulseNumbers[toa];
      return {
        ...row,
        freqMhz: isInfinite ? 0 : row.freqMhz,
        mjd: addSeconds(row.mjd, row.offsetTurns / model.spin.series[0][0]),
        site: portableName(sites.require(row.site)),
        flags: number === null ? flagsOf(toa) : [...flagsOf(toa), ['pn', String(number)]],
        commentedOut: number === null,
      };
    }),
  );
}
