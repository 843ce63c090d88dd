import { dot, length, plus, unit, ZERO, type Vector } from '../base/vector';
import { BODY } from '../formats/spk';
import type { Toa } from '../formats/tim';
import { addSeconds, DAY_SECONDS, J2000_MJD, toDays, type Mjd } from '../time/mjd';
import { TCB_RATE_EXCESS, tcbMinusTtSeconds, tdbMinusTtSeconds } from '../time/scales';
import { directionAt, roemerSeconds, type Astrometry } from './astrometry';
import { AU_LIGHT_SECONDS, SUN_MASS_SECONDS } from './constants';
import { dispersionSeconds } from './dispersion';
import { siteMotion } from './earth-rotation';
import type { Ephemeris } from './ephemeris';
import type { TimingModel } from './model';
import type { Site } from './sites';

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
  toa: Toa;
  site: Site;
  siteToUtcSeconds: number;
  utcToTtSeconds: number;
}

export interface Arrival {
  bat: Mjd;
  /** The site's place about the barycentre, in light-seconds. */
  sitePosition: Vector;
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

/** Carries a ToA to the barycentre and infinite frequency (Edwards, Hobbs & Manchester 2006). */
export function barycentre(
  { toa, site, siteToUtcSeconds, utcToTtSeconds }: SitedToa,
  { conventions, dispersion }: TimingModel,
  astrometry: Astrometry,
  ephemeris: Ephemeris,
): Arrival {
  const clockSeconds = siteToUtcSeconds + utcToTtSeconds;
  const tt = addSeconds(toa.mjd, clockSeconds);
  const ttMjd = toDays(tt);
  const geocentricTdbMinusTt = tdbMinusTtSeconds(ttMjd);
  const tdbSeconds = (tt.day - J2000_MJD) * DAY_SECONDS + tt.seconds + geocentricTdbMinusTt;

  const onGround = site.kind === 'ground';
  const utcMjd = toDays(toa.mjd) + siteToUtcSeconds / DAY_SECONDS;
  const local = onGround ? siteMotion(site.itrfMetres, utcMjd) : AT_REST;
  const earth = ephemeris.motion(BODY.earth, tdbSeconds, toa.place);
  const inTcb = conventions.timeScale === 'TCB';
  // An ephemeris is in TDB's seconds, and so in its light-seconds.
  const unitRatio = inTcb ? 1 + TCB_RATE_EXCESS : 1;
  const sitePosition = plus(local.position, earth.position, unitRatio);
  const sunToSite = plus(
    sitePosition,
    ephemeris.motion(BODY.sun, tdbSeconds, toa.place).position,
    -unitRatio,
  );
  const direction = directionAt(astrometry, ttMjd);

  let shapiro = 0;
  if (conventions.sunShapiro) {
    shapiro = shapiroSeconds(SUN_MASS_SECONDS, sunToSite, direction);
    for (const { body, massRatio } of conventions.planetShapiro ? PLANETS : []) {
      const planet = ephemeris.roughPosition(body, tdbSeconds);
      if (planet) {
        shapiro += shapiroSeconds(
          SUN_MASS_SECONDS / massRatio,
          plus(sitePosition, planet, -1),
          direction,
        );
      }
    }
  }

  const doppler = 1 - dot(plus(earth.velocity, local.velocity), direction);
  const dilation = dot(earth.velocity, earth.velocity) / 2 + SUN_MASS_SECONDS / length(sunToSite);
  const clockRate = conventions.dilateFrequency ? unitRatio * (1 + dilation - MEAN_DILATION) : 1;
  const freqMhz = (toa.freqMhz * doppler) / clockRate;

  const tdbMinusTt = geocentricTdbMinusTt + dot(earth.velocity, local.position);
  const delays: Delays = {
    clockSeconds,
    einsteinSeconds: inTcb ? tcbMinusTtSeconds(ttMjd, tdbMinusTt) : tdbMinusTt,
    roemerSeconds: roemerSeconds(sitePosition, direction, astrometry.parallaxRadians),
    shapiroSeconds: shapiro,
    dispersionSeconds: dispersionSeconds(dispersion, toa, freqMhz, sunToSite, direction),
    troposphereSeconds:
      conventions.troposphere && onGround ? troposphereSeconds(local.position, direction) : 0,
  };
  const late = delays.shapiroSeconds + delays.dispersionSeconds + delays.troposphereSeconds;
  const bat = addSeconds(tt, delays.einsteinSeconds + delays.roemerSeconds - late);
  return { bat, sitePosition, freqMhz, delays };
}
