import { intervalOf } from '../base/interval';
import { mean, median, sum } from '../base/numbers';
import { seededRandom } from '../base/random';
import { columnOf, recoveryTerm, spinTerms, stepTerm, type PhaseEvent } from '../analysis/coherent/events';
import { LinearFit } from '../analysis/coherent/linear-fit';
import { RECOVERY_THRESHOLD, RECOVERY_TOAS } from '../analysis/coherent/recovery';
import type { Series } from '../analysis/coherent/series';
import { modelColumns } from '../analysis/coherent/smooth';
import type { Settled } from './best-count';
import type { FitOptions, FitResiduals, TimingFit } from './measurement';
import { draws, withoutRecovery, withRecovery, type Draw } from './posterior';
import { crossoverHarmonic, RedNoiseBasis } from './red-noise';

const DRAWS = 3000;
const KEPT_SAMPLES = 1000;
const SEED = 1;
/** About one glitch in four has a recovery that can be seen. */
const RECOVERY_PRIOR_NATS = 1;
const WHITE = { walk: 'f', sigma: 0 } as const;

const weightedRms = (values: number[], errors: number[]): number =>
  Math.sqrt(
    sum(values.map((value, i) => (value / errors[i]) ** 2)) /
      sum(errors.map((error) => error ** -2)),
  );

const whiteSpinFit = (series: Series): LinearFit =>
  new LinearFit(series, modelColumns(series.days, []), WHITE);

/** The mean of the draws' models at each ToA, in parts. */
function meanTurns(
  basis: RedNoiseBasis,
  columns: Float64Array[],
  { epochDays }: PhaseEvent,
  drawn: Draw[],
): Record<'spin' | 'events' | 'red', number[]> {
  const { days } = basis.white.series;
  const total = (some: Float64Array[], valueOf: (draw: Draw, j: number) => number): number[] => {
    const values = some.map((_, j) => mean(drawn.map((draw) => valueOf(draw, j))));
    return days.map((_, i) => sum(some.map((column, j) => column[i] * values[j])));
  };
  const first = spinTerms(days).length;
  const steps = total(columns.slice(first), (draw, j) => draw.coefficients[first + j]);
  const decays = drawn.flatMap(({ decay }) =>
    decay ? { ...decay, term: recoveryTerm(epochDays, decay.tauDays) } : [],
  );
  return {
    spin: total(columns.slice(0, first), (draw, j) => draw.coefficients[j]),
    events: days.map(
      (day, i) =>
        steps[i] + sum(decays.map(({ deltaFHz, term }) => deltaFHz * term(day))) / drawn.length,
    ),
    red: total(basis.columns, (draw, j) => draw.waves[j]),
  };
}

function residualsOf(
  { series, pulses }: Settled,
  model: ReturnType<typeof meanTurns>,
  efac: number,
): FitResiduals {
  const { days, turns, errorTurns, frequencyHz } = series;
  // The spin is fitted again with no red noise, as a timing program would show it.
  const rest = { ...series, turns: turns.map((value, i) => value - model.events[i]) };
  const after = whiteSpinFit(rest).residuals;
  const late = (ahead: (i: number) => number): number[] =>
    days.map((_, i) => -ahead(i) / frequencyHz);
  return {
    mjds: pulses.map(({ mjd }) => mjd),
    errorSeconds: errorTurns.map((error) => (efac * error) / frequencyHz),
    beforeSeconds: late((i) => after[i] * errorTurns[i] + model.events[i]),
    afterSeconds: late((i) => after[i] * errorTurns[i]),
    whitenedSeconds: late((i) => rest.turns[i] - model.spin[i] - model.red[i]),
  };
}

/** The weighted rms that the draws' noise would leave once the spin is fitted. */
function predictedRmsTurns({ white: { series }, columns }: RedNoiseBasis, drawn: Draw[]): number {
  const spinFit = whiteSpinFit(series);
  const powers = columns.map((column) => spinFit.probe(column).information);
  const weight = sum(series.errorTurns.map((error) => error ** -2));
  const rms = ({ cell, efac }: Draw): number =>
    efac *
    Math.sqrt(
      (sum(cell.variances.map((variance, j) => variance * powers[j])) + spinFit.degreesOfFreedom) /
        weight,
    );
  return median(drawn.map(rms));
}

