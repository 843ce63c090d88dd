import type { Interval } from '../base/interval';
import { fitLinear } from '../base/least-squares';
import { argMax, lastAtOrBelow, tabulate } from '../base/numbers';
import { chooseModel } from '../detect/sections/choose-model';
import { mergedSessions } from '../detect/sections/runs';
import { recoveriesAmong, scaledObservations } from '../detect/sections/section-plan';
import { createEngine } from '../hmm/create-engine';
import type { LogValues } from '../hmm/engine';
import { DEFAULT_THRESHOLD } from '../hmm/greedy';
import { trackOf } from '../hmm/track';
import type { Fit } from '../solution/fit';
import { edgesOf, gapOf, recoveryRoom, stepsOf } from '../solution/gaps';
import type { GlitchSize, TrackFit } from '../solution/measurement';
import { seriesOf, type Observation } from '../solution/observation';
import { DAY_SECONDS, toDays } from '../time/mjd';
import { wholeStepHz } from '../timing/glitch';
import { fitSpin } from '../timing/spin-fit';

const LEAST_SIDE_TOAS = 6;
/** With fewer ToAs before the glitch, a fitted F2 would run wild after it. */
const F2_TOAS = 20;
/** Further from the glitch the track has wandered, and would only coarsen the grid. */
const MOST_SIDE_TOAS = 100;
/** The track before the glitch is not fitted. So much of it settles the HMM, and shows that it is flat. */
const TRACKED_BEFORE = 30;
const TAU_COUNT = 80;
const PEAK_NATS = 10;
const Z_90 = 1.645;

const around = (value: number, error: number): Interval => ({
  value,
  low: value - Z_90 * error,
  high: value + Z_90 * error,
});

/** The width of γ_f's highest peak, in columns. Its other peaks are aliases, and no part of the error. */
function peakWidth(lnGamma: LogValues): number {
  const mode = argMax(lnGamma);
  let [mass, moment] = [1, 0];
  for (const side of [-1, 1]) {
    for (let away = 1; lnGamma[mode + side * away] > lnGamma[mode] - PEAK_NATS; away++) {
      const gamma = Math.exp(lnGamma[mode + side * away] - lnGamma[mode]);
      mass += gamma;
      moment += gamma * away * away;
    }
  }
  return Math.sqrt(Math.max(moment / mass, 1 / 12));
}

interface Points {
  days: number[];
  fHz: number[];
  errorHz: number[];
}

/** Fits Δf + Δḟ_p t + Δf_d (e^(−t/τ) − 1), with t in days from the epoch. */
function fitSteps(
  { days, fHz, errorHz }: Points,
  tauRange: number[] | null,
): { size: GlitchSize; at(day: number): number } | null {
  const row = (day: number, tauDays?: number): number[] =>
    tauDays ? [1, day, Math.expm1(-day / tauDays)] : [1, day];
  const fitAt = (tauDays?: number): ReturnType<typeof fitLinear> =>
    fitLinear(
      days.map((day) => row(day, tauDays)),
      fHz,
      errorHz,
    );
  const taus = tauRange
    ? tabulate(TAU_COUNT, (i) => tauRange[0] * (tauRange[1] / tauRange[0]) ** (i / (TAU_COUNT - 1)))
    : [];
  const tauDays = taus.at(argMax(taus.map((tau) => -(fitAt(tau)?.chi2 ?? Infinity))));
  const fit = fitAt(tauDays);
  if (!fit) return null;
  const [whole, slope, decay] = fit.coefficients;
  const at = (day: number): number =>
    row(day, tauDays).reduce((total, x, j) => total + x * fit.coefficients[j], 0);
  const sizeFrom = (
    errors: number[],
    recovery: GlitchSize['recovery'],
    lastingError: number,
  ): GlitchSize => ({
    deltaF: around(whole, errors[0]),
    deltaFp: around(whole - (decay ?? 0), lastingError),
    deltaFdotp: around(slope / DAY_SECONDS, errors[1] / DAY_SECONDS),
    recovery,
  });
  if (!tauDays) return { size: sizeFrom(fit.errors, null, fit.errors[0]), at };

  // The errors allow for τ to first order. With 1 added to the decay, the first term is Δf_p.
  const errorsWith = (shift: number): number[] | undefined => {
    const rows = days.map((day) => [
      1,
      day,
      Math.expm1(-day / tauDays) + shift,
      (day / tauDays) * Math.exp(-day / tauDays),
    ]);
    return fitLinear(rows, fHz, errorHz)?.errors;
  };
  const [errors, lasting] = [errorsWith(0), errorsWith(1)];
  if (!errors || !lasting) return null;
  const ratio = Math.exp((Z_90 * errors[3]) / Math.abs(decay));
  const recovery = {
    deltaF: around(decay, errors[2]),
    tauDays: {
      value: tauDays,
      low: Math.max(taus[0], tauDays / ratio),
      high: Math.min(taus[TAU_COUNT - 1], tauDays * ratio),
    },
  };
  return { size: sizeFrom(errors, recovery, lasting[0]), at };
}

