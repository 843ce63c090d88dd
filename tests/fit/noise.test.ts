import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '#shared/base/random';
import { Gls } from '#shared/fit/gls';
import { improvedNoise, lnNoisePrior, varianceOf, type Noise } from '#shared/fit/noise';
import { harmonicVariance, sinusoids } from '#shared/fit/power-law';
import { whiteFit } from '#shared/fit/white';
import { Dense, expectSame, lnDeterminant, matrixOf, range } from './dense';

describe('the fitted noise', () => {
  const TRUTH: Noise = {
    walks: { f: 4, fdot: 0 },
    white: [
      { efac: 2, equadTurns: 0.1 },
      { efac: 1, equadTurns: 1 },
    ],
  };
  const prior = {
    powers: { f: 0.25, fdot: 0.25 },
    least: { f: 1e-6, fdot: 1e-6 },
    most: { f: 1e3, fdot: 1e3 },
    efacPoints: 2,
    leastEquadTurns: [1e-3, 1e-3],
  };

  /** The walk is summed in small kicks, and so owes nothing to the formulae for its covariance. */
  function simulated(count: number) {
    const { uniform, normal } = seededRandom(4);
    const groups = Int32Array.from(range(count), (i) => i % 2);
    const errorTurns = Float64Array.from(groups, () => 10 ** uniform(-1.5, 0.5));
    const seconds = errorTurns.map((_, i) => i / 10);
    let [turns, f] = [0, 0];
    const values = errorTurns.map((error, i) => {
      for (let kick = 0; kick < 20; kick++) {
        f += TRUTH.walks.f * Math.sqrt(0.005) * normal();
        turns += 0.005 * f;
      }
      const { efac, equadTurns } = TRUTH.white[groups[i]];
      return turns + efac * error * normal() + equadTurns * normal();
    });
    const problemFor = ({ walks, white }: Noise) => ({
      seconds,
      values,
      variances: errorTurns.map((error, i) => varianceOf(white[groups[i]], error)),
      walks,
      columns: [],
      resets: [0, count / 2],
      stateSd: [1e4, 1e4, 1e4],
    });
    const fitted = (walks: Noise['walks']) => {
      let noise = { walks, white: range(2).map(() => ({ efac: 1, equadTurns: 0.3 })) };
      for (let step = 0; step < 100; step++) {
        const gls = new Gls(problemFor(noise));
        ({ noise } = improvedNoise(gls, { errorTurns, groups }, noise, prior));
      }
      return noise;
    };
    return { problemFor, fitted };
  }

  test('is at the peak of the dense evidence times the prior', () => {
    const { problemFor, fitted } = simulated(80);
    const best = fitted({ f: 0.1, fdot: 0.1 });
    const lnPosterior = (noise: Noise) =>
      new Dense(problemFor(noise)).lnEvidence + lnNoisePrior(noise, prior);
    const peak = lnPosterior(best);
    const nudges = [
      ...['f', 'fdot'].map((walk) => (noise, by) => (noise.walks[walk] *= by)),
      ...range(2).flatMap((group) =>
        ['efac', 'equadTurns'].map((term) => (noise, by) => (noise.white[group][term] *= by)),
      ),
    ];
    for (const [n, nudge] of nudges.entries()) {
      for (const factor of [0.97, 1.03]) {
        const noise = structuredClone(best);
        nudge(noise, factor);
        expect(lnPosterior(noise), `term ${n} × ${factor}`).toBeLessThan(peak);
      }
    }
  });

  test('is near the truth, for each group, and leaves a walk of zero alone', () => {
    const { walks, white } = simulated(3000).fitted({ f: 0.1, fdot: 0 });
    expect(walks.fdot).toBe(0);
    // Each is known to 3–6%.
    const ratios = [walks.f / 4, white[0].efac / 2, white[1].efac, white[1].equadTurns];
    for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
  });
});

describe('power-law noise', () => {
  const YEAR = 365.25 * 86400;
  const law = { log10A: -11.5, beta: 3.7 };
  /** One-sided, in s²/Hz. */
  const spectrum = (hz: number) =>
    (10 ** (2 * law.log10A) / (12 * Math.PI ** 2)) * (hz * YEAR) ** -law.beta * YEAR ** 3;

  test('as sinusoids has the evidence of the covariance that its spectrum gives', () => {
    const { uniform, normal } = seededRandom(5);
    const [span, error, harmonics] = [4.3 * YEAR, 2e-5, range(12).map((k) => k + 1)];
    const seconds = Float64Array.from(range(50), () => uniform(0, span));
    const values = seconds.map((t) => 1e-4 * Math.sin((7 * t) / span) + error * normal());
    const columns = harmonics.flatMap((k) =>
      sinusoids(seconds, k / span, Math.sqrt(harmonicVariance(law, k, span))),
    );
    const gls = whiteFit(
      values,
      seconds.map(() => error),
      columns,
    );

    const red = (lag: number) =>
      harmonics.reduce(
        (total, k) =>
          total + (spectrum(k / span) / span) * Math.cos((2 * Math.PI * k * lag) / span),
        0,
      );
    expect(red(0)).toBeGreaterThan(10 * error ** 2);
    const covariance = matrixOf(
      50,
      50,
      (i, j) => red(seconds[i] - seconds[j]) + (i === j ? error ** 2 : 0),
    );
    const y = Matrix.columnVector([...values]);
    const chi2 = y.transpose().mmul(inverse(covariance)).mmul(y).get(0, 0);
    const lnEvidence = -(chi2 + lnDeterminant(covariance) + 50 * Math.log(2 * Math.PI)) / 2;
    expectSame([gls.chi2, gls.lnEvidence], [chi2, lnEvidence]);
  });
});
