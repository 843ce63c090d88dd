import { expect, test } from 'vitest';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { spinHistoryOf } from '#shared/solution/spin-history';
import { recovering, solved, whiteMember } from '../support/solved';

const SUBSTEPS = 50;

/** A walk in ḟ, summed in small steps so that f and ḟ are known as well as the phase. */
function walk(mjds, sigma, random) {
  const state = { turns: 0, f: 0, fdot: 0 };
  return mjds.map((mjd, i) => {
    const z = ((mjd - (mjds[i - 1] ?? mjd)) * 86400) / SUBSTEPS;
    for (let k = 0; k < SUBSTEPS; k++) {
      state.turns += z * state.f + (z * z * state.fdot) / 2;
      state.f += z * state.fdot;
      state.fdot += sigma * Math.sqrt(z) * random.normal();
    }
    return { ...state };
  });
}

/** The errors of f and of ḟ at each ToA, in their own standard deviations. */
async function pulls(seed) {
  const [epoch, lastingHz, decayHz, tauDays] = [55040.5, 1e-6, 3e-7, 10];
  const member = whiteMember(seed, 100);
  const red = walk(member.mjds, 3e-18, seededRandom(100 + seed));
  const noiseTurns = member.noiseTurns.map((turns, i) => turns + red[i].turns);
  const { fit } = await solved(
    { ...member, noiseTurns },
    recovering(epoch, lastingHz, [[decayHz, tauDays]]),
  );
  const { mjd, f, fSd, fdot, fdotSd } = spinHistoryOf(fit);
  return mjd.map((day, i) => {
    const left = day > epoch ? decayHz * Math.exp((epoch - day) / tauDays) : 0;
    const trueF =
      member.f0 +
      member.f1 * (day - 55000) * 86400 +
      red[i].f +
      (day > epoch ? lastingHz : 0) +
      left;
    const trueFdot = member.f1 + red[i].fdot - left / (tauDays * 86400);
    return { f: (f[i] - trueF) / fSd[i], fdot: (fdot[i] - trueFdot) / fdotSd[i] };
  });
}

test('f(t) and ḟ(t) miss the truth by what their errors say, through a glitch and its recovery', async () => {
  const all = (await Promise.all(tabulate(8, pulls))).flat();
  for (const key of ['f', 'fdot']) {
    // Neighbours are correlated, so there are about 150 independent values, and the noise is itself fitted.
    const rms = Math.sqrt(mean(all.map((pull) => pull[key] ** 2)));
    expect(rms, key).toBeGreaterThan(0.7);
    expect(rms, key).toBeLessThan(1.3);
    expect(mean(all.map((pull) => Number(Math.abs(pull[key]) < 2))), key).toBeGreaterThan(0.9);
  }
});
