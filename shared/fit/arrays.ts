/** Four sums at once, since with one each addition must wait for the last. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const { length } = a;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) first += a[i] * b[i];
  return first + second + third + fourth;
}

/** a ← a + weight · b. */
export function accumulate(a: Float64Array | number[], b: ArrayLike<number>, weight: number): void {
  for (let i = 0; i < b.length; i++) a[i] += weight * b[i];
}

/** A typed array takes longer to make than a small system takes to solve. */
export const zeros = (count: number): number[] => new Array<number>(count).fill(0);

export function copyOf(values: ArrayLike<number>, count: number): number[] {
  const copy = zeros(count);
  for (let i = 0; i < count; i++) copy[i] = values[i];
  return copy;
}

/** Float64Array.from is far slower. */
export function filled(count: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = valueAt(i);
  return values;
}