interface TrackOptions {
  rangeMjd: readonly number[];
  threshold: number;
  windowDays?: number;
}

/** The sessions round a glitch, short of its neighbours. */
function sessionsRound(
  fit: Fit,
  gap: number,
  epochDays: number,
  { rangeMjd, windowDays }: TrackOptions,
): Observation[] {
  const edges = edgesOf(fit.solution);
  const n = edges.indexOf(gap);
  const sessions = mergedSessions(fit, edges[n - 1], edges[n + 1]).filter(
    ({ outlier, observation: { mjd } }) =>
      !outlier && mjd > rangeMjd[0] - 0.5 && mjd < rangeMjd[1] + 0.5,
  );
  const days = sessions.map(({ observation }) => toDays(observation.time));
  const next = lastAtOrBelow(days, epochDays) + 1;
  const last = windowDays
    ? lastAtOrBelow(days, epochDays + windowDays) + LEAST_SIDE_TOAS
    : next + MOST_SIDE_TOAS;
  return scaledObservations(sessions.slice(Math.max(0, next - MOST_SIDE_TOAS), last + 1))
    .observations;
}

/** The paper's fit: the HMM is run again about the spin before the glitch, and f* is fitted after it. */
export async function trackFit(
  fit: Fit,
  glitchGap: number,
  epochDays: number,
  options: TrackOptions,
): Promise<TrackFit | null> {
  const { solution } = fit;
  const { windowDays = Infinity } = options;
  const own = fit.design.resets[fit.resetIn(glitchGap)].step;
  const recovery = own.recoveries.length > 0;
  const all = sessionsRound(fit, glitchGap, epochDays, options);
  const before = all.filter(({ time }) => toDays(time) < epochDays);
  const observations = all.slice(Math.max(0, before.length - TRACKED_BEFORE));
  const gap = Math.min(before.length, TRACKED_BEFORE) - 1;
  if (Math.min(gap + 1, observations.length - gap - 1) < LEAST_SIDE_TOAS) return null;
  // An earlier glitch's recovery stays in the secular model, or the track would not be flat.
  const earlier = stepsOf(solution).filter((step) => gapOf(solution, step) < glitchGap);
  const glitches = recoveriesAmong(all, earlier);
  const { turns, errorTurns } = seriesOf({ spin: solution.parSpin, glitches }, before);
  const { spin } = fitSpin(
    solution.parSpin,
    before.map(({ time }, i) => ({ time, residualTurns: -turns[i], errorTurns: errorTurns[i] })),
    before.length >= F2_TOAS ? 3 : 2,
  );
  const { model } = await chooseModel({
    spin,
    glitches,
    observations,
    isFitted: true,
    expected: [{ glitchMjd: epochDays, deltaFHz: wholeStepHz(own), deltaFdot: own.steps[2] }],
    setUp: { threshold: options.threshold, noise: 'fdot' },
  });
  const engine = await createEngine(model);
  const { lnK } = await engine.scan([gap]);
  const jumps = lnK[gap + 1] > DEFAULT_THRESHOLD ? [gap, gap + 1] : [gap];
  const marginals = await engine.marginals(jumps);
  const { fMode } = trackOf(model.grid, marginals);

  const { fCount, fStep } = model.grid;
  const errorHz = fMode.map(
    (_, n) => fStep * peakWidth(marginals.lnF.subarray(n * fCount, (n + 1) * fCount)),
  );
  const sinceDays = observations.slice(1).map(({ time }) => toDays(time) - epochDays);
  const isFitted = (n: number): boolean => n > gap && sinceDays[n] <= windowDays;
  const used = (values: number[]): number[] => values.filter((_, n) => isFitted(n));
  const points = { days: used(sinceDays), fHz: used(fMode), errorHz: used(errorHz) };
  if (points.days.length < (recovery ? 5 : 3)) return null;
  const fitted = fitSteps(points, recovery ? recoveryRoom(solution, glitchGap).tauDays : null);
  if (!fitted) return null;
  const modelHz = sinceDays.map((day, n) => (isFitted(n) ? fitted.at(day) : null));
  return {
    ...fitted.size,
    track: { mjds: observations.slice(1).map(({ mjd }) => mjd), fHz: fMode, errorHz, modelHz },
  };
}
