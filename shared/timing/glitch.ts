import { sum, tabulate, taylor, taylorTerm } from '../base/numbers';
import { mjdOn, type ParFile } from '../formats/par';
import { DAY_SECONDS, secondsBetween, type Mjd } from '../time/mjd';
import type { Parameter } from './parameter';
import { spinUnit } from './spin';

/** A step Δf_d that decays in a time τ. */
export interface Recovery {
  deltaFHz: number;
  tauDays: number;
}

export interface Glitch {
  /** In pulsar time. */
  epoch: Mjd;
  /** The lasting steps: Δφ, Δf_p, Δḟ_p and perhaps Δf̈_p, in turns and seconds. */
  steps: number[];
  recoveries: Recovery[];
}

export const STEP_KEYS = ['GLPH', 'GLF0', 'GLF1', 'GLF2'];
const RECOVERY_SUFFIXES = ['', '2', '3'];

function readRecovery(par: ParFile, index: number, suffix: string): Recovery {
  const [deltaFHz, tauDays] = ['GLF0D', 'GLTD'].map(
    (key) => par.number(`${key}${suffix}_${index}`) ?? 0,
  );
  return { deltaFHz, tauDays };
}

function readGlitch(par: ParFile, index: number): Glitch {
  return {
    epoch: mjdOn(par.required(`GLEP_${index}`, 'a glitch needs its epoch')),
    steps: STEP_KEYS.map((key) => par.number(`${key}_${index}`) ?? 0),
    recoveries: RECOVERY_SUFFIXES.map((suffix) => readRecovery(par, index, suffix)).filter(
      ({ deltaFHz, tauDays }) => deltaFHz !== 0 && tauDays !== 0,
    ),
  };
}

export const readGlitches = (par: ParFile): Glitch[] =>
  par.indices('GLEP_').map((index) => readGlitch(par, index));

/** τ (1 − e^(−t/τ)): the turns that a decaying step of 1 Hz has added after a time. */
export function recoveryTurns(tauDays: number, seconds: number): number {
  const tauSeconds = tauDays * DAY_SECONDS;
  return -tauSeconds * Math.expm1(-seconds / tauSeconds);
}

/** Δφ(t) = Δφ + Δf_p t + Δḟ_p t²/2 + Δf̈_p t³/6 + Σ τ Δf_d (1 − e^(−t/τ)), summed over glitches. */
export function glitchTurns(glitches: readonly Glitch[], time: Mjd): number {
  let turns = 0;
  for (const { epoch, steps, recoveries } of glitches) {
    const seconds = secondsBetween(epoch, time);
    if (seconds < 0) continue;
    turns += taylor(steps, seconds);
    for (const { deltaFHz, tauDays } of recoveries) {
      turns += deltaFHz * recoveryTurns(tauDays, seconds);
    }
  }
  return turns;
}

/** The whole step at the epoch, Δf_p + Σ Δf_d. */
export const wholeStepHz = ({ steps, recoveries }: Glitch): number =>
  steps[1] + sum(recoveries.map(({ deltaFHz }) => deltaFHz));

/** The same phase after the glitch, counted from another epoch. */
export function glitchFrom(epoch: Mjd, glitch: Glitch): Glitch {
  const seconds = secondsBetween(glitch.epoch, epoch);
  const steps = glitch.steps.map((_, order) => taylor(glitch.steps.slice(order), seconds));
  const recoveries = glitch.recoveries.map(({ deltaFHz, tauDays }) => {
    steps[0] += deltaFHz * recoveryTurns(tauDays, seconds);
    return { deltaFHz: deltaFHz * Math.exp(-seconds / DAY_SECONDS / tauDays), tauDays };
  });
  return { epoch, steps, recoveries };
}

export function glitchParameters(par: ParFile, f0Hz: number): Parameter[] {
  return par.indices('GLEP_').flatMap((index) => {
    const glitch = readGlitch(par, index);
    const term = (
      key: string,
      unit: string,
      turnsAfter: (seconds: number) => number,
    ): Parameter => ({
      name: `${key}_${index}`,
      unit,
      derivative({ pulsarTime }) {
        const seconds = secondsBetween(glitch.epoch, pulsarTime);
        return seconds < 0 ? 0 : turnsAfter(seconds) / f0Hz;
      },
    });
    const decayed = (tauDays: number, t: number): number => Math.exp(-t / DAY_SECONDS / tauDays);
    const offsetHz = (t: number): number =>
      taylor(glitch.steps.slice(1), t) +
      sum(glitch.recoveries.map(({ deltaFHz, tauDays }) => deltaFHz * decayed(tauDays, t)));
    const steps = tabulate(STEP_KEYS.length, (order) =>
      term(STEP_KEYS[order], order > 0 ? spinUnit(order - 1) : 'turns', (t) =>
        taylorTerm(t, order),
      ),
    );
    const recoveries = RECOVERY_SUFFIXES.flatMap((suffix) => {
      const { deltaFHz, tauDays } = readRecovery(par, index, suffix);
      if (tauDays === 0) return [];
      const perDay = (t: number): number =>
        (deltaFHz * (recoveryTurns(tauDays, t) - t * decayed(tauDays, t))) / tauDays;
      return [
        term(`GLF0D${suffix}`, 'Hz', (t) => recoveryTurns(tauDays, t)),
        { ...term(`GLTD${suffix}`, 'd', perDay), linearRange: Math.abs(tauDays) / 2 },
      ];
    });
    // The epoch comes last, so that it is the one held where GLPH does the same.
    return [...steps, ...recoveries, term('GLEP', 'd', (t) => -offsetHz(t) * DAY_SECONDS)];
  });
}
