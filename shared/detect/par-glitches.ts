// The glitches of the par file and of a catalogue, which are proposals like any other, and break a tie among aliases.
import { argMax, sum } from '../base/numbers';
import { weighedAliases } from '../connect/aliases';
import type { ListedGlitch } from '../formats/catalogue';
import { glitchIn } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { gapOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { Measurement } from '../solution/measurement';
import { RIVAL_NATS, SAME_GLITCH } from '../solution/priors';
import type { Sessions } from '../solution/sessions';
import { mjdFromDays, toDays } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import type { Pulsar } from '../timing/pulsar';

/** Catalogues list some glitches twice, from two papers. */
export const isSecondEntry = (glitch: ListedGlitch, other: ListedGlitch): boolean =>
  glitch.reference !== other.reference &&
  Math.abs(glitch.mjd - other.mjd) <= SAME_GLITCH.days + glitch.mjdError + other.mjdError &&
  Math.abs(Math.log((glitch.fractional ?? 1) / (other.fractional ?? 1))) < Math.LN2;

const isWithin = ({ days }: Sessions, mjd: number): boolean =>
  mjd >= days[0].anchor.mjd && mjd <= days[days.length - 1].anchor.mjd;

/** The catalogue's within the data, but for those that the par file has. */
export function listedGlitchesOf({ model, listed }: Pulsar, sessions: Sessions): Glitch[] {
  return (listed ?? [])
    .filter(
      (glitch, i, all) =>
        isWithin(sessions, glitch.mjd) &&
        !all.slice(0, i).some((other) => isSecondEntry(glitch, other)) &&
        !parGlitchBetween(
          model.glitches,
          glitch.mjd - glitch.mjdError,
          glitch.mjd + glitch.mjdError,
        ),
    )
    .map(({ mjd, fractional }) => ({
      epoch: mjdFromDays(mjd),
      steps: [0, (fractional ?? 0) * model.spin.series[0][0], 0, 0],
      recoveries: [],
    }));
}

/** Those within the data. A second recovery is often written as a glitch at the same epoch. */
export function parGlitchesOf({ model }: Pulsar, sessions: Sessions): Glitch[] {
  const merged = new Map<number, Glitch>();
  for (const glitch of model.glitches) {
    const mjd = toDays(glitch.epoch);
    if (!isWithin(sessions, mjd)) continue;
    const { steps = [0, 0, 0, 0], recoveries = [] } = merged.get(mjd) ?? {};
    merged.set(mjd, {
      epoch: glitch.epoch,
      steps: steps.map((step, order) => step + glitch.steps[order]),
      recoveries: [...recoveries, ...glitch.recoveries],
    });
  }
  return [...merged.values()];
}

/** All that the par file has in or near the gap between two dates, as one glitch. */
export function parGlitchBetween(
  parGlitches: readonly Glitch[],
  before: number,
  after: number,
): Measurement['parFile'] {
  const same = parGlitches.filter(
    ({ epoch }) =>
      toDays(epoch) > before - SAME_GLITCH.days && toDays(epoch) < after + SAME_GLITCH.days,
  );
  if (same.length === 0) return null;
  return {
    mjd: toDays(same[0].epoch),
    deltaF: sum(same.map(wholeStepHz)),
    deltaFdotp: sum(same.map(({ steps }) => steps[2])),
  };
}

export const isSameSize = (oneHz: number, otherHz: number): boolean =>
  Math.abs(oneHz / otherHz - 1) < SAME_GLITCH.sizeShare;

/** With each glitch at the known alias, wherever the ToAs fit that as well. */
export function withParAliases(
  start: Fit,
  parGlitches: readonly Glitch[],
  whose: string,
): { fit: Fit; reasons: string[] } {
  let fit = start;
  const reasons: string[] = [];
  for (const gap of start.solution.glitches.map((glitch) => gapOf(start.solution, glitch))) {
    const [before, after] = layoutOf(fit.solution).mjds.slice(gap - 1, gap + 1);
    const parHz = parGlitchBetween(parGlitches, before, after)?.deltaF;
    const ownHz = wholeStepHz(glitchIn(fit.solution, gap) as Glitch);
    if (!parHz || isSameSize(ownHz, parHz)) continue;
    const ties = weighedAliases(fit, gap).filter(
      ({ deltaF, lnLikelihoodRatio }) =>
        isSameSize(deltaF, parHz) && lnLikelihoodRatio > -RIVAL_NATS,
    );
    if (ties.length === 0) continue;
    fit = ties[argMax(ties.map(({ deltaF }) => -Math.abs(deltaF - parHz)))].fit;
    reasons.push(
      `The ToAs cannot choose among the aliases of the glitch after MJD ${before.toFixed(1)}, so ${whose} is taken.`,
    );
  }
  return { fit, reasons };
}
