import { dot, length, plus, unit, ZERO, type Vector } from '../base/vector';
import { BODY } from '../formats/spk';
import type { TimEntry } from '../formats/tim';
import { addSeconds, DAY_SECONDS, J2000_MJD, toDays, type Mjd } from '../time/mjd';
import { TCB_RATE_EXCESS, tcbMinusTtSeconds, tdbMinusTtSeconds } from '../time/scales';
import { directionAt, roemerSeconds, type Astrometry } from './astrometry';
import { AU_LIGHT_SECONDS, SUN_MASS_SECONDS } from './constants';
import { dispersionSeconds } from './dispersion';
import { siteMotion } from './earth-rotation';
import type { Ephemeris } from './ephemeris';
import type { Geometry } from './geometry';
import type { TimingModel } from './model';
import type { Site } from './sites';
import { spacecraftMotion } from './spacecraft';

/** The terms of bat = sat + clock + einstein + roemer − shapiro − dispersion − troposphere. */
export interface Delays {
  clockSeconds: number;
  einsteinSeconds: number;
  roemerSeconds: number;
  shapiroSeconds: number;
  dispersionSeconds: number;
  troposphereSeconds: number;
}

/** A ToA with its site and that site's clock resolved. */
export interface SitedToa {
  toa: TimEntry;
  site: Site;
  siteToUtcSeconds: number;
  utcToTtSeconds: number;
}

export interface Arrival {
  bat: Mjd;
  geometry: Geometry;
  /** As the barycentre sees it. */
  freqMhz: number;
  delays: Delays;
}

/** Each planet with the Sun's mass over its system's. Venus, at under 1 ns, is left out. */
const PLANETS = [
  { body: BODY.jupiter, massRatio: 1047.3486 },
  { body: BODY.saturn, massRatio: 3497.898 },
  { body: BODY.uranus, massRatio: 22902.98 },
  { body: BODY.neptune, massRatio: 19412.24 },
];
const ZENITH_DELAY_SECONDS = 7.7e-9;
/** The mean of v²/2 + U for a clock on the Earth, which TDB's rate makes up for. */
const MEAN_DILATION = 1.48082686741e-8;
const AT_REST = { position: ZERO, velocity: ZERO };

function shapiroSeconds(massSeconds: number, bodyToSite: Vector, direction: Vector): number {
  const path = length(bodyToSite) + dot(bodyToSite, direction);
  return -2 * massSeconds * Math.log(path / AU_LIGHT_SECONDS);
}

/** Dry air at sea level, mapped to the pulsar's elevation after Black & Eisner (1984). */
function troposphereSeconds(geocentreToSite: Vector, direction: Vector): number {
  const sinElevation = dot(unit(geocentreToSite), direction);
  return (ZENITH_DELAY_SECONDS * 1.001) / Math.sqrt(0.002001 + sinElevation ** 2);
}

/** The delays that depend on what a fit can change: where the pulsar is, and its dispersion. */
export function lineOfSight(
  toa: Pick<TimEntry, 'mjd' | 'freqMhz' | 'flags'>,
  { site, sunToSite, velocity, clockRate }: Geometry,
  { conventions, dispersion }: TimingModel,
  astrometry: Astrometry,
): Pick<Delays, 'roemerSeconds' | 'shapiroSeconds' | 'dispersionSeconds'> & {
  direction: Vector;
  freqMhz: number;
} {
  const direction = directionAt(astrometry, toDays(toa.mjd));
  const freqMhz = (toa.freqMhz * (1 - dot(velocity, direction))) / clockRate;
  return {
    direction,
    freqMhz,
    roemerSeconds: roemerSeconds(site, direction, astrometry.parallaxRadians),
    shapiroSeconds: conventions.sunShapiro
      ? shapiroSeconds(SUN_MASS_SECONDS, sunToSite, direction)
      : 0,
    dispersionSeconds: dispersionSeconds(dispersion, toa, freqMhz, sunToSite, direction),
  };
}

