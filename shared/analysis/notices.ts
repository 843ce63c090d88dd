// Names what the solution has found besides glitches.
import { gapOfOffset } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { layoutOf } from '../solution/gaps';
import type { Notice } from '../solution/notice';

function offsetNotices({ solution }: Fit): Notice[] {
  const { mjds, frequencyHz } = layoutOf(solution);
  return solution.offsets.map((offset): Notice => {
    const amount = `${Number(Math.abs((1e3 * offset.turns) / frequencyHz).toPrecision(2))} ms ${offset.turns < 0 ? 'later' : 'earlier'}`;
    const gap = gapOfOffset(solution, offset) ?? 1;
    if (!('group' in offset)) {
      const text = `After MJD ${mjds[gap - 1].toFixed(1)} the pulses come ${amount}, with no change of spin. The solution has a JUMP there. A clock or a backend does that: check the clock files.`;
      return { code: 'offset', start: mjds[gap - 1], end: mjds[gap], text };
    }
    const own = mjds.filter((_, i) => solution.observations[i].group === offset.group);
    const text = `The ToAs of ${solution.groups[offset.group]} come ${amount} than the rest. The solution has a JUMP for them.`;
    return { code: 'offset', start: own[0], end: own[own.length - 1], text };
  });
}

function earlyNotices({ solution }: Fit): Notice[] {
  const [start] = layoutOf(solution).mjds;
  const tauDays = Math.max(...solution.earlyRecoveries.map((recovery) => recovery.tauDays));
  const text =
    'The data seem to begin during the recovery from an earlier glitch. The solution models that recovery.';
  return tauDays > 0 ? [{ code: 'early-recovery', start, end: start + tauDays, text }] : [];
}

export const noticesOf = (fit: Fit): Notice[] => [...offsetNotices(fit), ...earlyNotices(fit)];
