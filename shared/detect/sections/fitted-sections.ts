import { CONNECTION } from '../../solution/priors';
import type { Spin } from '../../timing/spin';
import { within, type SetUp } from '../set-up';
import { cutsOf } from './cut';
import type { Merged, Run } from './runs';
import { fittedSection, usableSessions, type SectionPlan } from './section-plan';

/** A range of dates that holds just these sessions, in as few digits as will do. */
function rangeOf(all: Merged[], first: number, end: number): Pick<SetUp, 'fromMjd' | 'toMjd'> {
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
    fromMjd: beside(all[first].observation.mjd, all[first - 1]?.observation.mjd, Math.floor),
    toMjd: beside(all[end - 1].observation.mjd, all[end]?.observation.mjd, Math.ceil),
  };
}

/** The sections that a set-up makes of one phase-connected run. */
export function fittedSections(
  parSpin: Spin,
  run: Run,
  setUp: SetUp,
  skipDays?: number,
): SectionPlan[] {
  const sessions = run.sessions.filter(({ observation }) => within(setUp)(observation));
  const enough = (some: Merged[]): boolean =>
    usableSessions(some, setUp).length >= CONNECTION.leastSessions;
  if (!enough(sessions)) return [];
  if (setUp.uncut || setUp.grid) return [fittedSection(parSpin, run, sessions, setUp)];
  return cutsOf(parSpin, { ...run, sessions }, skipDays).flatMap(
    ({ first, end, reason, ...choices }) => {
      const some = sessions.slice(first, end);
      if (!enough(some)) return [];
      const own: SetUp = {
        ...setUp,
        ...choices,
        ...rangeOf(sessions, first, end),
        uncut: true,
        spin: 'fitted',
      };
      const section = fittedSection(parSpin, run, some, own);
      return { ...section, reasons: [...(reason ? [reason] : []), ...section.reasons] };
    },
  );
}
