// What the user can do to the timing solution. Each edit is one change to the project's pins.

import type { Place, SpanOffset } from '#shared/analysis/whole-span';
import { InputError } from '#shared/base/input-error';
import { listed } from '#shared/base/wording';
import type { RivalPlacing } from '#shared/solution/measurement';
import * as pin from '#shared/solution/pins';
import type { OptionalTerm, PinPlace, Pins, Span } from '#shared/solution/pins';
import type { ProjectDocument } from './document.svelte';
import type { Focus } from './focus.svelte';
import type { Gap, ShownGlitch, ShownSolution } from './solution.svelte';

/** A first guess at a further decay time, when the others are fixed. */
const NEXT_TAU = { ratio: 5, firstDays: 30 };

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

export class SolutionEdits {
  constructor(
    private readonly document: ProjectDocument,
    private readonly solution: ShownSolution,
    private readonly focus: Focus,
  ) {}

  /** To the pulse numbers of all ToAs after the cursor. */
  addTurns(added: 1 | -1): void {
    const { gap, shown, hasStep } = this.solution;
    if (!gap || !shown || hasStep) return;
    this.edit(added > 0 ? 'Add a turn' : 'Remove a turn', (pins) =>
      pin.pinTurns(pins, gap, shown.gapTurns[gap.end], added),
    );
  }

  toggleBreak(): void {
    const { gap, isBroken } = this.solution;
    if (!gap) return;
    if (isBroken) this.edit('Join the connection', (pins) => pin.pinJoin(pins, gap));
    else this.edit('Break the connection', (pins) => pin.pinBreak(pins, gap));
  }

  toggleGlitch(): void {
    const { gap, glitch } = this.solution;
    if (glitch) this.deleteGlitch(glitch);
    else if (gap) this.addGlitch(gap);
  }

  addGlitch(gap: Span): void {
    this.edit('Add a glitch', (pins) => pin.pinGlitch(pins, gap));
    this.focus.cursorMjd = pin.middleMjd(gap);
  }

  deleteGlitch({ gap, near }: Place): void {
    this.edit('Delete a glitch', (pins) => pin.pinNoGlitch(pins, gap, near));
  }

  setEpoch({ gap }: ShownGlitch, mjd: number): void {
    const to = this.gapHolding(mjd);
    if (!pin.isWithin(to, mjd)) {
      throw new InputError('a glitch must lie between two sessions, and this date is within one');
    }
    this.moveGlitch('Set the epoch of a glitch', gap, to, mjd);
  }

  /** To another gap, in which its epoch is measured. */
  setGap({ gap }: ShownGlitch, to: Span): void {
    this.moveGlitch('Move a glitch', gap, to);
  }

  freeEpoch({ gap }: ShownGlitch): void {
    this.edit('Free the epoch of a glitch', (pins) => pin.pinGlitchMoved(pins, gap, gap));
  }

  /** Another gap, or another count of the turns beside its own. */
  chooseRival(glitch: ShownGlitch, rival: RivalPlacing, rivals: readonly RivalPlacing[]): void {
    const to = { fromMjd: rival.before, toMjd: rival.after };
    if (!pin.isWithin(glitch.gap, pin.middleMjd(to))) return this.setGap(glitch, to);
    const others = rivals.filter((other) => other !== rival && other.after === rival.after);
    this.chooseSize(glitch, rival.deltaF, others);
  }

  chooseSize(glitch: ShownGlitch, deltaFHz: number, others: readonly { deltaF: number }[]): void {
    const othersHz = [glitch.deltaFHz, ...others.map(({ deltaF }) => deltaF)];
    this.edit("Choose a glitch's size", (pins) =>
      pin.pinSize(pins, glitch.gap, deltaFHz, othersHz),
    );
  }

