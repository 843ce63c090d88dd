import { listingOf } from '../analysis/listed';
import { doubtsOf, type Candidate } from '../detect/candidate';
import type { Measurement } from '../solution/measurement';
import { VETO_NAMES } from '../detect/vetoes/veto';
import type { Interval } from '../base/interval';
import type { Table } from '../figures/figure';
import { scaledInterval } from '../figures/intervals';
import { listingWord } from './completeness-text';
import { doubtFields, intervalFields, type Field } from './csv';

type Column = Field<Candidate>;

/** Null for a step across a loss of phase connection, which the HMM has not searched. */
export function lnKOf({ foundBy, lnK }: Pick<Candidate, 'foundBy' | 'lnK'>): number | null {
  return foundBy === 'lost-connection' ? null : lnK;
}

/** Δf/f, for the whole step at the epoch. */
export function fractionalDeltaF({ timing, frequencyHz }: Measurement): Interval {
  return scaledInterval(timing.deltaF, 1 / frequencyHz);
}

/** Δḟ/ḟ, for the lasting step or for the whole one at the epoch. Null where ḟ is zero. */
export function fractionalDeltaFdot(
  { timing, fdotHzPerSecond }: Measurement,
  step: 'deltaFdotp' | 'deltaFdot' = 'deltaFdotp',
): Interval | null {
  return fdotHzPerSecond === 0 ? null : scaledInterval(timing[step], 1 / fdotHzPerSecond);
}

const measured = (heading: string, of: Field<Measurement>[1]): Column => [
  heading,
  ({ measurement }) => measurement && of(measurement),
];

const interval = (
  heading: string,
  of: (measurement: Measurement) => Interval | null | undefined,
): Column[] => intervalFields(heading, ({ measurement }) => measurement && of(measurement));

const COLUMNS: Column[] = [
  ['section', ({ section }) => section + 1],
  ['gap', ({ gap }) => gap + 1],
  ['before_mjd', ({ before }) => before],
  ['after_mjd', ({ after }) => after],
  ['kind', ({ kind }) => kind],
  ['found_by', ({ foundBy }) => foundBy],
  ['ln_k', lnKOf],
  ['status', ({ status }) => status],
  ...VETO_NAMES.flatMap((name) =>
    (['result', 'lnK'] as const).map((part): Column => [
      `${name.replace('-', '_')}${part === 'lnK' ? '_ln_k' : ''}`,
      ({ vetoes }) => vetoes.find((veto) => veto.name === name)?.[part],
    ]),
  ),
  measured('epoch_mjd', ({ epochMjd }) => epochMjd),
  ...interval('delta_f_hz', ({ timing }) => timing.deltaF),
  ...interval('delta_f_over_f', fractionalDeltaF),
  ...interval('delta_f_p_hz', ({ timing }) => timing.deltaFp),
  ...interval('delta_fdot_hz_s', ({ timing }) => timing.deltaFdotp),
  ...interval('delta_fdot_over_fdot', fractionalDeltaFdot),
  ...interval('delta_fddot_hz_s2', ({ timing }) => timing.deltaFddotp),
  ...interval('delta_f_d_hz', ({ timing }) => timing.recovery?.deltaF),
  ...interval('tau_days', ({ timing }) => timing.recovery?.tauDays),
  ...interval('log10_a', ({ timing }) => timing.redNoise?.log10A),
  ...interval('beta', ({ timing }) => timing.redNoise?.beta),
  measured('aliases_hz', ({ aliases }) =>
    aliases.map(({ deltaF }) => deltaF.toExponential(5)).join(' '),
  ),
  measured('par_epoch_mjd', ({ parFile }) => parFile?.mjd),
  measured('par_delta_f_hz', ({ parFile }) => parFile?.deltaF),
  measured(
    'par_delta_f_over_f',
    ({ parFile, frequencyHz }) => parFile && parFile.deltaF / frequencyHz,
  ),
  measured('par_delta_fdot_hz_s', ({ parFile }) => parFile?.deltaFdotp),
  measured(
    'par_delta_fdot_over_fdot',
    ({ parFile, fdotHzPerSecond }) => parFile && parFile.deltaFdotp / fdotHzPerSecond,
  ),
  ['verdict', ({ verdict }) => verdict],
  ['tags', ({ tags }) => tags?.join('; ')],
  ['notes', ({ notes }) => notes],
  // Later columns go last, so that a script which counts them still works.
  measured('epoch_mjd_low', ({ epochInterval }) => epochInterval.low),
  measured('epoch_mjd_high', ({ epochInterval }) => epochInterval.high),
  ...interval('delta_fdot_at_epoch_hz_s', ({ timing }) => timing.deltaFdot),
  ...interval('q', ({ timing }) => timing.q),
  ...[0, 1, 2].flatMap((k) => [
    ...interval(`delta_f_d${k + 1}_hz`, ({ timing }) => timing.recoveries[k]?.deltaF),
    ...interval(`tau${k + 1}_days`, ({ timing }) => timing.recoveries[k]?.tauDays),
  ]),
  ...doubtFields<Candidate>(doubtsOf),
  ['catalogue', (candidate) => listingWord(listingOf(candidate))],
  ['catalogue_mjd', ({ listed }) => listed?.mjd],
  ['catalogue_delta_f_over_f', ({ listed }) => listed?.fractional],
  ['catalogue_reference', ({ listed }) => listed?.reference],
];

/** A row for each candidate, vetoed or not. The columns are always the same, for scripts' sake. */
export function glitchTable(pulsarName: string, candidates: readonly Candidate[]): Table {
  return {
    columns: ['pulsar', 'candidate', ...COLUMNS.map(([heading]) => heading)],
    rows: candidates.map((candidate, i) => [
      pulsarName,
      i + 1,
      ...COLUMNS.map(([, cellOf]) => cellOf(candidate) ?? null),
    ]),
  };
}
