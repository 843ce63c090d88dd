import { extent } from '../../base/numbers';
import { toDays } from '../../time/mjd';
import type { Pulsar } from '../../timing/pulsar';
import { isInside } from '../../analysis/coherent/events';
import { LEAST_TOAS } from '../../analysis/coherent/explain';
import type { Connected, Run } from '../../connect/connect';
import { within, type SetUp } from '../set-up';
import { cutsOf } from './cut';
import { fittedSection, usablePulses, type OwnPlan } from './section-plan';

/** A range of dates that holds just these observations, in as few digits as will do. */
function rangeOf(all: Connected[], first: number, end: number): Pick<SetUp, 'fromMjd' | 'toMjd'> {
  const beside = (
    inner: number,
    outer: number | undefined,
    round: (x: number) => number,
  ): number => {
    const scale = [10, 1e3, 1e5].find(
      (s) =>
        outer === undefined || Math.abs(round(inner * s) / s - inner) < Math.abs(outer - inner),
    );
    return scale ? round(inner * scale) / scale : inner;
  };
  return {
    fromMjd: beside(all[first].effective.mjd, all[first - 1]?.effective.mjd, Math.floor),
    toMjd: beside(all[end - 1].effective.mjd, all[end]?.effective.mjd, Math.ceil),
  };
}

/** The sections that a set-up makes of one phase-connected run. */
export function fittedSections(
  pulsar: Pulsar,
  run: Run,
  setUp: SetUp,
  skipDays?: number,
): OwnPlan[] {
  const observations = run.observations.filter(({ effective }) => within(setUp)(effective));
  const enough = (some: Connected[]): boolean => usablePulses(some, setUp).length >= LEAST_TOAS;
  if (!enough(observations)) return [];
  if (setUp.uncut || setUp.grid) {
    return [fittedSection(pulsar.spin, observations, run.events, setUp)];
  }
  const days = extent(observations.map(({ effective }) => toDays(effective.time)));
  const events = run.events.filter((event) => isInside(days, event));
  return cutsOf(pulsar.spin, { observations, events }, skipDays).flatMap(
    ({ first, end, reason }) => {
      const some = observations.slice(first, end);
      if (!enough(some)) return [];
      const own: SetUp = {
        ...setUp,
        ...rangeOf(observations, first, end),
        uncut: true,
        spin: 'fitted',
      };
      const section = fittedSection(pulsar.spin, some, run.events, own);
      return { ...section, reasons: [...(reason ? [reason] : []), ...section.reasons] };
    },
  );
}