/** Carries a ToA to the barycentre and infinite frequency (Edwards, Hobbs & Manchester 2006). */
export function barycentre(
  { toa, site, siteToUtcSeconds, utcToTtSeconds }: SitedToa,
  model: TimingModel,
  astrometry: Astrometry,
  ephemeris: Ephemeris,
): Arrival {
  const { conventions } = model;
  const { spacecraft } = site;
  const scale = spacecraft?.scale ?? 'UTC';
  const clockSeconds = scale === 'UTC' ? siteToUtcSeconds + utcToTtSeconds : 0;
  const tt = addSeconds(toa.mjd, clockSeconds);
  const ttMjd = toDays(tt);
  const geocentricTdbMinusTt = tdbMinusTtSeconds(ttMjd);
  const tdbSeconds = (tt.day - J2000_MJD) * DAY_SECONDS + tt.seconds + geocentricTdbMinusTt;

  const onGround = site.kind === 'ground';
  const utcMjd = toDays(toa.mjd) + siteToUtcSeconds / DAY_SECONDS;
  const flown = spacecraft ? spacecraftMotion(spacecraft, toa) : AT_REST;
  const isFar = spacecraft?.origin === 'barycentre';
  const local = onGround ? siteMotion(site.itrfMetres, utcMjd) : isFar ? AT_REST : flown;
  const earth = isFar ? flown : ephemeris.motion(BODY.earth, tdbSeconds, toa.place);
  const inTcb = conventions.timeScale === 'TCB';
  // An ephemeris is in TDB's seconds, and so in its light-seconds.
  const unitRatio = inTcb ? 1 + TCB_RATE_EXCESS : 1;
  const sitePosition = plus(local.position, earth.position, isFar ? 1 : unitRatio);
  const sunToSite = plus(
    sitePosition,
    ephemeris.motion(BODY.sun, tdbSeconds, toa.place).position,
    -unitRatio,
  );
  const dilation = dot(earth.velocity, earth.velocity) / 2 + SUN_MASS_SECONDS / length(sunToSite);
  const geometry: Geometry = {
    site: sitePosition,
    sunToSite,
    velocity: plus(earth.velocity, local.velocity),
    clockRate: conventions.dilateFrequency ? unitRatio * (1 + dilation - MEAN_DILATION) : 1,
  };
  const sight = lineOfSight(toa, geometry, model, astrometry);
  const { direction } = sight;

  let shapiro = sight.shapiroSeconds;
  const planets = conventions.sunShapiro && conventions.planetShapiro ? PLANETS : [];
  for (const { body, massRatio } of planets) {
    const planet = ephemeris.roughPosition(body, tdbSeconds);
    if (!planet) continue;
    shapiro += shapiroSeconds(
      SUN_MASS_SECONDS / massRatio,
      plus(sitePosition, planet, -1),
      direction,
    );
  }

  const tdbMinusTt = geocentricTdbMinusTt + dot(earth.velocity, local.position);
  const einsteinSeconds = inTcb ? tcbMinusTtSeconds(ttMjd, tdbMinusTt) : tdbMinusTt;
  const delays: Delays = {
    clockSeconds,
    einsteinSeconds: scale === 'TB' ? 0 : einsteinSeconds,
    roemerSeconds: sight.roemerSeconds,
    shapiroSeconds: spacecraft?.lacksShapiro ? 0 : shapiro,
    dispersionSeconds: sight.dispersionSeconds,
    troposphereSeconds:
      conventions.troposphere && onGround ? troposphereSeconds(local.position, direction) : 0,
  };
  const late = delays.shapiroSeconds + delays.dispersionSeconds + delays.troposphereSeconds;
  const bat = addSeconds(tt, delays.einsteinSeconds + delays.roemerSeconds - late);
  return { bat, geometry, freqMhz: sight.freqMhz, delays };
}
