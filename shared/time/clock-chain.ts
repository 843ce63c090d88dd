import { InputError } from '../base/input-error';

/** What a clock file's header says: adding its offsets to `from` gives `to`. */
export interface ClockLink {
  file: string;
  from: string;
  to: string;
  /** tempo2's "badness": of two chains, the one with the smaller total is preferred. */
  cost: number;
}

export interface ChainStep {
  link: ClockLink;
  /** −1 where the file is used backwards. */
  sign: 1 | -1;
}

/** A way from a site's clock to UTC, or to a clock within a microsecond of it. */
export interface ClockChain {
  steps: ChainStep[];
  reachesUtc: boolean;
}

const NEARLY_UTC = ['UTC(GPS)', 'UTC(NIST)'];
/** Stopping short of UTC is worse than two more files, and better than a longer detour. */
const SHORTFALL_COST = 2.5;
const MAX_STEPS = 6;
/** Chains multiply where many files join the same clocks. */
const MAX_TRIES = 100_000;

/** Every chain from a clock towards UTC, the best first. Clock names are in upper case. */
export function chainsToUtc(clock: string, links: readonly ClockLink[]): ClockChain[] {
  const found: (ClockChain & { cost: number })[] = [];
  let tries = 0;
  const walk = (visited: string[], steps: ChainStep[], cost: number): void => {
    if (++tries > MAX_TRIES) {
      throw new InputError(`the clock files give too many ways from ${clock} to UTC; keep fewer`);
    }
    const here = visited[visited.length - 1];
    if (here === 'UTC') {
      found.push({ steps, reachesUtc: true, cost });
      return;
    }
    if (NEARLY_UTC.includes(here)) {
      found.push({ steps, reachesUtc: false, cost: cost + SHORTFALL_COST });
    }
    if (steps.length === MAX_STEPS) return;
    for (const link of links) {
      if (link.from !== here && link.to !== here) continue;
      const sign = link.from === here ? 1 : -1;
      const next = sign === 1 ? link.to : link.from;
      if (!next.startsWith('UTC') || visited.includes(next)) continue;
      walk([...visited, next], [...steps, { link, sign }], cost + link.cost);
    }
  };
  walk([clock], [], 0);
  return found.sort((a, b) => a.cost - b.cost);
}
