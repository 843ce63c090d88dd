// From ToAs to the timing solution. Each way of numbering the pulses is taken as far as it goes.
import { lastAtOrBelow } from '../base/numbers';
import { ignoreProgress, type OnProgress } from '../base/progress';
import { firstSolutionAfter } from '../connect/corrected';
import { firstSolution, withParGlitch, type Groundwork } from '../connect/first-solution';
import { numberedByBeam, numberedByFlags, type Numbered } from '../connect/numbering';
import { isSurelyNumbered } from '../connect/sureness';
import { parKey } from '../formats/par';
import { bestFit } from '../solution/best-fit';
import { Fit } from '../solution/fit';
import { edgesOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { spareNames } from '../solution/parts';
import { BEAM_LN_ODDS, CONNECTION } from '../solution/priors';
import type { Preparation, Sessions } from '../solution/sessions';
import type { Solution } from '../solution/solution';
import { flaggedParameters, heldWarning, withFlagsOver } from '../timing/fit-flags';
import type { Glitch } from '../timing/glitch';
import type { Pulsar } from '../timing/pulsar';
import { Retiming } from '../timing/retime';
import { Judge } from './judge';
import { listedGlitchesOf, parGlitchesOf, withParAliases } from './par-glitches';
import { selected, type Selection } from './select';

export type SolveOptions = Pick<Preparation, 'dm' | 'pins' | 'blind'> & { onProgress?: OnProgress };

export interface Solved extends Selection {
  /** Where its pulse numbers came from, and which parameters were held. */
  reasons: string[];
}

/** The solution has a spin and glitches of its own. */
const OWN_TERMS = /^(F[012]|GL.*)$/;
const DM_TERMS = /^(DM\d*|DMX_\d+)$/;
/** A parameter is held unless the data narrow its prior by this factor. */
const LEAST_NARROWING = 2;

/**
 * Holds the parameters that the data cannot tell from those before them, in `view`. A first count's glitches are no
 * reason to hold one: they may be standing in for it.
 */
function withLooseHeld(fit: Fit, view = fit): { fit: Fit; held: string[] } {
  const { solution } = fit;
  const { parameters } = solution;
  const isLoose = parameters.map(({ priorSd, isAsked }, j) => {
    const column = view.design.firstParameter + j;
    const precision = view.gls.factor.rows[column][column];
    return isAsked && (precision === Infinity || precision * priorSd < LEAST_NARROWING);
  });
  if (!isLoose.includes(true)) return { fit, held: [] };
  return {
    fit: bestFit({ ...solution, parameters: parameters.filter((_, j) => !isLoose[j]) }),
    held: parameters.filter((_, j) => isLoose[j]).map(({ name }) => name),
  };
}

/** The best solution that a first one leads to. Null if no phase connection is left. */
function solvedFrom(first: Solution): Solved | null {
  const fit = bestFit(first);
  const start = withLooseHeld(fit, new Fit({ ...fit.solution, glitches: [] }));
  const selection = selected(start.fit);
  if (!selection) return null;
  const end = withLooseHeld(selection.fit);
  const held = [...start.held, ...end.held];
  const reasons = held.length > 0 ? [heldWarning(held, ['the noise or the other parameters'])] : [];
  return { ...selection, fit: end.fit, reasons };
}

/** Whether two solutions connect the same ToAs, with the same turns in every gap that the first has whole. */
function isNumberedAlike(one: Solution, other: Solution): boolean {
  if (one.observations.length !== other.observations.length) return false;
  const [a, b] = [layoutOf(one).turns, layoutOf(other).turns];
  const edges = edgesOf(one);
  const used = [...a.keys()].filter(
    (i) => !one.observations[i].outlier && !other.observations[i].outlier,
  );
  return used.every((i, n) => {
    const last = used[n - 1] ?? i;
    const isCut = lastAtOrBelow(edges, last) !== lastAtOrBelow(edges, i);
    return isCut || Math.abs(a[i] - a[last] - b[i] + b[last]) < 0.5;
  });
}

function groundworkFor(
  pulsar: Pulsar,
  sessions: Sessions,
  { dm, pins = {} }: SolveOptions,
): Groundwork {
  const { free } = flaggedParameters(pulsar, pins);
  const spare = spareNames(pulsar).filter((name) => !pins.fix?.map(parKey).includes(name));
  const wanted = flaggedParameters(pulsar, withFlagsOver(pins, { free: spare }));
  const isFitted = (name: string): boolean =>
    wanted.free.includes(name) && !OWN_TERMS.test(name) && !(dm && DM_TERMS.test(name));
  const parameters = new Retiming(pulsar, wanted.par)
    .parameters()
    .filter(({ name }) => isFitted(name))
    .map((parameter) => ({ ...parameter, isAsked: free.includes(parameter.name) }));
  return { pulsar, sessions, parameters, dm: dm ?? null, pins };
}

/** Glitches that hide one another win only together, and those that do not belong then drop out. */
function withParGlitches(start: Solved, known: readonly Glitch[], whose: string): Solved {
  const all = known.reduce(withParGlitch, start.fit.solution);
  const together = all === start.fit.solution ? null : selected(bestFit(all));
  const best = together && new Judge(start.fit).weigh(together.fit) ? together : start;
  const { fit, reasons } = withParAliases(best.fit, known, whose);
  return { ...best, fit, reasons: [...start.reasons, ...reasons] };
}

const lostSessions = ({ unnumbered }: Solution): number =>
  new Set(unnumbered.map(({ session }) => session)).size;

/** The best of many numberings fits even random phases a little, so one that leaves them alone is owed that. */
const lnMerit = ({ lnEvidence, solution }: Fit): number =>
  lnEvidence + BEAM_LN_ODDS.stayingLost * lostSessions(solution);

/** Null if no ToAs can be phase-connected. */
export function solve(
  pulsar: Pulsar,
  sessions: Sessions,
  options: SolveOptions = {},
): Solved | null {
  const { blind, onProgress = ignoreProgress } = options;
  const { days } = sessions;
  if (days.length < CONNECTION.leastSessions) return null;
  const { spin, glitches } = pulsar.model;
  const ground = groundworkFor(pulsar, sessions, options);
  const [own, listed] = blind
    ? [[], []]
    : [parGlitchesOf(pulsar, sessions), listedGlitchesOf(pulsar, sessions)];
  const known = [...own, ...listed];
  const whose = [own.length > 0 && "the par file's", listed.length > 0 && "the catalogue's"]
    .filter(Boolean)
    .join(' or ');
  const secular = { spin, glitches: [...glitches, ...listed] };
  let best: Solved | null = null;
  const from = (numbering: Numbered[] | null, given = known): Solution | null =>
    numbering && firstSolution(ground, numbering, given);
  const report = (fraction: number): void => onProgress({ stage: 'Numbering pulses', fraction });
  const isInDoubt = (): boolean => !best || !isSurelyNumbered(best.fit);
  // Where the work ran out on one blind count, it would on another.
  const isFinished = (): boolean => best?.isComplete === true;
  // A bold count finds connection even in random phases, so it needs a sober one to be weighed against.
  const isPartlyLost = (): boolean =>
    best !== null && isFinished() && lostSessions(best.fit.solution) > 0;
  const proposers: [source: string | null, () => Solution | null][] = [
    [null, () => from(numberedByBeam({ spin }, days, { onFraction: report }), [])],
    ["the tim file's -pn flags", () => from(blind ? null : numberedByFlags(pulsar, days))],
    [
      `${whose} glitches`,
      () => from(known.length > 0 && isInDoubt() ? numberedByBeam(secular, days) : null),
    ],
    [
      'the ToAs with the faults of the par file taken out',
      () =>
        best && isFinished() && isInDoubt() ? firstSolutionAfter(ground, best.fit.solution) : null,
    ],
    [
      'a count that holds on through frequent glitches',
      () => from(isPartlyLost() ? numberedByBeam({ spin }, days, { isBold: true }) : null, []),
    ],
  ];

  const tried: Solution[] = [];
  for (const [n, [source, propose]] of proposers.entries()) {
    const first = propose();
    if (!first || tried.some((other) => isNumberedAlike(other, first))) continue;
    onProgress({ stage: 'Fitting the timing solution', fraction: n / proposers.length });
    const solved = solvedFrom(first);
    if (!solved) continue;
    tried.push(solved.fit.solution);
    if (best && lnMerit(solved.fit) < lnMerit(best.fit) + 1) continue;
    const origin = source
      ? [`The pulse numbers start from ${source}, which fit better than the first count.`]
      : [];
    best = { ...solved, reasons: [...origin, ...solved.reasons] };
  }
  return best && withParGlitches(best, known, whose);
}
