// Writes the solution into the user's par file. Lines that it has no opinion on stay as they are.
import { extent, TWO_PI } from '../base/numbers';
import { KNOT_NOTE } from '../dm/par-terms';
import { ParFile, type ParLine } from '../formats/par';
import { commentLines, isMarkedComment, withOpeningComments } from '../formats/par-comments';
import {
  changedValue,
  exactText,
  linesByName,
  valueOn,
  valueWords,
  withValues,
  type ParValue,
} from '../formats/par-values';
import { editedPar, parLine, type ParEdit } from '../formats/par-writer';
import { linesOf, type TextFile } from '../formats/text';
import { formatMjd, mjdFromDays, toDays } from '../time/mjd';
import { flaggedParameters, withFlagsOver } from '../timing/fit-flags';
import { STEP_KEYS } from '../timing/glitch';
import { STALE_KEYS } from '../timing/par-fit';
import type { Pulsar } from '../timing/pulsar';
import { isBySite } from '../timing/selections';
import { portableName } from '../timing/sites';
import { isOffsetBy } from './design';
import { gapOf } from './gaps';
import { redNoiseLines, whiteNoiseLines } from './par-noise';
import type { NumberedBatch } from './phases';
import type { Written, WrittenStep } from './written';

const GLITCH_KEYS = /^GL(EP|PH|F[012]|F0D[23]?|TD[23]?)_\d+$/;
const PURPOSES = {
  start: 'carry a recovery that began before the data',
  break: 'bridge a loss of phase connection',
};
const DM_KEYS = /^(DM\d*|DMEPOCH|DM_SERIES|DMX|DMX(EP|[FR][12])?_\d+|DMMODEL|DMOFF|_DM|_CM)$/;
/** Timing noise as fitted about the old spin. The solution is made without it. */
const WHITENING_KEYS = /^(WAVE\d+|WAVE_OM|WAVEEPOCH|S?IFUNC\d*)$/;
const NOISE_KEYS = /^(TN\w+|T2EFAC|T2EQUAD|GLOBAL_EFAC|S?ECORR|RNAMP|RNIDX)$/;

/** A glitch's phase moves by under 1e-7 turn in the last of them. */
const EPOCH_DECIMALS = 8;

/** On GLF1 over some years, tempo2's SVD runs out of digits and its fit ends far from the best. */
const FIT_NOTE = '# To fit these GL terms, give tempo2 -qrfit: its default fit can lose precision.';
const NO_GLITCH = 'they are no measured glitch.';
const NO_CANDIDATE = 'The glitch below is no candidate, so it has not been vetted or measured.';
const WAVE_NOTE = '# These WAVE terms are a periodic signal that the search found.';

/** A τ that is known less well than this is not flagged: one step of tempo2's fit can take it below zero. */
const LOOSEST_TAU_SHARE = 0.2;

/** What the file says in comments. */
export interface ParRemarks {
  opening: string[];
  /** Every one that stands, by a date in its glitch's gap. */
  candidates: { mjd: number; texts: string[] }[];
}

interface AddedFlags {
  group: string;
  site: string | null;
}

/**
 * The flags that the tim file gains: for each ToA's backend and band, and for its site if a JUMP goes by
 * that. One that the par file already selects by, as after an earlier export, has to keep its values.
 */
export function addedFlagsOf({ files }: Pulsar): AddedFlags {
  const kept = new ParFile(files.par).unread().filter(({ key }) => !NOISE_KEYS.test(key));
  const taken = new Set(kept.map(({ words }) => words[0]?.toLowerCase()));
  const unused = (name: string): string => {
    let flag = name;
    for (let n = 2; taken.has(`-${flag}`); n++) flag = `${name}${n}`;
    return flag;
  };
  const hasSiteJump = kept.some((line) => line.key === 'JUMP' && isBySite(line));
  return { group: unused('noise'), site: hasSiteJump ? unused('jumpsite') : null };
}

const fitted = (value: number | string, uncertainty: number | null): ParValue => ({
  value: typeof value === 'string' ? value : value.toExponential(),
  free: uncertainty !== null,
  uncertainty: uncertainty || null,
});

const decayTime = (tauDays: number, sd: number | null): ParValue => ({
  ...fitted(String(tauDays), sd),
  free: sd !== null && sd < LOOSEST_TAU_SHARE * tauDays,
});

const asWritten = ({ key, words }: ParLine): string => parLine(key, ...words);

