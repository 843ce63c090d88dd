import type { Interval } from '../base/interval';
import { fitLinear } from '../base/least-squares';
import { argMax, tabulate } from '../base/numbers';
import { createEngine } from '../hmm/create-engine';
import type { LogValues } from '../hmm/engine';
import { greedySearch } from '../hmm/greedy';
import { trackOf } from '../hmm/track';
import { DAY_SECONDS, toDays } from '../time/mjd';
import { fitSpin } from '../timing/spin-fit';
import { gapAt, isInside, type PhaseEvent } from '../analysis/coherent/events';
import { seriesOf } from '../analysis/coherent/series';
import { measurableTauDays } from '../analysis/coherent/smooth';
import type { NumberedPulse } from '../analysis/pulses';
import { chooseModel } from '../detect/sections/choose-model';
import type { SectionPlan } from '../detect/sections/section-plan';
import type { GlitchSize, TrackFit } from './measurement';

const LEAST_SIDE_TOAS = 6;
/** With fewer ToAs before the glitch, a fitted F2 would run wild after it. */
const F2_TOAS = 20;
/** Further from the glitch the track has wandered, and would only coarsen the grid. */
const MOST_SIDE_TOAS = 100;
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

/** The paper's fit: the HMM is run again about the spin before the glitch, and f* is fitted after it. */
export async function trackFit(
  section: SectionPlan,
  numbered: NumberedPulse[],
  own: PhaseEvent,
  others: PhaseEvent[],
  { recovery, windowDays = Infinity }: { recovery: boolean; windowDays?: number },
): Promise<TrackFit | null> {
  const { epochDays } = own;
  const allDays = seriesOf({ spin: section.spin }, numbered).days;
  const epochs = others.filter((event) => isInside(allDays, event)).map((event) => event.epochDays);
  const from = Math.max(...epochs.filter((day) => day < epochDays));
  const to = Math.min(...epochs.filter((day) => day > epochDays));
  const next = gapAt(allDays, epochDays) + 1;
  const end = Number.isFinite(windowDays)
    ? gapAt(allDays, epochDays + windowDays) + LEAST_SIDE_TOAS
    : next + MOST_SIDE_TOAS;
  const pulses = numbered.filter(
    (_, i) => allDays[i] > from && allDays[i] < to && i >= next - MOST_SIDE_TOAS && i <= end,
  );
  // An earlier glitch's recovery stays in the secular model, or the track would not be flat.
  const glitches = (section.glitches ?? []).filter(({ epoch }) => toDays(epoch) < epochDays - 1e-3);
  const { days, turns, errorTurns } = seriesOf({ spin: section.spin, glitches }, pulses);
  const gap = gapAt(days, epochDays);
  if (Math.min(gap + 1, days.length - gap - 1) < LEAST_SIDE_TOAS) return null;

  const before = pulses
    .slice(0, gap + 1)
    .map(({ time }, i) => ({ time, residualTurns: -turns[i], errorTurns: errorTurns[i] }));
  const { spin } = fitSpin(section.spin, before, before.length >= F2_TOAS ? 3 : 2);
  const setUp = { threshold: section.setUp.threshold, noise: 'fdot' as const };
  const { model } = await chooseModel({ ...section, spin, glitches, pulses, events: [own], setUp });
  const engine = await createEngine(model);
  const forbidden = [...model.gaps.keys()].filter((other) => other !== gap + 1);
  const jumps = (await greedySearch(engine, { forced: [gap], forbidden })).jumps.map(
    (jump) => jump.gap,
  );
  const marginals = await engine.marginals(jumps);
  const { fMode } = trackOf(model.grid, marginals);

  const { fCount, fStep } = model.grid;
  const errorHz = fMode.map(
    (_, n) => fStep * peakWidth(marginals.lnF.subarray(n * fCount, (n + 1) * fCount)),
  );
  const sinceDays = days.slice(1).map((day) => day - epochDays);
  const isFitted = (n: number): boolean => n > gap && sinceDays[n] <= windowDays;
  const used = (values: number[]): number[] => values.filter((_, n) => isFitted(n));
  const points = { days: used(sinceDays), fHz: used(fMode), errorHz: used(errorHz) };
  if (points.days.length < (recovery ? 5 : 3)) return null;
  const fit = fitSteps(points, recovery ? measurableTauDays(days, epochDays) : null);
  if (!fit) return null;
  const modelHz = sinceDays.map((day, n) => (isFitted(n) ? fit.at(day) : null));
  return {
    ...fit.size,
    track: { mjds: pulses.slice(1).map(({ mjd }) => mjd), fHz: fMode, errorHz, modelHz },
  };
}
