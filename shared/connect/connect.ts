import { extent } from '../base/numbers';
import { ignoreProgress, type OnProgress } from '../base/progress';
import { aliasesOf, likelierAlias } from '../analysis/coherent/aliases';
import { gapAt, isInside, type PhaseEvent } from '../analysis/coherent/events';
import { explain, LEAST_TOAS, type Explanation } from '../analysis/coherent/explain';
import { IGNORED_TURNS } from '../analysis/coherent/linear-fit';
import { seriesOf } from '../analysis/coherent/series';
import { smoothed } from '../analysis/coherent/smooth';
import type { Noise } from '../analysis/coherent/walk';
import { renumbered, type Pulse, type Secular } from '../analysis/pulses';
import { countTurns, type CountedObservation } from './count-turns';
import type { Observation } from './observations';
import { piecesOf, type Piece } from './pieces';
import { unsureGaps } from './unsure-gaps';

// The coarse pass's numbering, checked and explained by the coherent model.

export interface Connected extends Observation {
  /** On the effective ToA's error: it is first widened by `equadSeconds`, then multiplied. */
  efac: number;
  equadSeconds: number;
  noise: Noise;
  outlier: boolean;
  /** How far the effective ToA is ahead of the smooth phase. */
  misfitTurns: number;
}

/** Observations whose turns are counted from first to last. */
export interface Run {
  observations: Connected[];
  events: PhaseEvent[];
}

/** The parts of a list between the places at which `cuts` says so. */
function cutBefore<T>(items: readonly T[], cuts: (item: T, index: number) => boolean): T[][] {
  const parts: T[][] = [];
  items.forEach((item, i) =>
    i === 0 || cuts(item, i) ? parts.push([item]) : parts[parts.length - 1].push(item),
  );
  return parts;
}

/** The count of turns knows nothing of recoveries, and may have taken an alias that fits less well. */
function withLikeliestAliases(secular: Secular, start: Explanation, pinned: number[]): Explanation {
  let explanation = start;
  for (const { epochDays } of start.events.filter(({ kind }) => kind === 'glitch')) {
    const { fit, events, pulses, outliers } = explanation;
    const own = events.find((event) => event.epochDays === epochDays);
    const others = events.filter((event) => event !== own);
    const alias = own && likelierAlias(aliasesOf(fit.series, own, others), own.deltaFHz);
    if (!alias) continue;
    const changed = [...others, { ...own, deltaFHz: alias.deltaF }];
    const kept = changed.filter((event) => pinned.includes(event.epochDays));
    explanation = explain(secular, renumbered(pulses, alias.shifts), {
      events: changed,
      outliers: [...outliers],
      pinned: kept,
    });
  }
  return explanation;
}

/** The piece's observations, and those of them that follow a loss of connection. */
function explainPiece(
  secular: Secular,
  piece: Piece,
  carriedTurns: number,
): Run & { breaks: Connected[] } {
  const pulses = piece.observations.map(({ effective }) => ({
    ...effective,
    pulseNumber: effective.pulseNumber + carriedTurns,
  }));
  const first = explain(secular, pulses, { ...piece, pinned: piece.events });
  let explanation = withLikeliestAliases(
    secular,
    first,
    piece.events.map(({ epochDays }) => epochDays),
  );
  const { days } = explanation.fit.series;
  const lostGaps = unsureGaps(explanation);
  const isLost = ({ epochDays }: PhaseEvent): boolean => lostGaps.includes(gapAt(days, epochDays));
  if (piece.events.some((event) => isInside(days, event) && !isLost(event))) {
    const { events, outliers } = explanation;
    explanation = explain(secular, explanation.pulses, {
      events,
      outliers: [...outliers],
      pinned: events.filter(isLost),
    });
  }
  const { fit, events, outliers, equadSeconds } = explanation;
  const smooth = smoothed(fit.series, events, fit.noise);
  const efac = fit.efac();
  const observations = piece.observations.map(
    ({ members, turnsFromEffective, scatterTurns }, i) => ({
      effective: explanation.pulses[i],
      members,
      turnsFromEffective,
      scatterTurns,
      efac,
      equadSeconds,
      noise: { ...fit.noise, sigma: efac * fit.noise.sigma },
      outlier: outliers.has(i),
      misfitTurns: fit.series.turns[i] - smooth.turns[i],
    }),
  );
  const breaks = lostGaps.map((gap) => observations[gap + 1]);
  return { observations, events: events.filter((event) => !isLost(event)), breaks };
}

function runsOf(
  secular: Secular,
  counted: CountedObservation[],
  onPiece: (toas: number) => void,
): Run[] {
  // Turns that are put right in one piece move all those after it.
  let carried = 0;
  const pieces = piecesOf(secular, counted).map((piece) => {
    const explained = explainPiece(secular, piece, carried);
    const last = piece.observations.length - 1;
    carried =
      explained.observations[last].effective.pulseNumber -
      piece.observations[last].effective.pulseNumber;
    onPiece(piece.observations.length);
    return explained;
  });
  const breaks = new Set(pieces.flatMap((piece) => piece.breaks));
  const events = pieces.flatMap((piece) => piece.events);
  const all = pieces.flatMap((piece) => piece.observations);
  return cutBefore(all, (observation) => breaks.has(observation)).map((observations) => {
    const days = extent(
      seriesOf(
        secular,
        observations.map(({ effective }) => effective),
      ).days,
    );
    return { observations, events: events.filter((event) => isInside(days, event)) };
  });
}

/** Whether a ToA's error is small enough for it to say anything of the phase. */
export const tellsPhase = ({ spin }: Secular, { errorSeconds }: Pulse): boolean =>
  errorSeconds * spin.series[0][0] < IGNORED_TURNS;

/** The stretches of sorted pulses that are phase-connected. What lies between them is not. */
export function connect(
  secular: Secular,
  pulses: readonly Pulse[],
  averageHours: number,
  onProgress: OnProgress = ignoreProgress,
): Run[] {
  const telling = pulses.filter((pulse) => tellsPhase(secular, pulse));
  if (telling.length < LEAST_TOAS) return [];
  const counted = countTurns(secular, telling, averageHours, (fraction) =>
    onProgress({ stage: 'Counting turns', fraction }),
  );
  let done = 0;
  const onPiece = (toas: number): void =>
    onProgress({
      stage: 'Finding the noise and the outliers',
      fraction: (done += toas) / counted.length,
    });
  return cutBefore(counted, ({ reading }) => reading === 'start' || reading === 'lost')
    .filter((part) => part.length >= LEAST_TOAS)
    .flatMap((part) => runsOf(secular, part, onPiece))
    .filter(({ observations }) => observations.length >= LEAST_TOAS);
}