/** The spin and the par file's other free parameters. One that was flagged and then held loses its flag. */
function withParameters(
  pulsar: Pulsar,
  { fit: { solution }, spin, spinSds, parameterSds }: Written,
): TextFile {
  const freed = solution.parameters.map(({ name }) => name);
  const { par, free } = flaggedParameters(pulsar, withFlagsOver(solution.pins, { free: freed }));
  const lines = linesByName(par);
  const values = new Map<string, ParValue>();
  for (const [name, line] of lines) {
    const isHeld = free.includes(name) || solution.pins.fix?.includes(name);
    if (isHeld) values.set(name, { ...valueOn(line), free: false });
  }
  spinSds.forEach((sd, k) => values.set(`F${k}`, fitted(exactText(spin.series[k]), sd)));
  solution.parameters.forEach(({ name, change }, j) =>
    values.set(name, fitted(changedValue(lines.get(name) as ParLine, change), parameterSds[j])),
  );
  return withValues(par, values);
}

/** Each goes with its candidate's step. One whose candidate has no step joins the opening. */
function placedRemarks(
  { fit: { solution }, steps }: Written,
  remarks: ParRemarks | null,
): { opening: string[]; byStep: string[][] } {
  if (!remarks) return { opening: [], byStep: steps.map(() => []) };
  const gaps = steps.map(({ step }) => gapOf(solution, step));
  const places = remarks.candidates.map(({ mjd }) =>
    gaps.indexOf(gapOf(solution, { epoch: mjdFromDays(mjd) })),
  );
  const textsAt = (place: number): string[] =>
    remarks.candidates.flatMap(({ texts }, i) => (places[i] === place ? texts : []));
  return {
    opening: [...remarks.opening, ...textsAt(-1)],
    // A glitch with no comment would pass for a sure one.
    byStep: steps.map(({ kind }, n) =>
      kind === 'glitch' && !places.includes(n) ? [NO_CANDIDATE] : textsAt(n),
    ),
  };
}

/** PINT has one decay for each glitch, so a further one becomes a glitch at the same epoch. */
function glitchLines(steps: readonly WrittenStep[], remarks: readonly string[][]): string[] {
  let count = 0;
  const line = (key: string, value: ParValue): string =>
    parLine(`${key}_${count}`, ...valueWords(value));
  return steps.flatMap(
    ({ step: { epoch, steps: sizes, recoveries }, kind, stepSds, recoverySds }, n) => {
      const opening = (): string =>
        parLine(`GLEP_${++count}`, formatMjd(epoch, EPOCH_DECIMALS).replace(/\.?0+$/, ''));
      const note = `# The GL terms at MJD ${formatMjd(epoch, 1)} only`;
      return [
        ...(kind === 'glitch' ? [] : [`${note} ${PURPOSES[kind]}: ${NO_GLITCH}`]),
        ...remarks[n].flatMap(commentLines),
        opening(),
        // The start has no lasting steps: those are the spin's.
        ...stepSds.map((sd, k) => line(STEP_KEYS[k], fitted(sizes[k], sd))),
        ...recoveries.flatMap(({ deltaFHz, tauDays }, k) => [
          ...(k > 0 ? [opening()] : []),
          line('GLF0D', fitted(deltaFHz, recoverySds[k].deltaFHz)),
          line('GLTD', decayTime(tauDays, recoverySds[k].tauDays)),
        ]),
      ];
    },
  );
}

function offsetLines(
  { toas }: Pulsar,
  { fit: { solution }, spin, offsetSds }: Written,
  batches: readonly NumberedBatch[],
  flag: string,
): string[] {
  const f0Hz = spin.series[0][0];
  return solution.offsets.map((offset, j) => {
    const value = valueWords(fitted(offset.turns / f0Hz, offsetSds[j] / f0Hz));
    if ('group' in offset) {
      return parLine('JUMP', `-${flag}`, solution.groups[offset.group], ...value);
    }
    // A JUMP goes by the site's date.
    const [[, before], [after]] = [false, true].map((isOffset) =>
      extent(
        batches
          .filter(({ index }) => isOffsetBy(offset, solution.observations[index]) === isOffset)
          .flatMap(({ members }) =>
            [members[0], members[members.length - 1]].map(({ toa }) => toDays(toas[toa].mjd)),
          ),
      ),
    );
    return parLine('JUMP', 'MJD', ((before + after) / 2).toFixed(6), 99999, ...value);
  });
}

function waveLines({ fit: { solution }, spin }: Written): string[] {
  if (!solution.wave) return [];
  const { epochMjd, periodDays, sineTurns, cosineTurns } = solution.wave;
  const seconds = [sineTurns, cosineTurns].map((turns) => turns / spin.series[0][0]);
  return [
    WAVE_NOTE,
    parLine('WAVEEPOCH', epochMjd),
    parLine('WAVE_OM', TWO_PI / periodDays, 0),
    parLine('WAVE1', ...seconds.map((value) => value.toExponential())),
  ];
}

