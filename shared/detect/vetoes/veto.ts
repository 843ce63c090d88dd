/** ln K at the end of each gap. */
export interface Curve {
  mjds: number[];
  lnK: (number | null)[];
}

export const VETO_NAMES = ['bracketing-toas', 'dispersion', 'timing-noise'] as const;
export type VetoName = (typeof VETO_NAMES)[number];

export type Status = 'passed' | 'vetoed' | 'untested';

/** One test of one candidate. */
export interface Veto {
  name: VetoName;
  result: Status;
  lnKBefore: number;
  /** With the test's change made; for timing noise, the coherent scan's. Null if untested. */
  lnK: number | null;
  /** What that had to pass. */
  threshold: number;
  /** Only where ln K fell short, and the candidate passed on the coherent scan's ln B. */
  coherentLnB?: number;
  /** What was done and what came of it, in a sentence or two. */
  detail: string;
  /** ln K about the candidate with the change made, to lay over the search's own. */
  curve: Curve | null;
  /** The one ToA that is to blame, if any. `toa` is its place in the pulsar's list. */
  displacedToa: { toa: number; mjd: number; offsetSeconds: number } | null;
}

/** From the vetoes that are turned on. One band alone does not hold a candidate back. */
export function statusOf(vetoes: readonly Veto[]): Status {
  if (vetoes.some(({ result }) => result === 'vetoed')) return 'vetoed';
  const telling = vetoes.filter(({ name, result }) => name !== 'dispersion' || result === 'passed');
  const passed = telling.length > 0 && telling.every(({ result }) => result === 'passed');
  return passed ? 'passed' : 'untested';
}

/** A veto's ln K is worked out, and drawn, for this many gaps on each side of the candidate. */
export const CURVE_GAPS = 25;
