// Names what the solution has found besides glitches.
import { extent, median, tabulate } from '../base/numbers';
import { counted, grouped, listed } from '../base/wording';
import { Surroundings } from '../detect/rivals';
import { gapOfOffset } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { gapOf } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { Notice } from '../solution/notice';
import { partOf, type Part } from '../solution/parts';
import { NOTICE } from '../solution/priors';
import type { FreeParameter, Solution } from '../solution/solution';
import { amplitudeTurns } from '../solution/wave';

const rounded = (value: number): number => Number(value.toPrecision(2));

function duration(solution: Solution, turns: number): string {
  const ms = Math.abs(1e3 * turns) / layoutOf(solution).frequencyHz;
  return ms < 1 ? `${rounded(1e3 * ms)} µs` : `${rounded(ms)} ms`;
}

function spanOf(mjds: readonly number[]): Pick<Notice, 'start' | 'end'> {
  const [start, end] = extent(mjds);
  return { start, end };
}

const WRONG: Record<Part, string> = {
  position: "The par file's position or proper motion is out",
  orbit: "The par file's orbit is out",
  dm: "The par file's DM does not hold",
  offset: 'A JUMP in the par file is out',
};

/** A par file has ecliptic coordinates in degrees, but their errors are spoken of in arcseconds. */
function changeText({ name, unit, change }: FreeParameter): string {
  const [size, label] = /^EL(ONG|AT)$/.test(name) ? [3600 * change, 'arcsec'] : [change, unit];
  return `${name} by ${String(rounded(size)).replaceAll('-', '−')} ${label}`.trimEnd();
}

function parameterNotices({ solution, gls, design }: Fit): Notice[] {
  const { mjds, typicalErrorTurns } = layoutOf(solution);
  const changed = solution.parameters.flatMap((parameter, j) => {
    const { name, place, change, isAsked } = parameter;
    const sigmas = Math.abs(change) / gls.sd(design.firstParameter + j);
    const [least, most] = extent(
      solution.observations.map((one) => change * one.derivatives[place]),
    );
    const matters = sigmas > NOTICE.sigmas && most - least > typicalErrorTurns;
    const text = `${changeText(parameter)} (${grouped(Math.round(sigmas))}σ)`;
    return matters || !isAsked ? { part: partOf(name), text } : [];
  });
  return (Object.keys(WRONG) as Part[]).flatMap((code) => {
    const own = changed.filter(({ part }) => part === code).map(({ text }) => text);
    const text = `${WRONG[code]}. The solution changes ${listed(own)}.`;
    return own.length > 0 ? { code, ...spanOf(mjds), text } : [];
  });
}

function offsetNotices({ solution }: Fit): Notice[] {
  const { mjds } = layoutOf(solution);
  return solution.offsets.map((offset): Notice => {
    const amount = `${duration(solution, offset.turns)} ${offset.turns < 0 ? 'later' : 'earlier'}`;
    const gap = gapOfOffset(solution, offset) ?? 1;
    if (!('group' in offset)) {
      const text = `After MJD ${mjds[gap - 1].toFixed(1)} the pulses come ${amount}, with no change of spin. The solution has a JUMP there. A clock or a backend does that: check the clock files.`;
      return { code: 'offset', start: mjds[gap - 1], end: mjds[gap], text };
    }
    const own = mjds.filter((_, i) => solution.observations[i].group === offset.group);
    const text = `The ToAs of ${solution.groups[offset.group]} come ${amount} than the rest. The solution has a JUMP for them.`;
    return { code: 'offset', ...spanOf(own), text };
  });
}

function waveNotices({ solution }: Fit): Notice[] {
  const { wave } = solution;
  if (!wave) return [];
  const period = Number(wave.periodDays.toPrecision(4));
  const text = `The ToAs swing by ±${duration(solution, amplitudeTurns(wave))} every ${period} days, as from a companion, precession or a cycle in the spin-down. The solution has that as WAVE1.`;
  return [{ code: 'periodic', ...spanOf(layoutOf(solution).mjds), text }];
}

function earlyNotices({ solution }: Fit): Notice[] {
  const [start] = layoutOf(solution).mjds;
  const tauDays = Math.max(...solution.earlyRecoveries.map((recovery) => recovery.tauDays));
  const text =
    'The data seem to begin during the recovery from an earlier glitch. The solution models that recovery.';
  return tauDays > 0 ? [{ code: 'early-recovery', start, end: start + tauDays, text }] : [];
}