/**
 * Fits the spin, the glitches and power-law red noise to the phases. The other events' τ are free to
 * first order. The series' errors are `errorFactor` times the files' own.
 */
export function timingFit(subject: Settled, errorFactor: number, options: FitOptions): TimingFit {
  const { series, own, others } = subject;
  const { days, frequencyHz } = series;
  const columns = modelColumns(days, [{ ...own, tausDays: [] }, ...others]);
  if (options.secondDerivative) columns.push(columnOf(days, stepTerm(own.epochDays, 3)));
  const crossover =
    options.redNoise === false ? null : crossoverHarmonic(series, subject.fit.noise);
  const basis = new RedNoiseBasis(new LinearFit(series, columns, WHITE), crossover);

  const plain = withoutRecovery(basis);
  const toasAfter = days.filter((day) => day > own.epochDays).length;
  const decaying = toasAfter >= RECOVERY_TOAS ? withRecovery(basis, own) : null;
  const recoveryLnB = decaying && decaying.lnEvidence - plain.lnEvidence;
  const recovers =
    decaying &&
    decaying.lnEvidence > -Infinity &&
    (options.recovery ?? (recoveryLnB ?? 0) > RECOVERY_THRESHOLD);
  const drawn = draws(basis, recovers ? decaying : plain, DRAWS, seededRandom(SEED));

  // A recovery that falls short of the threshold may still be there, and Δf allows for that.
  const isOpen = decaying && !recovers && options.recovery === undefined;
  const chance = isOpen ? 1 / (1 + Math.exp(RECOVERY_PRIOR_NATS - (recoveryLnB ?? 0))) : 0;
  const doubts = isOpen
    ? draws(basis, decaying, Math.floor(chance * DRAWS), seededRandom(SEED))
    : [];
  const wholeStepHz = ({ coefficients, decay }: Draw): number =>
    coefficients[spinTerms(days).length + 1] + (decay?.deltaFHz ?? 0);

  const step = (order: number): number[] =>
    drawn.map(({ coefficients }) => coefficients[spinTerms(days).length + order]);
  const all = {
    deltaPhi: step(0),
    deltaFp: step(1),
    deltaFdotp: step(2),
    ...(options.secondDerivative && {
      deltaFddotp: drawn.map(({ coefficients }) => coefficients[columns.length - 1]),
    }),
    ...(recovers && {
      deltaFd: drawn.map(({ decay }) => decay?.deltaFHz ?? 0),
      tauDays: drawn.map(({ decay }) => decay?.tauDays ?? 0),
    }),
    ...(crossover !== null && {
      log10A: drawn.map(({ log10A }) => log10A),
      beta: drawn.map(({ beta }) => beta),
    }),
    efac: drawn.map(({ efac }) => efac * errorFactor),
  };
  const efac = intervalOf(all.efac);
  const residuals = residualsOf(
    subject,
    meanTurns(basis, columns, own, drawn.slice(0, KEPT_SAMPLES)),
    efac.value / errorFactor,
  );
  return {
    deltaF: intervalOf([...doubts, ...drawn.slice(doubts.length)].map(wholeStepHz)),
    deltaFp: intervalOf(all.deltaFp),
    deltaFdotp: intervalOf(all.deltaFdotp),
    recovery:
      all.deltaFd && all.tauDays
        ? { deltaF: intervalOf(all.deltaFd), tauDays: intervalOf(all.tauDays) }
        : null,
    deltaPhi: intervalOf(all.deltaPhi),
    deltaFddotp: all.deltaFddotp ? intervalOf(all.deltaFddotp) : null,
    recoveryLnB: recoveryLnB === -Infinity ? null : recoveryLnB,
    redNoise:
      all.log10A && all.beta
        ? { log10A: intervalOf(all.log10A), beta: intervalOf(all.beta) }
        : null,
    efac,
    rmsSeconds: weightedRms(residuals.afterSeconds, residuals.errorSeconds),
    predictedRmsSeconds: predictedRmsTurns(basis, drawn.slice(0, KEPT_SAMPLES)) / frequencyHz,
    samples: Object.fromEntries(
      Object.entries(all).map(([name, values]) => [name, values.slice(0, KEPT_SAMPLES)]),
    ),
    residuals,
  };
}
