import { InputError } from '../base/input-error';
import { dot, plus, scaled, unit, type Vector } from '../base/vector';
import { numberOn, sexagesimalOn, type ParFile } from '../formats/par';
import { toDays, YEAR_DAYS } from '../time/mjd';
import { AU_LIGHT_SECONDS, DEGREE, MILLIARCSECOND } from './constants';
import type { Parameter } from './parameter';

/** Where the pulsar is, on ICRF axes. `east` and `north` follow the par file's own coordinates. */
export interface Astrometry {
  direction: Vector;
  east: Vector;
  north: Vector;
  properMotionRadiansPerYear: Vector;
  parallaxRadians: number;
  epochMjd: number;
  ecliptic: boolean;
  cosLatitude: number;
}

const OBLIQUITY_ARCSEC: Record<string, number> = {
  IAU1976: 84381.448,
  IERS1992: 84381.412,
  DE403: 84381.412,
  IERS2003: 84381.4059,
  IERS2010: 84381.406,
  IAU2005: 84381.406,
};

function obliquityRadians(par: ParFile, tempo1: boolean): number {
  const line = par.line('ECL');
  const named = line && OBLIQUITY_ARCSEC[line.words[0]?.toUpperCase()];
  if (line && !named) par.warn(line.place, 'ECL names no known obliquity; the default is used.');
  return ((named ?? OBLIQUITY_ARCSEC[tempo1 ? 'IERS1992' : 'IERS2003']) * DEGREE) / 3600;
}

const keysFor = (ecliptic: boolean): Record<'longitude' | 'latitude' | 'east' | 'north', string> =>
  ecliptic
    ? { longitude: 'ELONG', latitude: 'ELAT', east: 'PMELONG', north: 'PMELAT' }
    : { longitude: 'RAJ', latitude: 'DECJ', east: 'PMRA', north: 'PMDEC' };

/** Returns null for a par file with no position, which is enough for barycentric ToAs. */
export function readAstrometry(
  par: ParFile,
  pepochMjd: number,
  tempo1: boolean,
): Astrometry | null {
  const ecliptic = !par.has('RAJ') && par.has('ELONG');
  const keys = keysFor(ecliptic);
  if (!par.has(keys.longitude) && !par.has(keys.latitude)) return null;
  const longitudeLine = par.required(keys.longitude, 'the position needs it');
  const latitudeLine = par.required(keys.latitude, 'the position needs it');
  const longitude =
    DEGREE * (ecliptic ? numberOn(longitudeLine) : 15 * sexagesimalOn(longitudeLine));
  const latitude = DEGREE * (ecliptic ? numberOn(latitudeLine) : sexagesimalOn(latitudeLine));
  if (Math.abs(longitude) > 360 * DEGREE) {
    throw new InputError(`${keys.longitude} is over a full circle`, longitudeLine.place);
  }
  if (Math.abs(latitude) > 90 * DEGREE) {
    throw new InputError(`${keys.latitude} is beyond the pole`, latitudeLine.place);
  }

  const tilt = ecliptic ? obliquityRadians(par, tempo1) : 0;
  const toIcrf = (x: number, y: number, z: number): Vector => [
    x,
    y * Math.cos(tilt) - z * Math.sin(tilt),
    y * Math.sin(tilt) + z * Math.cos(tilt),
  ];
  const [cosLon, sinLon] = [Math.cos(longitude), Math.sin(longitude)];
  const [cosLat, sinLat] = [Math.cos(latitude), Math.sin(latitude)];
  const east = toIcrf(-sinLon, cosLon, 0);
  const north = toIcrf(-sinLat * cosLon, -sinLat * sinLon, cosLat);
  const radians = (key: string): number => (par.number(key) ?? 0) * MILLIARCSECOND;
  const epoch = par.mjd('POSEPOCH');
  return {
    direction: toIcrf(cosLat * cosLon, cosLat * sinLon, sinLat),
    east,
    north,
    properMotionRadiansPerYear: plus(scaled(east, radians(keys.east)), north, radians(keys.north)),
    parallaxRadians: radians('PX'),
    epochMjd: epoch ? toDays(epoch) : pepochMjd,
    ecliptic,
    cosLatitude: cosLat,
  };
}

/** The unit vector towards the pulsar on a date. */
export function directionAt(astrometry: Astrometry, mjd: number): Vector {
  const years = (mjd - astrometry.epochMjd) / YEAR_DAYS;
  return unit(plus(astrometry.direction, astrometry.properMotionRadiansPerYear, years));
}

/** How much later the pulse reaches the barycentre than the site: r·n, less the front's curvature. */
export function roemerSeconds(site: Vector, direction: Vector, parallaxRadians: number): number {
  const along = dot(site, direction);
  return along - (parallaxRadians * (dot(site, site) - along * along)) / (2 * AU_LIGHT_SECONDS);
}

export function astrometryParameters(astrometry: Astrometry): Parameter[] {
  const { ecliptic, direction, east, north, cosLatitude, epochMjd } = astrometry;
  const keys = keysFor(ecliptic);
  const [longitude, latitude] = ecliptic ? [DEGREE, DEGREE] : [DEGREE / 240, DEGREE / 3600];
  const along = (
    name: string,
    unit: string,
    axis: Vector,
    radians: number,
    moves = false,
  ): Parameter => ({
    name,
    unit,
    derivative({ mjd }, geometry) {
      const years = moves ? (toDays(mjd) - epochMjd) / YEAR_DAYS : 1;
      return geometry ? dot(geometry.site, axis) * radians * years : 0;
    },
  });
  return [
    along(keys.longitude, ecliptic ? 'deg' : 's', east, longitude * cosLatitude),
    along(keys.latitude, ecliptic ? 'deg' : 'arcsec', north, latitude),
    along(keys.east, 'mas/yr', east, MILLIARCSECOND, true),
    along(keys.north, 'mas/yr', north, MILLIARCSECOND, true),
    {
      name: 'PX',
      unit: 'mas',
      derivative: (_, geometry) =>
        geometry
          ? roemerSeconds(geometry.site, direction, MILLIARCSECOND) - dot(geometry.site, direction)
          : 0,
    },
  ];
}
