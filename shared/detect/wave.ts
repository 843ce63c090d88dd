// Proposes a periodic term, from the periodogram of what the solution leaves.
import { argMax } from '../base/numbers';
import { periodogram } from '../fit/periodogram';
import { lnNormal } from '../solution/densities';
import { Fit } from '../solution/fit';
import { layoutOf } from '../solution/layout';
import { spanSeconds } from '../solution/observation';
import { LEAST_WAVE_CYCLES } from '../solution/priors';
import { spectrumOf } from '../solution/red-noise';
import type { Wave } from '../solution/solution';
import { lnOddsOfWave, waveColumns } from '../solution/wave';
import { DAY_SECONDS } from '../time/mjd';
import type { Judge } from './judge';

const OVERSAMPLING = 4;
const MOST_CYCLES = 400;
/** A wave swells the noise, so that it seems far less likely than it is. */
const HOPEFUL_NATS = -12;
const HALVINGS = 8;

/** The number of cycles in the span at which the whitened residuals have the most power. */
function strongestCycles(fit: Fit, most: number): number {
  const layout = layoutOf(fit.solution);
  const count = Math.floor((most - LEAST_WAVE_CYCLES) * OVERSAMPLING);
  const cycleHz = 1 / spanSeconds(layout);
  const powers = periodogram(layout.seconds, (i) => fit.smoother.u(i), {
    firstHz: LEAST_WAVE_CYCLES * cycleHz,
    stepHz: cycleHz / OVERSAMPLING,
    count,
  });
  const { red, white } = spectrumOf(fit);
  const cyclesAt = (k: number): number => LEAST_WAVE_CYCLES + k / OVERSAMPLING;
  return cyclesAt(argMax(powers.map((power, k) => power * (red(cyclesAt(k)) + white))));
}

/** The best wave with so many cycles in the span, and its odds at the fit's own noise. */
function waveOf(
  { solution, gls }: Fit,
  cycles: number,
): { wave: Wave; chi2: number; lnOdds: number } {
  const layout = layoutOf(solution);
  const spanDays = spanSeconds(layout) / DAY_SECONDS;
  const rhythm = {
    epochMjd: Math.round(layout.mjds[0] + spanDays / 2),
    periodDays: spanDays / cycles,
  };
  const [sine, cosine] = gls.probes(waveColumns(solution, rhythm));
  const both = gls.between(sine, cosine);
  const determinant = sine.information * cosine.information - both ** 2;
  const sineTurns = (cosine.information * sine.score - both * cosine.score) / determinant;
  const cosineTurns = (sine.information * cosine.score - both * sine.score) / determinant;
  const wave = { ...rhythm, sineTurns, cosineTurns };
  const chi2 = sineTurns * sine.score + cosineTurns * cosine.score || 0;
  const variance = determinant ** -0.5;
  const lnPrior = lnOddsOfWave(solution, wave, Math.sqrt(variance));
  return { wave, chi2, lnOdds: lnPrior + chi2 / 2 - 2 * lnNormal(0, variance) };
}

/** A wave that the solution has is looked for again, as the noise that it leaves tells its period better. */
export function proposeWave(judge: Judge): void {
  const { best, solution } = judge;
  const layout = layoutOf(solution);
  const most = Math.min(MOST_CYCLES, spanSeconds(layout) / layout.typicalGapSeconds / 1.5);
  if (!(most > 2 * LEAST_WAVE_CYCLES)) return;
  const fit = solution.wave ? new Fit({ ...solution, wave: null }) : best;
  let cycles = strongestCycles(fit, most);
  let peak = waveOf(fit, cycles);
  if (!(peak.lnOdds > HOPEFUL_NATS - 2) || !judge.hears('wave', peak.lnOdds)) return;
  for (let n = 1; n <= HALVINGS; n++) {
    const tried = [-1, 1].map((sign) => cycles + sign / OVERSAMPLING / 2 ** n);
    for (const near of tried) {
      const other = waveOf(fit, near);
      if (other.chi2 > peak.chi2) [cycles, peak] = [near, other];
    }
  }
  judge.consider({ ...solution, wave: peak.wave });
}
