// Proposes pulse numbers for each day's anchor: from the beam, or from the tim file's -pn flags.
import type { OnFraction } from '../hmm/engine';
import {
  gapSeconds,
  seriesOf,
  turnedBy,
  turnsAhead,
  type Observation,
  type Secular,
} from '../solution/observation';
import type { Day } from '../solution/sessions';
import { addSeconds, secondsBetween, toDays } from '../time/mjd';
import { glitchTurns } from '../timing/glitch';
import type { Pulsar } from '../timing/pulsar';
import type { Outcome } from './hypotheses';
import { boldCounts, likeliestCounts } from './passes';

/** What is proposed for one day. */
export interface Numbered {
  /** Its anchor, with the pulse number. */
  observation: Observation;
  /** f, above the par file's spin. */
  offsetHz: number;
  outcome: Outcome;
  /** The step in f since the day before, where the outcome is a glitch. */
  stepHz: number;
}

/** The beam's numbering, about the par file's spin and any glitches that are taken as known. */
export function numberedByBeam(
  secular: Secular,
  days: readonly Day[],
  { isBold, onFraction }: { isBold?: boolean; onFraction?: OnFraction } = {},
): Numbered[] {
  const { glitches = [] } = secular;
  const anchors = days.map(({ anchor }) =>
    turnedBy(anchor, -Math.round(turnsAhead(secular, anchor))),
  );
  const series = seriesOf(secular, anchors);
  const counts = isBold
    ? boldCounts(series)
    : likeliestCounts(series, toDays(secular.spin.epoch), onFraction);
  const predictedHz = (i: number): number =>
    counts[i - 1].fHz + counts[i - 1].fdot * gapSeconds(series, i - 1);
  return anchors.map((anchor, i) => {
    const { outcome, count, fHz } = counts[i];
    const knownHz =
      glitchTurns(glitches, addSeconds(anchor.time, 1)) - glitchTurns(glitches, anchor.time);
    return {
      observation: turnedBy(anchor, count),
      offsetHz: fHz + knownHz,
      outcome,
      stepHz: outcome === 'glitch' ? fHz - predictedHz(i) : 0,
    };
  });
}

/** Each ToA's -pn flag with any -pnadd flags up to it, or NaN. */
function flaggedNumbers({ toas }: Pulsar): number[] {
  let added = 0;
  return toas.map(({ flags }) => {
    const valueOf = (name: string): number =>
      Number(flags.find((flag) => flag[0].toLowerCase() === name)?.[1] || NaN);
    added += valueOf('pnadd') || 0;
    const number = valueOf('pn') + added;
    return Number.isSafeInteger(number) ? number : NaN;
  });
}

/** The tim file's own numbering. Null if it has none. */
export function numberedByFlags(pulsar: Pulsar, days: readonly Day[]): Numbered[] | null {
  if (!pulsar.tim.flags.some(([name]) => name.toLowerCase() === 'pn')) return null;
  const secular = { spin: pulsar.model.spin };
  const flagged = flaggedNumbers(pulsar);
  const first = days.find(({ anchor }) => !Number.isNaN(flagged[anchor.toa]))?.anchor;
  if (!first) return null;
  const numbered = (toa: Observation): Observation => ({
    ...toa,
    pulseNumber: first.pulseNumber + flagged[toa.toa] - flagged[first.toa],
  });
  const slopeHz = (a?: Observation, b?: Observation): number =>
    a && b
      ? (turnsAhead(secular, numbered(b)) - turnsAhead(secular, numbered(a))) /
        secondsBetween(a.time, b.time)
      : NaN;
  return days.map(({ anchor, batches }, i): Numbered => {
    // A glitch may lie on either side. The day's own ToAs say which slope is the right one.
    const ownHz = slopeHz(batches[0].members[0], batches.at(-1)?.members.at(-1)) || 0;
    const [offsetHz = ownHz] = [
      slopeHz(days[i - 1]?.anchor, anchor),
      slopeHz(anchor, days[i + 1]?.anchor),
    ]
      .filter(Number.isFinite)
      .sort((a, b) => Math.abs(a - ownHz) - Math.abs(b - ownHz));
    const isKnown = !Number.isNaN(flagged[anchor.toa]);
    return {
      observation: isKnown ? numbered(anchor) : anchor,
      offsetHz,
      outcome: isKnown ? 'tracked' : 'outlier',
      stepHz: 0,
    };
  });
}