/** The user's own are kept as comments. An earlier export's wave is not, or each export would add one. */
function oldWhiteningLines({ files }: Pulsar, old: ParLine[]): string[] {
  const isOwnWave =
    files.par.text.includes(WAVE_NOTE) && old.every(({ key }) => /^WAVE(1|_OM|EPOCH)$/.test(key));
  return isOwnWave ? [] : old.map((line) => `# ${asWritten(line)}`);
}

/** What one program or the other would otherwise assume differently. */
function conventionEdits(
  { model, ephemeris, sites }: Pulsar,
  par: ParFile,
  siteFlag: string | null,
): ParEdit[] {
  const set = (key: string, value: string | number): ParEdit => ({
    keys: new RegExp(`^${key}$`),
    lines: () => [parLine(key, value)],
  });
  const portable = (word = ''): string => {
    const site = sites.find(word);
    return site ? portableName(site) : word;
  };
  // JUMP TEL moves that site's ToAs in PINT, and all the others in tempo2. They agree on a flag.
  const byFlag = ({ words: [, site, ...rest] }: ParLine): string =>
    parLine('JUMP', `-${siteFlag}`, portable(site), ...rest);
  const bySite: ParEdit = {
    keys: /^JUMP$/,
    lines: (old) => old.map((line) => (isBySite(line) ? byFlag(line) : asWritten(line))),
  };
  return [
    set('UNITS', model.conventions.timeScale),
    set('TRACK', -2),
    set('MODE', 1),
    ...(par.has('CLK') ? [] : [set('CLK', model.conventions.clock)]),
    // tempo2 writes this line twice, which PINT refuses.
    set('NE_SW', par.line('NE_SW')?.words.join(' ') ?? model.dispersion.solarWindDensity),
    ...(ephemeris && /^DE\d+$/.test(ephemeris) ? [set('EPHEM', ephemeris)] : []),
    // The solution is made with this one. tempo's own puts the sites a microsecond away.
    ...(par.has('T2CMETHOD') ? [set('T2CMETHOD', 'IAU2000B')] : []),
    ...(par.has('TZRSITE') ? [set('TZRSITE', portable(par.word('TZRSITE')))] : []),
    // tempo's JUMP_n is written out by its flag, as added JUMPs would change what n means.
    ...(siteFlag || par.all('JUMP').some((line) => line.isNumberedJump) ? [bySite] : []),
  ];
}

/** An earlier export's notes go with the lines that they are about. */
function withoutNotes(file: TextFile, hasNewDm: boolean): TextFile {
  const isNote = (line: string): boolean =>
    [FIT_NOTE, WAVE_NOTE].includes(line) ||
    isMarkedComment(line) ||
    line.endsWith(NO_GLITCH) ||
    (hasNewDm && line.startsWith(KNOT_NOTE));
  const lines = linesOf(file.text).filter((line) => !isNote(line));
  return { ...file, text: lines.join('\n') };
}

/** `dmLines` take the place of the par file's DM. */
export function solutionPar(
  pulsar: Pulsar,
  written: Written,
  batches: readonly NumberedBatch[],
  dmLines: string[] | null,
  added: AddedFlags,
  remarks: ParRemarks | null,
): TextFile {
  const file = withoutNotes(withParameters(pulsar, written), dmLines !== null);
  const { opening, byStep } = placedRemarks(written, remarks);
  const glitches = glitchLines(written.steps, byStep);
  const edits: ParEdit[] = [
    ...(dmLines ? [{ keys: DM_KEYS, lines: () => dmLines }] : []),
    // An F2 that is new would otherwise come last.
    { keys: /^F[012]$/, lines: (old) => old.map(asWritten) },
    { keys: GLITCH_KEYS, lines: () => (glitches.length > 0 ? [FIT_NOTE, ...glitches] : []) },
    {
      keys: WHITENING_KEYS,
      lines: (old) => [...oldWhiteningLines(pulsar, old), ...waveLines(written)],
    },
    { keys: STALE_KEYS, lines: () => [] },
    { keys: /^(START|FINISH)$/, lines: () => [] },
    ...conventionEdits(pulsar, new ParFile(file), added.site),
    {
      keys: NOISE_KEYS,
      lines: () => [
        ...whiteNoiseLines(pulsar, written, batches, added.group),
        ...redNoiseLines(written),
      ],
    },
  ];
  const jumps = offsetLines(pulsar, written, batches, added.group);
  const text = editedPar(file, edits) + jumps.map((line) => `${line}\n`).join('');
  return { ...file, text: withOpeningComments(text, opening) };
}
