import type { Engine, Marginals, Scan } from './engine';

/** An engine that answers a repeated scan, or a repeat of its last marginals, without any work. */
export function remembering(engine: Engine): Engine {
  const scans = new Map<string, Scan>();
  let last: { key: string; marginals: Marginals } | undefined;
  return {
    model: engine.model,
    async scan(jumps, onFraction) {
      const scan = scans.get(jumps.join()) ?? (await engine.scan(jumps, onFraction));
      scans.set(jumps.join(), scan);
      return scan;
    },
    async marginals(jumps, onFraction) {
      const key = jumps.join();
      if (last?.key !== key) last = { key, marginals: await engine.marginals(jumps, onFraction) };
      return last.marginals;
    },
    joint: (jumps, gap) => engine.joint(jumps, gap),
    viterbi: (jumps, onFraction) => engine.viterbi(jumps, onFraction),
  };
}
