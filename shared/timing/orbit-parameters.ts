// The orbit's models share their formulae and differ in how a par file's terms enter them. So the
// derivatives are central differences: each term is nudged, and the orbit is read again.
import { keepInputError } from '../base/input-error';
import { taylorTerm } from '../base/numbers';
import { plus, ZERO } from '../base/vector';
import { ParFile } from '../formats/par';
import { withChanges } from '../formats/par-values';
import type { TextFile } from '../formats/text';
import { DAY_SECONDS, toDays, YEAR_SECONDS } from '../time/mjd';
import type { Astrometry } from './astrometry';
import { MILLIARCSECOND } from './constants';
import { orbitDelaySeconds } from './orbit-delay';
import { readOrbit, type Orbit } from './orbit-elements';
import type { Parameter } from './parameter';

/** A nudge is this share of a term's linear range: rounding and curvature then both stay below 1e-7. */
const NUDGE = 1e-3;
/** A twentieth of a radian of the orbit. */
const TURNS = 0.01;

type Term = [name: string, unit: string, linearRange: number];

/** `seconds` is the longest time from the orbit's epoch to a ToA. */
function termsOf(par: ParFile, orbit: Orbit, seconds: number): Term[] {
  const periodSeconds = 1 / orbit.frequencySeriesHz[0];
  const periodDays = periodSeconds / DAY_SECONDS;
  const axis = Math.abs(orbit.axisLightSeconds) || 1;
  const rate = (name: string, unit: string, range: number): Term =>
    Math.abs(par.number(name) ?? 0) > 1e-7
      ? [name, `1e-12 ${unit}`.trim(), Math.min(1e12 * range, Math.abs(par.number(name) ?? 0))]
      : [name, unit, Math.min(range, 1e-5)];
  const frequencies = par
    .indices('FB')
    .map((k): Term => [`FB${k}`, `/s^${k + 1}`, TURNS / taylorTerm(seconds, k + 1)]);
  return [
    ['PB', 'd', (TURNS * periodDays * periodSeconds) / seconds],
    ...frequencies,
    ['A1', 'lt-s', axis],
    ['T0', 'd', TURNS * periodDays],
    ['TASC', 'd', TURNS * periodDays],
    ['ECC', '', 0.05 * (1 - orbit.eccentricity)],
    ['OM', 'deg', 360 * TURNS],
    ['EPS1', '', 0.05],
    ['EPS2', '', 0.05],
    ['OMDOT', 'deg/yr', (360 * TURNS * YEAR_SECONDS) / seconds],
    ['XOMDOT', 'deg/yr', (360 * TURNS * YEAR_SECONDS) / seconds],
    ...['PBDOT', 'XPBDOT'].map((name) => rate(name, '', TURNS * (periodSeconds / seconds) ** 2)),
    rate('XDOT', 'lt-s/s', axis / seconds),
    ...['EDOT', 'EPS1DOT', 'EPS2DOT'].map((name) => rate(name, '/s', 0.05 / seconds)),
    ['GAMMA', 's', 1],
    ['M2', 'M☉', 0.3],
    ['MTOT', 'M☉', 0.1],
    ['SINI', '', Math.max(1e-4, (1 - orbit.sinInclination) / 2)],
    ['SHAPMAX', '', 0.5],
    ['KIN', 'deg', 3],
    ['KOM', 'deg', 20],
    ['DR', '', 0.01],
    ['DTH', '', 0.01],
    ['A0', 's', 1],
    ['B0', 's', 1],
  ];
}

export function orbitParameters(
  file: TextFile,
  astrometry: Astrometry | null,
  rangeMjd: readonly number[],
): Parameter[] {
  const par = new ParFile(file);
  const orbit = readOrbit(par);
  if (!orbit) return [];
  const unused = new Set(par.unread().map(({ key }) => key));
  const isFitted = ([name]: Term): boolean =>
    par.has(name) && !unused.has(name) && par.word(name)?.toUpperCase() !== 'KIN';
  const days = Math.max(1, ...rangeMjd.map((mjd) => Math.abs(mjd - toDays(orbit.epoch))));
  return termsOf(par, orbit, days * DAY_SECONDS)
    .filter(isFitted)
    .map(([name, unit, linearRange]) => {
      const nudged = (change: number): { orbit: Orbit; change: number } => {
        try {
          const text = withChanges(file, new Map([[name, change]]));
          return { orbit: readOrbit(new ParFile(text)) ?? orbit, change };
        } catch (error) {
          // At the edge of its range, as ECC is at zero, the difference is one-sided.
          keepInputError(error);
          return { orbit, change: 0 };
        }
      };
      let sides: ReturnType<typeof nudged>[] | undefined;
      return {
        name,
        unit,
        linearRange,
        derivative({ bat }, geometry) {
          sides ??= [-1, 1].map((sign) => nudged(sign * NUDGE * linearRange));
          const view = { astrometry, site: geometry?.site ?? ZERO };
          const [below, above] = sides.map((side) => orbitDelaySeconds(side.orbit, bat, view));
          return (below - above) / (sides[1].change - sides[0].change);
        },
      };
    });
}

/** Through Kopeikin's terms, a proper motion or the parallax also changes the orbit's delay. */
export function withKopeikinTerms(
  parameter: Parameter,
  astrometry: Astrometry,
  orbit: Orbit | null,
): Parameter {
  const { name } = parameter;
  if (!orbit?.orientationRadians || !/^(PM|PX)/.test(name)) return parameter;
  const { east, north, properMotionRadiansPerYear: motion, parallaxRadians } = astrometry;
  const axis = /^PM(RA|ELONG)$/.test(name) ? east : north;
  const oneUnitOn =
    name === 'PX'
      ? { ...astrometry, parallaxRadians: parallaxRadians + MILLIARCSECOND }
      : { ...astrometry, properMotionRadiansPerYear: plus(motion, axis, MILLIARCSECOND) };
  return {
    ...parameter,
    derivative(toa, geometry) {
      const delay = (own: Astrometry): number =>
        orbitDelaySeconds(orbit, toa.bat, { astrometry: own, site: geometry?.site ?? ZERO });
      return parameter.derivative(toa, geometry) + delay(astrometry) - delay(oneUnitOn);
    },
  };
}
