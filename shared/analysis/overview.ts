import { splitWhole, subtract } from '../base/double-double';
import { clamp, lastAtOrBelow, tabulate } from '../base/numbers';
import { counted } from '../base/wording';
import { measureDm, type DmSample } from '../dm/measure';
import type { DmPoint } from '../dm/model';
import type { Fit } from '../solution/fit';
import { runEdgesOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { Observation } from '../solution/observation';
import { partOf } from '../solution/parts';
import { delayTurns, numberedBatches, spinThrough } from '../solution/phases';
import type { Sessions } from '../solution/sessions';
import type { Solution } from '../solution/solution';
import type { Pulsar } from '../timing/pulsar';
import { spinTurns } from '../timing/spin';

/** What the solution says of the ToAs as a whole. */
export interface Overview {
  /** For each of the pulsar's ToAs, about one spin for its run, with the glitches left in. Null if it is not connected. A masked one has it too. */
  residualSeconds: (number | null)[];
  /** For each ToA, how much of its delay the solution has put down to DM terms and band offsets of its own. */
  bandSeconds: number[];
  /** For each ToA, its session in the solution, or −1. */
  sessionOf: number[];
  /** Where phase connection is lost, between barycentric dates. */
  lostSpans: [fromMjd: number, toMjd: number][];
  /** Empty with one band. */
  dmPoints: DmPoint[];
}

/** Where there is no solution, the par file's residuals are all that there is. */
export function parOverview({ toas }: Pulsar): Overview {
  return {
    residualSeconds: toas.map((toa) => toa.residualSeconds),
    bandSeconds: toas.map(() => 0),
    sessionOf: toas.map(() => -1),
    lostSpans: [],
    dmPoints: [],
  };
}

/** Each observation's residual in turns. The masked ToAs among them get theirs on the way. */
function runResiduals(
  solution: Solution,
  [first, end]: number[],
  masked: readonly Observation[],
  into: Overview['residualSeconds'],
): number[] {
  const { turns, frequencyHz } = layoutOf(solution);
  const own = solution.observations.slice(first, end);
  if (own.length <= 4) return own.map(() => 0);
  const fit = spinThrough(
    solution.parSpin,
    own,
    own.map((one, k) => turns[first + k] - delayTurns(solution, one)),
  );
  // A masked ToA takes the turn that is nearest the line between its neighbours.
  const mjds = own.map(({ mjd }) => mjd);
  for (const { toa, mjd, time } of masked) {
    if (mjd < mjds[0] - 1 || mjd > mjds[mjds.length - 1] + 1) continue;
    const i = clamp(lastAtOrBelow(mjds, mjd), 0, mjds.length - 2);
    const [before, after] = [fit.residualTurns[i], fit.residualTurns[i + 1]];
    const line =
      before + (after - before) * (clamp((mjd - mjds[i]) / (mjds[i + 1] - mjds[i]), 0, 1) || 0);
    const residual =
      before +
      splitWhole(subtract(spinTurns(fit.spin, time), spinTurns(fit.spin, own[i].time))).fraction;
    into[toa] = (residual - Math.round(residual - line)) / frequencyHz;
  }
  return fit.residualTurns;
}

const bandTermsOf = ({ parameters, offsets }: Solution): Parameters<typeof delayTurns>[0] => ({
  parameters: parameters.filter(({ name }) => partOf(name) === 'dm'),
  offsets: offsets.filter((offset) => 'group' in offset),
  wave: null,
});

/** `toas` are those that were to be numbered, in time order. */
export function overviewOf(
  pulsar: Pulsar,
  toas: readonly Observation[],
  masked: readonly Observation[],
  sessions: Sessions,
  fit: Fit | null,
): Overview {
  const residualSeconds = new Array<number | null>(pulsar.toas.length).fill(null);
  const unsolved = parOverview(pulsar);
  const [firstMjd, lastMjd] = [toas[0].mjd, toas[toas.length - 1].mjd];
  if (!fit) return { ...unsolved, residualSeconds, lostSpans: [[firstMjd, lastMjd]] };

  const { bandSeconds, sessionOf } = unsolved;
  const { solution } = fit;
  const { frequencyHz } = layoutOf(solution);
  const runs = runEdgesOf(solution);
  const residualTurns = runs.flatMap((run) => runResiduals(solution, run, masked, residualSeconds));
  const spans = tabulate(runs.length, () => [Infinity, -Infinity]);
  const samples: DmSample[] = [];
  const bands = bandTermsOf(solution);
  for (const { members, scatterTurns, index, session } of numberedBatches(sessions, fit)) {
    const span = spans[runs.findIndex(([, end]) => index < end)];
    // DM is measured as the files have it, before any offset or change that the solution makes.
    const aheadTurns = fit.misfit(index) + delayTurns(solution, solution.observations[index]);
    const bandTurns = delayTurns(bands, solution.observations[index]);
    members.forEach(({ toa, mjd, errorSeconds, dm, secondsPerDm }, j) => {
      residualSeconds[toa] = (residualTurns[index] - scatterTurns[j]) / frequencyHz;
      bandSeconds[toa] = -bandTurns / frequencyHz;
      sessionOf[toa] = session;
      span[0] = Math.min(span[0], mjd);
      span[1] = Math.max(span[1], mjd);
      samples.push({
        mjd,
        residualSeconds: -(aheadTurns + scatterTurns[j]) / frequencyHz,
        errorSeconds,
        dm,
        secondsPerDm,
      });
    });
  }
  const edges = [firstMjd, ...spans.flat(), lastMjd];
  return {
    residualSeconds,
    bandSeconds,
    sessionOf,
    lostSpans: edges.flatMap((from, i): Overview['lostSpans'] =>
      i % 2 === 0 && edges[i + 1] > from ? [[from, edges[i + 1]]] : [],
    ),
    dmPoints: measureDm(samples.sort((a, b) => a.mjd - b.mjd)),
  };
}

export function lostWarnings(
  { lostSpans, sessionOf }: Overview,
  toas: readonly Observation[],
): string[] {
  return lostSpans.map(([from, to]) => {
    const lost = toas.filter(
      ({ mjd, toa }) => mjd >= from && mjd <= to && sessionOf[toa] < 0,
    ).length;
    const cause =
      lost === 0
        ? 'the gap is too long for this timing noise'
        : `its ${counted(lost, 'ToA')} cannot be numbered`;
    return `Phase connection is lost from MJD ${from.toFixed(1)} to ${to.toFixed(1)}: ${cause}. Only a large glitch there can be seen, as a step in f across it.`;
  });
}
