import { contours } from 'd3-contour';
import { clamp, mean } from '../base/numbers';
import type { Point } from './plot-parts';

const CELLS = 48;
const REACH_SIGMAS = 4.5;

interface CredibleRegions {
  /** For each share, the closed outlines that hold it. */
  outlines: Point[][][];
  /** The samples outside them all. */
  strays: Point[];
}

/**
 * The densest regions that hold these shares of the samples. The density is smoothed along the
 * samples' own axes, so that a thin, tilted cloud stays thin.
 */
export function credibleRegions(xs: number[], ys: number[], shares: number[]): CredibleRegions {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const sigmaX = Math.sqrt(mean(xs.map((x) => (x - meanX) ** 2)));
  const us = xs.map((x) => (x - meanX) / sigmaX);
  const tilt = mean(us.map((u, i) => u * (ys[i] - meanY)));
  const rests = ys.map((y, i) => y - meanY - tilt * us[i]);
  const sigmaRest = Math.sqrt(mean(rests.map((rest) => rest ** 2)));
  const samples = xs.map((x, i): Point => [x, ys[i]]);
  if (!(sigmaX > 0 && sigmaRest > 0)) return { outlines: shares.map(() => []), strays: samples };

  const perSigma = CELLS / (2 * REACH_SIGMAS);
  const places = us.map((u, i) => [u, rests[i] / sigmaRest].map((z) => CELLS / 2 + z * perSigma));
  // Scott's rule for the width of the kernel.
  const width = perSigma * xs.length ** (-1 / 6);
  const cellAt = (place: number): number => clamp(Math.floor(place), 0, CELLS - 1);
  const density = new Array<number>(CELLS * CELLS).fill(0);
  for (const [a, b] of places) {
    for (let row = cellAt(b - 3 * width); row <= cellAt(b + 3 * width); row++) {
      for (let column = cellAt(a - 3 * width); column <= cellAt(a + 3 * width); column++) {
        const distance2 = (column + 0.5 - a) ** 2 + (row + 0.5 - b) ** 2;
        density[row * CELLS + column] += Math.exp(-distance2 / (2 * width ** 2));
      }
    }
  }
  const heights = places.map(([a, b]) => density[cellAt(b) * CELLS + cellAt(a)]);
  const falling = heights.toSorted((a, b) => b - a);
  const levels = shares.map((share) => falling[Math.floor(share * (falling.length - 1))]);
  const toData = (place: number[]): Point => {
    const [u, v] = place.map((cell) => (cell - CELLS / 2) / perSigma);
    return [meanX + u * sigmaX, meanY + tilt * u + v * sigmaRest];
  };
  const tracer = contours().size([CELLS, CELLS]);
  return {
    outlines: levels.map((level) =>
      tracer.contour(density, level).coordinates.map(([outer]) => outer.map(toData)),
    ),
    strays: samples.filter((_, i) => heights[i] < Math.min(...levels)),
  };
}