  addRecovery({ gap, recoveries, pin: own }: ShownGlitch): void {
    const taus = own?.tausDays;
    const nextDays = taus?.length ? NEXT_TAU.ratio * Math.max(...taus) : NEXT_TAU.firstDays;
    const change = taus
      ? { tausDays: [...taus, nextDays] }
      : { recoveryCount: recoveries.length + 1 };
    this.edit('Add a recovery', (pins) => pin.pinGlitch(pins, gap, change));
  }

  /** With the decay times free, the rest are fitted again, and the one that is least missed goes. */
  removeRecovery({ gap, recoveries, pin: own }: ShownGlitch, index: number): void {
    const taus = own?.tausDays;
    const change = taus
      ? { tausDays: taus.toSpliced(index, 1) }
      : { recoveryCount: recoveries.length - 1 };
    this.edit('Remove a recovery', (pins) => pin.pinGlitch(pins, gap, change));
  }

  /** Fixes all of a glitch's decay times, or with null frees them. */
  setTaus({ gap, recoveries }: ShownGlitch, tausDays: number[] | null): void {
    const change = {
      tausDays: tausDays?.map((days) => rounded(days, 3)).sort((a, b) => a - b),
      recoveryCount: tausDays ? undefined : recoveries.length,
    };
    this.edit(tausDays ? 'Fix τ' : 'Free τ', (pins) => pin.pinGlitch(pins, gap, change));
  }

  addJump(of: { group: string } | Span): void {
    this.edit('Add a JUMP', (pins) => pin.pinOffset(pins, of));
  }

  /** A step at each of the two dates that lies among the ToAs. */
  addJumpOver(...mjds: [from: number, to: number]): void {
    const gaps = mjds.flatMap((mjd) => this.solution.gapAt(mjd) ?? []);
    if (gaps.length === 0 || gaps[0].end === gaps[1]?.end) {
      throw new InputError('a JUMP needs some ToAs between its dates, and some outside them');
    }
    this.edit('Add a JUMP', (pins) => gaps.reduce(pin.pinOffset, pins));
  }

  removeJump(offset: SpanOffset): void {
    this.edit('Remove a JUMP', (pins) => pin.pinNoOffset(pins, offset));
  }

  makeGlitchOf(offset: Place): void {
    this.edit('Make a JUMP a glitch', (pins) =>
      pin.pinGlitch(pin.pinNoOffset(pins, offset), offset.gap),
    );
    this.focus.cursorMjd = pin.middleMjd(offset.gap);
  }

  removeTerm(term: OptionalTerm): void {
    const label = term === 'wave' ? 'Remove the wave' : 'Remove the early recovery';
    this.edit(label, (pins) => pin.pinNoTerm(pins, term));
  }

  setFreedom(names: string[], isFree: boolean): void {
    this.edit(`${isFree ? 'Fit' : 'Fix'} ${listed(names)}`, (pins) =>
      pin.pinFreedom(pins, names, isFree),
    );
  }

  unpin(place: PinPlace): void {
    this.edit('Remove a pin', (pins) => pin.unpinned(pins, place));
  }

  unpinAll(): void {
    this.edit('Remove all pins', () => ({}));
  }

  gapHolding(mjd: number): Gap {
    const gap = this.solution.gapAt(mjd);
    if (!gap) throw new InputError('this date is outside the phase-connected ToAs');
    return gap;
  }

  private moveGlitch(label: string, from: Span, to: Span, epochMjd?: number): void {
    const isTaken = ({ gap }: Place): boolean =>
      gap !== from && pin.isWithin(to, pin.middleMjd(gap));
    if (this.solution.glitches.some(isTaken)) throw new InputError('that gap has a glitch already');
    this.edit(label, (pins) => pin.pinGlitchMoved(pins, from, to, epochMjd));
    this.solution.followMove(from, to);
  }

  private edit(label: string, change: (pins: Pins) => Pins): void {
    this.document.edit(label, (project) => ({ ...project, pins: change(project.pins) }));
  }
}
