// A DM model in the terms that tempo2 and PINT both read.
import { extent } from '../base/numbers';
import { parLine } from '../formats/par-writer';
import { toDays } from '../time/mjd';
import type { Toa } from '../timing/toa';
import { dmAt, type DmModel } from './model';

/** Begins each comment that gives a knot of a piecewise model. */
export const KNOT_NOTE = '# DM knot:';

export interface DmTerms {
  lines: string[];
  /** What the lines leave out of a ToA's DM, for its -dmo flag. Only where that matters. */
  remainders: Map<Toa, number>;
}

/** tempo2's limits: DM to DM8, and DMX_0001 to DMX_0512. */
const MAX_TERMS = 9;
const MAX_RANGES = 512;
/** The share of a ToA's error by which its delay may be out. */
const TOLERANCE = 0.02;
/** Ranges meet only in a gap this long, so that rounding cannot put a ToA in the wrong one. */
const MIN_GAP_DAYS = 1e-3;

interface Dated {
  toa: Toa;
  mjd: number;
  dm: number;
}

const allowedDm = ({ errorUs, secondsPerDm }: Toa): number =>
  (TOLERANCE * errorUs * 1e-6) / secondsPerDm;

/** Runs of ToAs over which DM stays within `tolerance` of the first. */
function runsOf(dated: readonly Dated[], tolerance: number): Dated[][] {
  const runs: Dated[][] = [[dated[0]]];
  for (let i = 1; i < dated.length; i++) {
    const run = runs[runs.length - 1];
    const hasMoved = Math.abs(dated[i].dm - run[0].dm) > tolerance;
    if (hasMoved && dated[i].mjd - dated[i - 1].mjd > MIN_GAP_DAYS) runs.push([dated[i]]);
    else run.push(dated[i]);
  }
  return runs;
}

/** Neither program has a broken line that the other reads, so it is written as DMX steps. */
function dmxTerms(model: DmModel, toas: readonly Toa[]): DmTerms {
  const dated = toas
    .map((toa) => ({ toa, mjd: toDays(toa.mjd), dm: dmAt(model, toDays(toa.bat)) }))
    .sort((a, b) => a.mjd - b.mjd);
  let tolerance = 2 * extent(toas.map(allowedDm))[0];
  let runs = runsOf(dated, tolerance);
  while (runs.length > MAX_RANGES) runs = runsOf(dated, (tolerance *= 1.5));

  const baseDm = Number(dated[0].dm.toFixed(9));
  const remainders = new Map<Toa, number>();
  const ranges = runs.flatMap((run, n) => {
    const [low, high] = extent(run.map(({ dm }) => dm));
    const level = (low + high) / 2;
    for (const { toa, dm } of run) {
      if (Math.abs(dm - level) > allowedDm(toa)) remainders.set(toa, dm - level);
    }
    const index = String(n + 1).padStart(4, '0');
    return [
      parLine(`DMX_${index}`, (level - baseDm).toFixed(9)),
      parLine(`DMXR1_${index}`, (run[0].mjd - MIN_GAP_DAYS / 3).toFixed(5)),
      parLine(`DMXR2_${index}`, (run[run.length - 1].mjd + MIN_GAP_DAYS / 3).toFixed(5)),
    ];
  });
  const knots = model.form === 'piecewise' ? model.knots : [];
  const notes = knots.map(
    ({ mjd, dm }) => `${KNOT_NOTE} ${dm.toFixed(6)} at MJD ${mjd.toFixed(3)}`,
  );
  return { lines: [parLine('DM', baseDm), ...notes, ...ranges], remainders };
}

export function dmTerms(model: DmModel, toas: readonly Toa[]): DmTerms {
  if (model.form === 'piecewise' || model.series.length > MAX_TERMS) return dmxTerms(model, toas);
  const terms = model.series.map((value, k) => parLine(`DM${k || ''}`, value));
  return { lines: [...terms, parLine('DMEPOCH', model.epochMjd)], remainders: new Map() };
}
