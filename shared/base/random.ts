import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { TWO_PI } from './numbers';

export interface Random {
  uniform(low: number, high: number): number;
  /** Mean 0, standard deviation 1. */
  normal(): number;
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
