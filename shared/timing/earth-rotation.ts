import { MakeTime, Rotation_EQD_EQJ, SiderealTime } from 'astronomy-engine';
import { TWO_PI } from '../base/numbers';
import type { Vector } from '../base/vector';
import { DAY_SECONDS, J2000_MJD } from '../time/mjd';
import { ut1MinusUtcSeconds } from '../time/ut1';
import { LIGHT_KM_PER_SECOND } from './constants';
import type { Motion } from './ephemeris';

const SPIN_RADIANS_PER_SECOND = (TWO_PI * 1.00273781191135) / DAY_SECONDS;

/**
 * A site's motion about the geocentre, with precession and nutation (IAU 2006, 2000B).
 * Polar motion is left out: it is under 15 m, or 50 ns.
 */
export function siteMotion(itrfMetres: Vector, utcMjd: number): Motion {
  const time = MakeTime(utcMjd - J2000_MJD + ut1MinusUtcSeconds(utcMjd) / DAY_SECONDS);
  const angle = (SiderealTime(time) / 24) * TWO_PI;
  const { rot } = Rotation_EQD_EQJ(time);
  const toIcrf = (x: number, y: number, z: number): Vector => [
    rot[0][0] * x + rot[1][0] * y + rot[2][0] * z,
    rot[0][1] * x + rot[1][1] * y + rot[2][1] * z,
    rot[0][2] * x + rot[1][2] * y + rot[2][2] * z,
  ];
  const c = LIGHT_KM_PER_SECOND * 1000;
  const x = (itrfMetres[0] * Math.cos(angle) - itrfMetres[1] * Math.sin(angle)) / c;
  const y = (itrfMetres[0] * Math.sin(angle) + itrfMetres[1] * Math.cos(angle)) / c;
  return {
    position: toIcrf(x, y, itrfMetres[2] / c),
    velocity: toIcrf(-y * SPIN_RADIANS_PER_SECOND, x * SPIN_RADIANS_PER_SECOND, 0),
  };
}
