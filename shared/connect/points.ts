// A solution's sessions, numbered or not, as points for a count of their turns.
import { taylorTerm } from '../base/numbers';
import { remembered } from '../base/remembered';
import { varianceOf } from '../fit/noise';
import { f2OriginSeconds } from '../solution/design';
import type { Fit } from '../solution/fit';
import { stepsOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { turnsAhead } from '../solution/observation';
import { delayTurns } from '../solution/phases';
import type { FittedObservation, Solution } from '../solution/solution';
import { secondsBetween, toDays } from '../time/mjd';
import { glitchTurns, type Glitch } from '../timing/glitch';
import type { Point } from './inwards';

export interface Session {
  members: FittedObservation[];
  days: number;
  isNumbered: boolean;
  isOutlier: boolean;
}

/** The numbered sessions and the others, in time order. */
export const sessionsOf = remembered(({ observations, unnumbered }: Solution): Session[] => {
  const sessions = new Map<number, Session>();
  for (const [some, isNumbered] of [
    [observations, true],
    [unnumbered, false],
  ] as const) {
    for (const one of some) {
      const days = toDays(one.time);
      const session = sessions.get(one.session) ?? {
        members: [],
        days,
        isNumbered,
        isOutlier: true,
      };
      session.members.push(one);
      session.isOutlier &&= one.outlier;
      sessions.set(one.session, session);
    }
  }
  return [...sessions.values()].sort((a, b) => a.days - b.days);
});

export const isSound = ({ isNumbered, isOutlier }: Session): boolean => isNumbered && !isOutlier;

export function pointMaker(
  { solution, design, gls }: Fit,
  without: Glitch[],
): (session: Session) => Point {
  const { parSpin, noise, observations } = solution;
  const { frequencyHz } = layoutOf(solution);
  const known = stepsOf(solution).filter((step) => !without.includes(step));
  const f2 = design.f2 === null ? 0 : gls.coefficients[design.f2];
  return ({ members }) => {
    const one = members.find(({ outlier }) => !outlier) ?? members[0];
    const seconds = secondsBetween(observations[0].time, one.time) - f2OriginSeconds(solution);
    const modelled =
      delayTurns(solution, one) + glitchTurns(known, one.time) + f2 * taylorTerm(seconds, 3);
    return {
      days: toDays(one.time),
      turns: turnsAhead({ spin: parSpin }, one) - modelled,
      variance: varianceOf(noise.white[one.group], one.errorSeconds * frequencyHz),
    };
  };
}
