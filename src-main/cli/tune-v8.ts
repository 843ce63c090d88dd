import { setFlagsFromString } from 'node:v8';

/** Suits V8 to runs that are over in a fraction of a second. Results do not depend on it. */
export function tuneV8ForShortRuns(): void {
  // Otherwise many searches end before V8 gets round to optimising the kernel.
  setFlagsFromString('--no-liftoff');
  setFlagsFromString('--no-wasm-lazy-compilation');
  // Optimising the code that reads a thousand ToAs takes longer than reading them. Later versions
  // of V8 have no such flag.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=1000000');
}
