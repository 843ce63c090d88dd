import type { PhaseEvent } from '../analysis/coherent/events';
import { gapSeconds, medianGapSeconds, seriesOf } from '../analysis/coherent/series';
import { epochIn, type Secular } from '../analysis/pulses';
import type { CountedObservation } from './count-turns';

// What the coarse pass hands to the coherent model: pieces between large glitches, with hints.

/** A jump that adds this many turns to a typical gap is sure enough to start from. */
const SURE_TURNS = 0.1;
/** Jumps with fewer ToAs than this between them cannot be told apart. */
export const DISTINCT_TOAS = 3;
/** The data on either side of a sure jump are explained apart, if each has this many ToAs. */
const PIECE_TOAS = 25;
const LONG_GAPS = 20;

export interface Piece {
  observations: CountedObservation[];
  /** The first may lie before the piece. */
  events: PhaseEvent[];
  outliers: number[];
}

export function piecesOf(secular: Secular, observations: CountedObservation[]): Piece[] {
  const pulses = observations.map(({ effective }) => effective);
  const series = seriesOf(secular, pulses);
  const typicalSeconds = medianGapSeconds(series);
  const pieces: Piece[] = [{ observations: [], events: [], outliers: [] }];
  let lastJump = -Infinity;
  observations.forEach((observation, i) => {
    const { reading, stepHz } = observation;
    let piece = pieces[pieces.length - 1];
    const sure = reading === 'jump' && Math.abs(stepHz) * typicalSeconds > SURE_TURNS;
    if (sure && i - lastJump <= DISTINCT_TOAS) {
      for (let back = i - lastJump; back > 0; back--) {
        piece.outliers.push(piece.observations.length - back);
      }
      piece.events[piece.events.length - 1].deltaFHz += stepHz;
    } else if (sure || reading === 'uncounted') {
      const room = Math.min(piece.observations.length, observations.length - i);
      if (sure && room >= PIECE_TOAS && gapSeconds(series, i - 1) < LONG_GAPS * typicalSeconds) {
        pieces.push((piece = { observations: [], events: [], outliers: [] }));
      }
      piece.events.push({
        epochDays: epochIn(pulses, i - 1),
        kind: 'glitch',
        deltaFHz: stepHz,
        tausDays: [],
      });
      lastJump = i;
    }
    if (reading === 'outlier') piece.outliers.push(piece.observations.length);
    piece.observations.push(observation);
  });
  return pieces;
}
