import type { Veto, VetoName } from '#shared/detect/vetoes/veto';

/** Which veto's curve the user has asked to see over ln K. */
export const overlay: { chosen: VetoName | null } = $state({ chosen: null });

/** One at a time: the one that was asked for, or else one that vetoes, or else the first. */
export function overlaidVeto(vetoes: readonly Veto[]): Veto | undefined {
  const drawable = vetoes.filter(({ curve }) => curve);
  return (
    drawable.find(({ name }) => name === overlay.chosen) ??
    drawable.find(({ result }) => result === 'vetoed') ??
    drawable[0]
  );
}
