import { TWO_PI } from '../base/numbers';
import { filled } from './arrays';

/** |Σ w e^(2πi ν t)|² at evenly spaced ν. Each term is turned on from one ν to the next, so it needs no sines. */
export function periodogram(
  seconds: ArrayLike<number>,
  weightAt: (point: number) => number,
  { firstHz, stepHz, count }: { firstHz: number; stepHz: number; count: number },
): Float64Array {
  const { length } = seconds;
  const [xs, ys] = [Math.cos, Math.sin].map((wave) =>
    filled(length, (i) => weightAt(i) * wave(TWO_PI * firstHz * seconds[i])),
  );
  const [cos, sin] = [Math.cos, Math.sin].map((wave) =>
    filled(length, (i) => wave(TWO_PI * stepHz * seconds[i])),
  );
  const powers = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    let real = 0;
    let imaginary = 0;
    for (let i = 0; i < length; i++) {
      const x = xs[i];
      const y = ys[i];
      real += x;
      imaginary += y;
      xs[i] = x * cos[i] - y * sin[i];
      ys[i] = x * sin[i] + y * cos[i];
    }
    powers[k] = real * real + imaginary * imaginary;
  }
  return powers;
}
