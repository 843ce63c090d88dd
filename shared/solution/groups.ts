// ToAs fall into groups by backend and band. Each has its own EFAC and EQUAD, and may have an offset.
import { lastAtOrBelow } from '../base/numbers';
import type { Pulsar } from '../timing/pulsar';
import type { Toa } from '../timing/toa';

/** The flags by which observatories name a backend, the most particular first. */
const BACKEND_FLAGS = ['sys', 'f', 'be', 'group', 'i'];
/** A flag with more values than this is something else. */
const MOST_BACKENDS = 40;
/** Frequencies with no gap of this ratio between them are one band. */
const BAND_RATIO = 1.1;
/** tempo2 cuts a flag's value short at 31 characters. */
const NAME_LENGTH = 18;

const flagOf = ({ flags }: Toa, name: string): string | undefined =>
  flags.find((flag) => flag[0] === name)?.[1];

/** The lowest frequency of each band. */
export function bandEdges(toas: readonly Toa[]): number[] {
  const sorted = [...new Set(toas.map(({ freqMhz }) => Math.floor(freqMhz)))].sort((a, b) => a - b);
  return sorted.filter((mhz, i) => i === 0 || mhz > BAND_RATIO * sorted[i - 1]);
}

/** Names each ToA's group, by whichever of its site, backend and band differ among the ToAs. */
export function groupNamer({ toas, sites, tim }: Pulsar): (toa: Toa) => string {
  const valuesOf = (name: string): number => tim.flags.filter((flag) => flag[0] === name).length;
  const flag = BACKEND_FLAGS.find((name) => valuesOf(name) > 0 && valuesOf(name) <= MOST_BACKENDS);
  const codes = new Map(
    [...new Set(toas.map(({ site }) => site))].map((site) => [site, sites.require(site).code]),
  );
  const hasSites = new Set(codes.values()).size > 1;
  const edges = bandEdges(toas);
  return (toa) => {
    const backend = [hasSites && codes.get(toa.site), flag && flagOf(toa, flag)]
      .filter(Boolean)
      .join('_');
    const band = edges.length > 1 && `${edges[lastAtOrBelow(edges, toa.freqMhz)]}MHz`;
    const word = backend.replace(/[^\w.]/g, '_').slice(-NAME_LENGTH);
    return [word, band].filter(Boolean).join('_') || 'all';
  };
}
