import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { TWO_PI } from './numbers';

export interface Random {
  uniform(low: number, high: number): number;
  /** Mean 0, standard deviation 1. */
  normal(): number;
}

/** A seed of its own for each part of a job, so that the parts can run anywhere, in any order. */
export function seedFor(...parts: number[]): number {
  return parts.reduce((hash, part) => {
    const mixed = Math.imul(hash ^ (hash >>> 15) ^ part, 0x2c1b3c6d);
    return (Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) + 0x9e3779b9) | 0;
  }, 0);
}

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Neighbouring seeds begin with nearly the same draws; a jump parts them.
  generator.jump();
  const next = (): number => uniformFloat64(generator);
  return {
    uniform: (low, high) => low + (high - low) * next(),
    normal: () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(TWO_PI * next()),
  };
}
