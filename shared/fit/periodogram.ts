import { TWO_PI } from '../base/numbers';
import { wholeStrides, workspace } from './workspace';

/** |Σ w e^(2πi ν t)|² at evenly spaced ν. Each term is turned on from one ν to the next, so it needs no sines. */
export function periodogram(
  seconds: ArrayLike<number>,
  weightAt: (point: number) => number,
  { firstHz, stepHz, count }: { firstHz: number; stepHz: number; count: number },
): Float64Array {
  const length = wholeStrides(seconds.length);
  const terms = new Float64Array(4 * length);
  for (let i = 0; i < seconds.length; i++) {
    const angle = TWO_PI * seconds[i];
    terms[i] = weightAt(i) * Math.cos(angle * firstHz);
    terms[length + i] = weightAt(i) * Math.sin(angle * firstHz);
    terms[2 * length + i] = Math.cos(angle * stepHz);
    terms[3 * length + i] = Math.sin(angle * stepHz);
  }
  const space = workspace();
  return space.briefly(() => {
    const [at, powers] = [space.take(terms.length), space.take(count)];
    space.doubles.set(terms, at / 8);
    space.kernel.turnedPowers(at, length, powers, count);
    return space.copyOut(powers, count);
  });
}
