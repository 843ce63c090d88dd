// What the report and the window both say of a candidate.

import type { Candidate } from '../detect/candidate';
import type { GlitchSize, Measurement } from '../solution/measurement';
import type { Interval } from '../base/interval';
import { argMax } from '../base/numbers';
import { counted, grouped } from '../base/wording';
import { formatInterval } from '../figures/intervals';
import {
  fdotUnit,
  formatFraction,
  formatHz,
  formatLnK,
  fUnit,
  inUnit,
  powerOfTen,
  type Unit,
} from '../figures/units';
import { fractionalDeltaF, fractionalDeltaFdot, lnKOf } from './glitch-table';

export { VETO_TITLES } from '../figures/veto-titles';

type Cell = string | false | null | undefined;

const ALIASES_NAMED = 3;

const FOUND_BY: Record<Candidate['foundBy'], string | null> = {
  hmm: null,
  'coherent-scan': "Found by the coherent scan: the HMM's ln K does not pass the threshold.",
  hand: 'It was put in by hand.',
  outlier: 'It passes only with a ToA that the timing solution takes for an outlier.',
  'lost-connection':
    'It is a step in f across a span whose turns cannot be counted, found from the spin on either side. The HMM does not search there, so it has no ln K.',
};

/** Null for one that the HMM found in its own gap. */
export function howFound({ foundBy, gap, gaps }: Candidate): string | null {
  if (foundBy !== 'hmm' || gaps.includes(gap)) return FOUND_BY[foundBy];
  const offset = gaps[argMax(gaps.map((own) => -Math.abs(own - gap)))] - gap;
  return `The HMM's jump, with its ln K, is ${counted(Math.abs(offset), 'gap')} ${offset > 0 ? 'later' : 'earlier'}. These dates are the timing solution's.`;
}

type Found = Pick<Candidate, 'foundBy' | 'lnK'>;

export function lnKText(candidate: Found): string {
  const lnK = lnKOf(candidate);
  return lnK === null ? '–' : formatLnK(lnK);
}

/** The coherent scan's ln B for a candidate that it found, whose ln K would read as a failure. Null for any other. */
export function scanEvidence({
  foundBy,
  vetoes,
}: Pick<Candidate, 'foundBy' | 'vetoes'>): string | null {
  const lnB = vetoes.find(({ name }) => name === 'timing-noise')?.lnK ?? null;
  return foundBy === 'coherent-scan' && lnB !== null ? `ln B ${formatLnK(lnB)}` : null;
}

/** For a column that is headed ln K. */
export const evidenceCell = (candidate: Found & Pick<Candidate, 'vetoes'>): string =>
  scanEvidence(candidate) ?? lnKText(candidate);

/** The best epoch, or until that is measured the middle of the gap. */
export function epochOf({
  measurement,
  before,
  after,
}: Pick<Candidate, 'measurement' | 'before' | 'after'>): number {
  return measurement?.epochMjd ?? (before + after) / 2;
}

/** A candidate goes by its epoch, as in the catalogues. */
export const candidateName = (candidate: Parameters<typeof epochOf>[0]): string =>
  epochOf(candidate).toFixed(1);

export function placeText({ foundBy, section, gap }: Candidate): string {
  return foundBy === 'lost-connection'
    ? `beside section ${section + 1}`
    : `section ${section + 1}, gap ${gap + 1}`;
}

export function whyNoTrackFit({ foundBy }: Found): string {
  return foundBy === 'lost-connection'
    ? 'No track crosses this span, so there is no track fit.'
    : 'Too few ToAs lie on one side for a track fit.';
}

export const SIZES_NOTE =
  'The sizes are at the epoch. Their intervals allow for its uncertainty, and for recoveries that the data cannot resolve.';

/** Null without a track fit. Its errors are called too small only where they are much the smaller. */
export function trackFitCaution({ track, timing }: Measurement): string | null {
  if (!track) return null;
  const [own, fair] = [track.deltaF, timing.deltaF].map(({ low, high }) => high - low);
  const fault = own < fair / 2 ? 'far too small' : 'only rough';
  return `The track fit's errors are ${fault}, because neighbouring points of the track are strongly correlated. Quote the timing fit.`;
}

/** A name such as "Δf_p, lasting" in three parts: before its subscript, that, and after. */
export function subscripted(name: string): [string, string, string] {
  const [, before = name, subscript = '', after = ''] = /^(.*)_(\w)(.*)$/.exec(name) ?? [];
  return [before, subscript, after];
}

const power = (exponent: number): Unit => ({ size: 10 ** exponent, label: powerOfTen(exponent) });
const named = (label: string): Unit => ({ size: 1, label });
const largest = ({ low, high }: Interval): number => Math.max(-low, high);
export const shown = (interval: Interval | null | undefined, unit?: Unit): Cell =>
  interval && formatInterval(interval, unit);

