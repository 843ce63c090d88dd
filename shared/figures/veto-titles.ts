import type { VetoName } from '../detect/vetoes/veto';

/** A veto has one name, on its toggle, in legends and in tables. */
export const VETO_TITLES: Record<VetoName, string> = {
  'bracketing-toas': 'Bracketing ToAs',
  dispersion: 'Dispersion',
  'timing-noise': 'Timing noise',
};

/** For its curve. The timing-noise veto's statistic is not ln K. */
export const vetoCurveTitle = (name: VetoName): string =>
  name === 'timing-noise' ? `${VETO_TITLES[name]} (ln B)` : VETO_TITLES[name];
