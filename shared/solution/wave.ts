// The solution's one periodic term.
import { TWO_PI } from '../base/numbers';
import type { Column } from '../fit/problem';
import { layoutOf } from './layout';
import { DISPLACEMENT_E_FOLDS, LN_ODDS } from './priors';
import type { Solution, Wave } from './solution';

type Rhythm = Pick<Wave, 'epochMjd' | 'periodDays'>;

const angleAt = ({ epochMjd, periodDays }: Rhythm, mjd: number): number =>
  (TWO_PI * (mjd - epochMjd)) / periodDays;

export const waveTurns = (wave: Wave, mjd: number): number =>
  wave.sineTurns * Math.sin(angleAt(wave, mjd)) + wave.cosineTurns * Math.cos(angleAt(wave, mjd));

export const amplitudeTurns = ({ sineTurns, cosineTurns }: Wave): number =>
  Math.hypot(sineTurns, cosineTurns);

export function waveColumns(solution: Solution, rhythm: Rhythm): Column[] {
  const { mjds } = layoutOf(solution);
  const sines = new Float64Array(mjds.length);
  const cosines = new Float64Array(mjds.length);
  for (let i = 0; i < mjds.length; i++) {
    const angle = angleAt(rhythm, mjds[i]);
    sines[i] = Math.sin(angle);
    cosines[i] = Math.cos(angle);
  }
  return [sines, cosines].map((values) => ({ first: 0, values }));
}

/** The amplitude and the period are log-uniform, and a strong wave has its period the better known. */
export function lnOddsOfWave(solution: Solution, wave: Wave, sdTurns: number): number {
  const { mjds } = layoutOf(solution);
  const turns = amplitudeTurns(wave) + sdTurns;
  const cycles = (mjds[mjds.length - 1] - mjds[0]) / wave.periodDays;
  const lnAmplitude = -Math.log(Math.PI * DISPLACEMENT_E_FOLDS * turns ** 2);
  const lnPeriod = Math.log(sdTurns / turns / cycles / Math.log(mjds.length));
  return LN_ODDS.wave + lnAmplitude + lnPeriod;
}
