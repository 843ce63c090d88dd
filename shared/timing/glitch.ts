import { taylor } from '../base/numbers';
import { mjdOn, type ParFile } from '../formats/par';
import { DAY_SECONDS, secondsBetween, type Mjd } from '../time/mjd';

export interface Glitch {
  epoch: Mjd;
  /** The lasting steps: Δφ, Δf_p, Δḟ_p and Δf̈_p, in turns and seconds. */
  steps: number[];
  /** The steps Δf_d that decay, each with its time τ. */
  recoveries: { deltaFHz: number; tauDays: number }[];
}

export function readGlitches(par: ParFile): Glitch[] {
  return par.indices('GLEP_').map((n) => {
    const value = (key: string): number => par.number(`${key}_${n}`) ?? 0;
    const recoveries = ['', '2', '3']
      .map((suffix) => ({ deltaFHz: value(`GLF0D${suffix}`), tauDays: value(`GLTD${suffix}`) }))
      .filter(({ deltaFHz, tauDays }) => deltaFHz !== 0 && tauDays !== 0);
    return {
      epoch: mjdOn(par.required(`GLEP_${n}`, 'a glitch needs its epoch')),
      steps: ['GLPH', 'GLF0', 'GLF1', 'GLF2'].map(value),
      recoveries,
    };
  });
}

/** Δφ(t) = Δφ + Δf_p t + Δḟ_p t²/2 + Δf̈_p t³/6 + τ Δf_d (1 − e^(−t/τ)), summed over glitches. */
export function glitchTurns(glitches: readonly Glitch[], time: Mjd): number {
  let turns = 0;
  for (const { epoch, steps, recoveries } of glitches) {
    const seconds = secondsBetween(epoch, time);
    if (seconds < 0) continue;
    turns += taylor(steps, seconds);
    for (const { deltaFHz, tauDays } of recoveries) {
      const tauSeconds = tauDays * DAY_SECONDS;
      turns -= deltaFHz * tauSeconds * Math.expm1(-seconds / tauSeconds);
    }
  }
  return turns;
}
