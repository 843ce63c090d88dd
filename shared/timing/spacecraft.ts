// A spacecraft's ToAs carry its position, in the flags -telx, -tely and -telz.
import { InputError } from '../base/input-error';
import { length, scaled, ZERO, type Vector } from '../base/vector';
import { numericFlag, type TimEntry } from '../formats/tim';
import { LIGHT_KM_PER_SECOND } from './constants';
import type { Motion } from './ephemeris';

export interface Spacecraft {
  origin: 'geocentre' | 'barycentre';
  unit: keyof typeof LIGHT_SECONDS;
  /** The time scale of its ToAs. TB is the par file's own, TCB or TDB. */
  scale: 'UTC' | 'TT' | 'TB';
  /** tempo2 leaves the Shapiro delay out for it. */
  lacksShapiro?: true;
  /** Where the programs differ. */
  doubt?: string;
}

const LIGHT_SECONDS = {
  m: 1e-3 / LIGHT_KM_PER_SECOND,
  km: 1 / LIGHT_KM_PER_SECOND,
  'light-seconds': 1,
};

/** By their site codes. The first is PINT's, and the others are tempo2's. */
export const SPACECRAFT: Record<string, Spacecraft> = {
  'STL_GEO spacecraft': {
    origin: 'geocentre',
    unit: 'km',
    scale: 'TT',
    doubt:
      "a spacecraft's ToAs are taken to be in TT, as in tempo2. Recent releases of PINT take them as UTC, which is about a minute behind.",
  },
  STL: { origin: 'geocentre', unit: 'm', scale: 'TT' },
  STL_BAT: { origin: 'barycentre', unit: 'light-seconds', scale: 'UTC', lacksShapiro: true },
  STL_FBAT: { origin: 'barycentre', unit: 'light-seconds', scale: 'TB' },
};

/** Nothing orbits within the Earth, so such a position is in another unit. */
const EARTH_RADIUS_LIGHT_SECONDS = 6350 / LIGHT_KM_PER_SECOND;
/** Nor does the Earth hold a satellite beyond this. */
const HILL_RADIUS_LIGHT_SECONDS = 2e6 / LIGHT_KM_PER_SECOND;

function flaggedVector(toa: TimEntry, prefix: string): Vector | null {
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => numericFlag(toa, prefix + axis));
  return x === undefined || y === undefined || z === undefined ? null : [x, y, z];
}

/** About its origin. The velocity, from -vx, -vy and -vz in km/s, only shifts a radio frequency. */
export function spacecraftMotion({ origin, unit }: Spacecraft, toa: TimEntry): Motion {
  const written = flaggedVector(toa, 'tel');
  const position = scaled(written ?? ZERO, LIGHT_SECONDS[unit]);
  const distance = length(position);
  const isAstray =
    distance > HILL_RADIUS_LIGHT_SECONDS || (distance > 0 && distance < EARTH_RADIUS_LIGHT_SECONDS);
  if (!written || (origin === 'geocentre' && isAstray)) {
    const needs = `-telx, -tely and -telz, in ${unit} from the ${origin}`;
    throw new InputError(`a ToA from ${toa.site} needs the spacecraft's ${needs}`, toa.place);
  }
  return { position, velocity: scaled(flaggedVector(toa, 'v') ?? ZERO, LIGHT_SECONDS.km) };
}
