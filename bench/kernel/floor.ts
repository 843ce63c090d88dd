// The floor for any engine that works in logarithms: one exponential and one logarithm for each
// state, four at a time, with nothing else to do. In AssemblyScript, like the kernel.

import { exp2, logOf, mul, splat, sub } from '../../shared/hmm/kernel/wide';

export function run(count: i32, passes: i32): f32 {
  const bytes = <usize>(4 * count);
  const pages = <i32>(bytes >> 16) + 2;
  if (memory.size() < pages) memory.grow(pages - memory.size());
  for (let at: usize = 0; at < bytes; at += 4) store<f32>(at, -(<f32>(at % 997)) / 10);
  for (let pass = 0; pass < passes; pass++) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const log2 = mul(v128.load(at), splat(Mathf.LOG2E));
      const whole = f32x4.nearest(log2);
      v128.store(at, logOf(whole, exp2(sub(log2, whole))));
    }
  }
  return load<f32>(4);
}