function switchNotices({ solution }: Fit): Notice[] {
  const { mjds, fdotHzPerSecond } = layoutOf(solution);
  return solution.glitches.flatMap((glitch): Notice | [] => {
    const gap = gapOf(solution, glitch);
    const { lnSwitch, lnAnyGap } = new Surroundings(solution, gap);
    const amount = fdotHzPerSecond
      ? ` by ${rounded((100 * glitch.steps[2]) / fdotHzPerSecond)}%`
      : '';
    const text = `Near MJD ${mjds[gap].toFixed(0)} the spin-down rate changes${amount}, and needs no step in f. Intermittent and mode-changing pulsars do that.`;
    return lnSwitch > lnAnyGap
      ? { code: 'spin-down-change', start: mjds[gap - 1], end: mjds[gap], text }
      : [];
  });
}

function halfTurnNotices(fit: Fit): Notice[] {
  const outliers = fit.solution.observations.flatMap(({ outlier, mjd }, i) =>
    outlier ? { mjd, turns: Math.abs(fit.surprise(i).turns) } : [],
  );
  const far = outliers.filter(({ turns }) => turns > NOTICE.halfTurns);
  if (far.length < Math.max(NOTICE.leastHalfTurns, outliers.length / 2)) return [];
  const turns = median(far.map((one) => one.turns)).toFixed(2);
  const text = `${counted(far.length, 'observation')} lie about ${turns} turn out, as when the template locks on an interpulse. They are left out: measure them again.`;
  return [{ code: 'half-turn', ...spanOf(far.map(({ mjd }) => mjd)), text }];
}

/** At an end no ToAs lie beyond to tell a glitch from a bad ToA. `order` runs inwards from it. */
function endNotices(fit: Fit, order: number[], code: 'first-toas' | 'newest-toas'): Notice[] {
  const { solution } = fit;
  const { observations } = solution;
  const isNewest = code === 'newest-toas';
  const edge = observations[order[0]].mjd;
  const beyond = solution.unnumbered.map(({ mjd }) => mjd).filter((mjd) => mjd > edge === isNewest);
  const cure = isNewest ? 'Observe again soon' : 'Add earlier ToAs';
  if (beyond.length > 0) {
    const text = `The ToAs ${isNewest ? 'after' : 'before'} MJD ${edge.toFixed(1)} cannot be numbered from the rest, and are left out. There may be a glitch among them. ${cure} to tell.`;
    return [{ code, ...spanOf([edge, ...beyond]), text }];
  }
  const sigmasOf = (i: number): number => {
    const { turns, variance } = fit.surprise(i);
    return Math.abs(turns) / Math.sqrt(variance);
  };
  const count = order.findIndex((i) => !observations[i].outlier && sigmasOf(i) < NOTICE.sigmas);
  if (count < 1 || observations[order[count]].session === observations[order[0]].session) return [];
  const [outermost, good] = [order[0], order[count]];
  const { turns } = fit.surprise(outermost);
  const amount = `${duration(solution, turns)} ${turns > 0 ? 'early' : 'late'} (${grouped(Math.round(sigmasOf(outermost)))}σ), give or take whole turns`;
  const others = count > 1 ? ` ${counted(count - 1, 'more observation')} beside it also miss.` : '';
  const text = `The ${isNewest ? 'newest' : 'first'} ToA, at MJD ${observations[outermost].mjd.toFixed(1)}, is ${amount}.${others} That may be a bad ToA, or a glitch ${isNewest ? 'since' : 'before'} MJD ${observations[good].mjd.toFixed(1)}. ${cure} to tell.`;
  return [{ code, ...spanOf([outermost, good].map((i) => observations[i].mjd)), text }];
}

export function noticesOf(fit: Fit): Notice[] {
  const order = tabulate(fit.solution.observations.length, (i) => i);
  return [
    ...endNotices(fit, order.toReversed(), 'newest-toas'),
    ...endNotices(fit, order, 'first-toas'),
    ...[
      parameterNotices,
      offsetNotices,
      waveNotices,
      switchNotices,
      halfTurnNotices,
      earlyNotices,
    ].flatMap((of) => of(fit)),
  ];
}