/** A name, then the timing fit's value, the track fit's and the par file's. */
export function sizeRows(measurement: Measurement): Cell[][] {
  const { timing, track, parFile, frequencyHz, fdotHzPerSecond } = measurement;
  const hertz = fUnit(largest(timing.deltaF));
  const fdot = fdotUnit(largest(timing.deltaFdotp));
  const both = (
    name: string,
    of: (size: GlitchSize) => Interval | undefined,
    unit: Unit,
  ): Cell[] => [name, shown(of(timing), unit), shown(track && of(track), unit)];
  const one = (name: string, interval: Interval | null | undefined, unit?: Unit): Cell[] => [
    name,
    shown(interval, unit),
    null,
  ];
  const fddot = fdotUnit(timing.deltaFddotp ? largest(timing.deltaFddotp) : 0);
  const recovers = timing.recovery ?? track?.recovery;
  const parFdotShare =
    parFile && fdotHzPerSecond !== 0 && inUnit(parFile.deltaFdotp / fdotHzPerSecond, power(-3), 4);
  const { epochMjd, epochInterval } = measurement;
  // The track fit has one recovery at most, which is set beside the largest.
  const recoveryRows = (timing.recoveries.length > 0 ? timing.recoveries : [null]).flatMap(
    (own, k, all) => {
      const tracked =
        own?.tauDays.value === timing.recovery?.tauDays.value ? track?.recovery : null;
      const [size, time] =
        all.length > 1
          ? [`Δf_d, recovery ${k + 1}`, `τ, recovery ${k + 1}`]
          : ['Δf_d, decaying', 'τ'];
      return [
        [size, shown(own?.deltaF, hertz), shown(tracked?.deltaF, hertz)],
        [time, shown(own?.tauDays, named('days')), shown(tracked?.tauDays, named('days'))],
      ];
    },
  );
  const wholeFdot = timing.recovery && timing.deltaFdot;
  return [
    [...one('Epoch (MJD)', { value: epochMjd, ...epochInterval }), parFile?.mjd.toFixed(3)],
    [
      ...both('Δf, the whole step', (size) => size.deltaF, hertz),
      parFile && inUnit(parFile.deltaF, hertz, 6),
    ],
    [
      ...one('Δf/f', fractionalDeltaF(measurement), power(-9)),
      parFile && inUnit(parFile.deltaF / frequencyHz, power(-9), 6),
    ],
    [
      ...both('Δḟ_p', (size) => size.deltaFdotp, fdot),
      parFile && inUnit(parFile.deltaFdotp, fdot, 4),
    ],
    [...one('Δḟ_p/ḟ', fractionalDeltaFdot(measurement), power(-3)), parFdotShare],
    one('Δḟ, the whole step', wholeFdot, fdotUnit(wholeFdot ? largest(wholeFdot) : 0)),
    both('Δf_p, lasting', (size) => (recovers ? size.deltaFp : undefined), hertz),
    ...recoveryRows,
    one('Q, the share that decays', timing.recovery && timing.q),
    one('Δf̈_p', timing.deltaFddotp, { ...fddot, label: `${fddot.label}²` }),
    one('Δφ', timing.deltaPhi, named('turns')),
    one('Red noise: log₁₀ (A / yr^1.5)', timing.redNoise?.log10A),
    one('Red noise: β', timing.redNoise?.beta),
    one('EFAC', timing.efac),
  ].filter(([, ...cells]) => cells.some(Boolean));
}

export function fitRemarks(
  { timing, continuousEpochs, aliases, frequencyHz }: Measurement,
  { foundBy }: Found,
): string[] {
  const sizes = aliases.slice(0, ALIASES_NAMED).map(({ deltaF, lnLikelihoodRatio }) => {
    const fraction = formatFraction(deltaF / frequencyHz);
    return `${formatHz(deltaF, 5)} (Δf/f = ${fraction}; ${formatLnK(lnLikelihoodRatio)})`;
  });
  if (aliases.length > ALIASES_NAMED) sizes.push(`and ${aliases.length - ALIASES_NAMED} more`);
  const range =
    continuousEpochs &&
    [continuousEpochs.fromMjd, continuousEpochs.toMjd].map((mjd) => mjd.toFixed(4));
  const continuity = range
    ? `The phase is continuous for an epoch between MJD ${range.join(' and ')}${continuousEpochs.count > 1 ? ` (there are ${grouped(continuousEpochs.count)} such epochs)` : ''}.`
    : 'No epoch in the gap keeps the phase continuous.';
  return [
    SIZES_NOTE,
    foundBy === 'lost-connection' ? '' : continuity,
    timing.recoveryLnB === null
      ? ''
      : `The log evidence for a recovery against none is ${formatLnK(timing.recoveryLnB)}.`,
    timing.redNoise ? '' : 'Red noise was left out, so the intervals may be too narrow.',
    sizes.length > 0
      ? `Aliases, which keep the phases connected too, with their log likelihoods against this size: Δf = ${sizes.join(', ')}.`
      : '',
  ].filter(Boolean);
}
