// The solution's noise in tempo2's terms, as lines of a par file.
import { intervalOf } from '../base/interval';
import { fitLinear } from '../base/least-squares';
import { mean, median } from '../base/numbers';
import { parLine } from '../formats/par-writer';
import type { Pulsar } from '../timing/pulsar';
import type { NumberedBatch } from './phases';
import { redNoiseOf } from './red-noise';
import type { Written } from './written';

/** More would make tempo2 slow, and it is the usual choice. */
const MOST_HARMONICS = 100;

/** The EFAC and EQUAD, on the tim file's own errors, that give each observation the solution's variance. */
export function whiteNoiseLines(
  { toas }: Pulsar,
  { fit }: Written,
  batches: readonly NumberedBatch[],
  flag: string,
): string[] {
  const { groups, noise, observations, parSpin } = fit.solution;
  return groups.flatMap((name, group) => {
    const own = batches.filter(
      (batch) => batch.group === group && !observations[batch.index].outlier,
    );
    if (own.length === 0) return [];
    const { efac, equadTurns } = noise.white[group];
    const anchors = own.map(({ anchor }) => toas[anchor.toa]);
    // The par file's old scaling is linear in the variance, and averaging has swollen some errors by their scatter.
    const old = fitLinear(
      anchors.map(({ timErrorUs }) => [timErrorUs ** 2, 1]),
      anchors.map(({ errorUs }) => errorUs ** 2),
      anchors.map(({ errorUs }) => errorUs ** 2),
    );
    const ratio = mean(anchors.map(({ errorUs, timErrorUs }) => (errorUs / timErrorUs) ** 2));
    const [slope, floorUs2] = old && old.coefficients[0] > 0 ? old.coefficients : [ratio, 0];
    const swelling = mean(
      own.map(({ members, weights, index }) =>
        members.reduce(
          (total, member, j) =>
            total +
            (weights[j] > 0 ? (observations[index].errorSeconds / member.errorSeconds) ** 2 : 0),
          0,
        ),
      ),
    );
    const scale = efac ** 2 * swelling;
    const equadUs2 =
      median(own.map(({ members }) => members.length)) *
      ((1e6 * equadTurns) / parSpin.series[0][0]) ** 2;
    const equadUs = Math.sqrt(Math.max(0, scale * floorUs2 + equadUs2) / (scale * slope));
    return [
      parLine('T2EFAC', `-${flag}`, name, Math.sqrt(scale * slope).toPrecision(4)),
      parLine('T2EQUAD', `-${flag}`, name, Number(equadUs.toPrecision(4))),
    ];
  });
}

export function redNoiseLines({ fit }: Written): string[] {
  const { draws, harmonics } = redNoiseOf(fit);
  // A and β are tightly correlated, so their two medians need not go together.
  const beta = intervalOf(draws.map((draw) => draw.beta)).value;
  const near = draws
    .toSorted((a, b) => Math.abs(a.beta - beta) - Math.abs(b.beta - beta))
    .slice(0, draws.length / 10);
  return [
    parLine('TNRedAmp', median(near.map(({ log10A }) => log10A)).toFixed(3)),
    parLine('TNRedGam', beta.toFixed(2)),
    parLine('TNRedC', Math.min(MOST_HARMONICS, harmonics)),
  ];
}
