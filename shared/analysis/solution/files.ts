import { toDecimal } from '../../base/double-double';
import { InputError } from '../../base/input-error';
import type { ParLine } from '../../formats/par';
import { editedPar, parLine, type ParEdit } from '../../formats/par-writer';
import type { Flag } from '../../formats/tim-flags';
import { flattenTim, timText } from '../../formats/tim-writer';
import { addSeconds, formatMjd } from '../../time/mjd';
import type { Glitch } from '../../timing/glitch';
import type { Pulsar, PulsarFiles } from '../../timing/pulsar';
import type { Spin } from '../../timing/spin';
import { dmTerms } from '../../dm/par-terms';
import type { Solution } from './solution';

const SPIN_KEYS = /^(F\d+|P[01])$/;
const GLITCH_KEYS = /^GL(EP|PH|F[012]|F0D[23]?|TD[23]?)_\d+$/;
const DM_KEYS = /^(DM\d*|DMEPOCH|DM_SERIES|DMX|DMX(EP|[FR][12])?_\d+|DMMODEL|DMOFF|_DM|_CM)$/;
/** Timing noise as fitted about the old spin. The solution is made without it. */
const WHITENING_KEYS = /^(WAVE\d+|WAVE_OM|WAVEEPOCH|S?IFUNC\d*)$/;

/** Each term keeps its fit flag. Its old uncertainty no longer holds. */
function spinLines({ series }: Spin, old: ParLine[]): string[] {
  return series.map((term, k) => {
    const isFitted = old.some(({ key, words }) => key.slice(1) === String(k) && words[1] === '1');
    const value = k === 0 ? toDecimal(term, 20) : term[0].toExponential();
    return parLine(`F${k}`, value, ...(isFitted ? [1] : []));
  });
}

/** PINT has one decay for each glitch, so a further one becomes a glitch at the same epoch. */
function glitchLines(glitches: readonly Glitch[]): string[] {
  const entries = glitches.flatMap(({ epoch, steps, recoveries }) => {
    const [decay = [], ...moreDecays] = recoveries.map(({ deltaFHz, tauDays }) => [
      ['GLF0D', deltaFHz.toExponential()],
      ['GLTD', String(tauDays)],
    ]);
    const lasting = ['GLPH', 'GLF0', 'GLF1', 'GLF2']
      .map((key, k) => [key, (steps[k] ?? 0).toExponential()])
      .slice(0, steps[3] ? 4 : 3);
    return [[...lasting, ...decay], ...moreDecays].map((terms) => [
      ['GLEP', formatMjd(epoch)],
      ...terms,
    ]);
  });
  return entries.flatMap((terms, n) =>
    terms.map(([key, value]) => parLine(`${key}_${n + 1}`, value)),
  );
}

const bridgeNote = ({ epoch }: Glitch): string =>
  `# The GL terms at MJD ${formatMjd(epoch, 1)} only bridge a loss of phase connection: they are no measured glitch.`;

const asWritten = ({ key, words }: ParLine): string => parLine(key, ...words);

/** A par file with the solution in it, and one tim file whose -pn flags count the turns. */
export function solutionFiles(
  files: PulsarFiles,
  pulsar: Pulsar,
  solution: Solution,
): { par: string; tim: string } {
  const { rows, header, parLines } = flattenTim(files.tim);
  if (rows.length !== pulsar.toas.length || rows.length !== solution.pulseNumbers.length) {
    throw new Error('the solution is not for the ToAs of this tim file');
  }
  const numbers = solution.pulseNumbers.map((turns, i) => (rows[i].commentedOut ? null : turns));
  // tempo2 counts turns from the first ToA that it reads.
  const origin = numbers.find((turns) => turns !== null);
  if (origin === undefined) {
    throw new InputError('no ToA has a pulse number, so there is nothing to write', {
      file: files.tim.name,
    });
  }
  const numbered = pulsar.toas.filter((_, i) => numbers[i] !== null);
  const dm = solution.dm && dmTerms(solution.dm, numbered);

  const replacedFlags = dm ? ['pn', 'pnadd', 'dm', 'dmo'] : ['pn', 'pnadd'];
  const written = rows.map((row, i) => {
    const [turns, remainder] = [numbers[i], dm?.remainders.get(pulsar.toas[i])];
    const flags: Flag[] = row.flags.filter(([name]) => !replacedFlags.includes(name));
    if (remainder) flags.push(['dmo', remainder.toFixed(9)]);
    if (turns !== null) flags.push(['pn', String(turns - origin)]);
    const mjd = addSeconds(row.mjd, row.offsetTurns / pulsar.spin.series[0][0]);
    return { ...row, mjd, flags, commentedOut: turns === null };
  });

  const edits: ParEdit[] = [
    { keys: SPIN_KEYS, lines: (old) => spinLines(solution.spin, old) },
    ...(dm ? [{ keys: DM_KEYS, lines: () => dm.lines }] : []),
    {
      keys: GLITCH_KEYS,
      lines: () =>
        glitchLines([...solution.glitches, ...solution.bridges]).concat(
          solution.bridges.map(bridgeNote),
        ),
    },
    { keys: WHITENING_KEYS, lines: (old) => old.map((line) => `# ${asWritten(line)}`) },
    { keys: /^TRACK$/, lines: () => [parLine('TRACK', -2)] },
  ];
  const par = editedPar(files.par, edits) + parLines.map((line) => `${asWritten(line)}\n`).join('');
  return { par, tim: timText(written, header) };
}
