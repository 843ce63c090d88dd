import { counted } from '../../base/wording';
import { toDays } from '../../time/mjd';
import { spinFrequencyHz } from '../../timing/spin';
import { gapAt } from '../../analysis/coherent/events';
import type { SectionPlan } from './section-plan';

const MOST_NAMED = 4;

/** The size of each step in the phase alone that a section takes out, by the ToA before it. */
function lateSecondsIn({ spin, glitches = [], pulses }: SectionPlan): [mjd: number, number][] {
  const days = pulses.map(({ time }) => toDays(time));
  return glitches
    .filter(({ steps }) => steps.length === 1)
    .map(({ epoch, steps: [turns] }) => [
      pulses[gapAt(days, toDays(epoch))].mjd,
      -turns / spinFrequencyHz(spin, epoch),
    ]);
}

export function phaseStepWarnings(sections: readonly SectionPlan[]): string[] {
  const steps = [...new Map(sections.flatMap(lateSecondsIn))].sort(([a], [b]) => a - b);
  if (steps.length === 0) return [];
  const named = steps.slice(0, MOST_NAMED).map(([mjd, seconds]) => {
    const ms = Number(Math.abs(1e3 * seconds).toPrecision(2));
    return `${ms} ms ${seconds > 0 ? 'later' : 'earlier'} after MJD ${mjd.toFixed(1)}`;
  });
  const list = `${named.join(', ')}${steps.length > MOST_NAMED ? ' and more' : ''}`;
  const cause = 'A clock or a backend does that, and a JUMP or a clock file would mend it.';
  return [
    `The search takes out ${counted(steps.length, 'step')} in the phase with no change of spin: the pulses come ${list}. ${cause}`,
  ];
}
