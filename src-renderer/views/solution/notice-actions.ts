// What one click can do about each kind of notice.
import type { SpanOffset } from '#shared/analysis/whole-span';
import { withChanges } from '#shared/formats/par-values';
import type { Notice } from '#shared/solution/notice';
import { partOf } from '#shared/solution/parts';
import { NOTICE } from '#shared/solution/priors';
import type { Intake } from '../../state/intake.svelte';
import type { Session } from '../../state/session.svelte';
import type { Shown } from '../../state/solution.svelte';

export type Actions = Record<string, () => unknown>;

interface Subject {
  notice: Notice;
  shown: Shown;
  session: Session;
  intake: Intake;
}

function parameterActions({ notice, shown, session, intake }: Subject): Actions {
  const own = shown.solution.parameters.filter(({ name }) => partOf(name) === notice.code);
  if (own.length === 0) return {};
  const changes = new Map(own.map(({ name, change }) => [name, change]));
  return {
    'Correct the par file': () =>
      intake.changeSource(session, 'Correct the par file', {
        par: withChanges(session.document.project.source.par, changes),
      }),
    'Hold its values': () => session.solutionEdits.setFreedom([...changes.keys()], false),
  };
}

function offsetActions(subject: Subject): Actions {
  const { notice, shown, session } = subject;
  const edits = session.solutionEdits;
  const isMeant = (offset: SpanOffset): boolean =>
    'gap' in offset
      ? offset.gap.fromMjd === notice.start && offset.gap.toMjd === notice.end
      : notice.text.includes(` ${offset.group} `);
  const offset = shown.offsets.find(isMeant);
  if (!offset) return parameterActions(subject);
  return {
    'Remove the JUMP': () => edits.removeJump(offset),
    ...('gap' in offset && { 'Make it a glitch': () => edits.makeGlitchOf(offset) }),
  };
}

function masking({ notice, session }: Subject, toas: number[]): Actions {
  const label = 'Mask these ToAs';
  return toas.length > 0 ? { [label]: () => session.toas.mask(label, toas, notice.code) } : {};
}

/** The notice's inner date is that of the last ToA that fits. */
function endActions(subject: Subject): Actions {
  const { notice, session } = subject;
  const { table, order } = session.toas;
  const isNewest = notice.code === 'newest-toas';
  const inner = subject.shown.solution.observations.find(
    ({ mjd }) => mjd === (isNewest ? notice.start : notice.end),
  );
  if (!inner) return {};
  const sound = session.toas.observedWith(inner.toa);
  const isBeyond = (toa: number): boolean =>
    table.mjd[toa] > inner.mjd === isNewest && !sound.includes(toa) && !session.toas.isLeftOut(toa);
  return masking(subject, Array.from(order).filter(isBeyond));
}

function halfTurnActions(subject: Subject): Actions {
  const { solution, data } = subject.shown;
  const farSeconds = NOTICE.halfTurns / subject.session.analysis.opened.frequencyHz;
  const far = solution.observations.filter(
    ({ outlier }, i) => outlier && Math.abs(data.whitenedSeconds[i]) > farSeconds,
  );
  return masking(
    subject,
    far.flatMap(({ toa }) => subject.session.toas.observedWith(toa)),
  );
}

function switchActions({ notice, shown, session }: Subject): Actions {
  const glitch = shown.glitches.find(({ gap }) => gap.toMjd === notice.end);
  return glitch ? { 'Delete its glitch': () => session.solutionEdits.deleteGlitch(glitch) } : {};
}

const ACTIONS: Record<Notice['code'], (subject: Subject) => Actions> = {
  position: parameterActions,
  orbit: parameterActions,
  dm: parameterActions,
  offset: offsetActions,
  periodic: ({ session }) => ({
    'Remove the wave': () => session.solutionEdits.removeTerm('wave'),
  }),
  'early-recovery': ({ session }) => ({
    'Remove the recovery': () => session.solutionEdits.removeTerm('early-recovery'),
  }),
  'half-turn': halfTurnActions,
  'spin-down-change': switchActions,
  'first-toas': endActions,
  'newest-toas': endActions,
};

export const actionsFor = (subject: Subject): Actions => ACTIONS[subject.notice.code](subject);
