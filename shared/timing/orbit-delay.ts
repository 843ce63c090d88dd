import { clamp, taylor, TWO_PI } from '../base/numbers';
import { dot, plus, scaled, type Vector } from '../base/vector';
import { secondsBetween, YEAR_SECONDS, type Mjd } from '../time/mjd';
import type { Astrometry } from './astrometry';
import { AU_LIGHT_SECONDS } from './constants';
import type { Orbit } from './orbit-elements';

/** One moment of the orbit. Lengths are in units of the projected axis. */
interface OrbitPoint {
  /** The pulsar's place along the line of sight, and across it along the line of nodes. */
  along: number;
  across: number;
  /** Roemer and Einstein delays, carried from the arrival time to the emission time. */
  geometricSeconds: number;
  /** The Shapiro delay is −2m ln of this. */
  shapiroArgument: number;
  aberrationSeconds: number;
}

/** Solves Kepler's equation by Newton's method, from Danby's start, which always converges. */
export function eccentricAnomaly(meanAnomaly: number, eccentricity: number): number {
  let u = meanAnomaly + 0.85 * eccentricity * Math.sign(Math.sin(meanAnomaly));
  for (let pass = 0; pass < 100; pass++) {
    const step = (meanAnomaly - u + eccentricity * Math.sin(u)) / (1 - eccentricity * Math.cos(u));
    u += step;
    if (Math.abs(step) < 1e-13) break;
  }
  return u;
}

/** Damour & Deruelle's inversion of the timing formula, to second order in the orbital speed. */
function inverted(delay: number, slope: number, curve: number, rate: number, skew: number): number {
  const second = slope ** 2 + (delay * curve) / 2 - (skew * delay * slope) / 2;
  return delay * (1 - rate * slope + rate ** 2 * second);
}

function nearlyCircularPoint(orbit: Orbit, seconds: number, phase: number, x: number): OrbitPoint {
  const [eps1, eps2] = orbit.eps.map((eps, i) => eps + orbit.epsRates[i] * seconds);
  const [sin, cos] = [Math.sin(phase), Math.cos(phase)];
  const [sin2, cos2] = [Math.sin(2 * phase), Math.cos(2 * phase)];
  const along = sin + (eps2 * sin2 - eps1 * cos2) / 2;
  const rate = TWO_PI * orbit.frequencySeriesHz[0];
  return {
    along,
    across: cos + (eps2 * cos2 + eps1 * sin2) / 2,
    geometricSeconds: inverted(x * along, x * cos, -x * sin, rate, 0),
    shapiroArgument: 1 - orbit.sinInclination * sin,
    aberrationSeconds: 0,
  };
}

function eccentricPoint(orbit: Orbit, seconds: number, turns: number, x: number): OrbitPoint {
  const e = clamp(orbit.eccentricity + orbit.eccentricityRate * seconds, 0, 1 - 1e-9);
  const wholeTurns = Math.round(turns);
  const u = eccentricAnomaly(TWO_PI * (turns - wholeTurns), e);
  const [sinU, cosU] = [Math.sin(u), Math.cos(u)];
  const trueAnomaly =
    2 * Math.atan2(Math.sqrt(1 + e) * Math.sin(u / 2), Math.sqrt(1 - e) * Math.cos(u / 2));
  const meanMotion = TWO_PI * orbit.frequencySeriesHz[0];
  // BT turns the periastron evenly in time, DD evenly in true anomaly.
  const turning = orbit.form === 'BT' ? seconds : (TWO_PI * wholeTurns + trueAnomaly) / meanMotion;
  const omega = orbit.periastronRadians + orbit.periastronRate * turning;
  const [sinW, cosW] = [Math.sin(omega), Math.cos(omega)];

  const major = cosU - e * (1 + orbit.deformation[0]);
  const flattening = Math.sqrt(1 - (e * (1 + orbit.deformation[1])) ** 2);
  const along = sinW * major + cosW * flattening * sinU;
  const alpha = x * sinW;
  const beta = x * cosW * flattening;
  const { gammaSeconds: gamma } = orbit;
  const delay = x * along + gamma * sinU;
  const radius = 1 - e * cosU;
  const rate = meanMotion / radius;
  const slope = (beta + gamma) * cosU - alpha * sinU;
  const curve = -alpha * cosU - (beta + gamma) * sinU;
  const [a0, b0] = orbit.aberrationSeconds;
  const longitude = omega + trueAnomaly;
  return {
    along,
    across: cosW * major - sinW * flattening * sinU,
    geometricSeconds:
      orbit.form === 'BT'
        ? delay * (1 - rate * (beta * cosU - alpha * sinU))
        : inverted(delay, slope, curve, rate, (e * sinU) / radius),
    shapiroArgument:
      radius - orbit.sinInclination * (sinW * (cosU - e) + cosW * Math.sqrt(1 - e * e) * sinU),
    aberrationSeconds:
      a0 * (Math.sin(longitude) + e * sinW) + b0 * (Math.cos(longitude) + e * cosW),
  };
}

/** How proper motion and annual parallax change our view of the orbit (Kopeikin 1995, 1996). */
function kopeikinFactor(orbit: Orbit, point: OrbitPoint, seconds: number, view: View): number {
  if (!orbit.orientationRadians || !view.astrometry) return 0;
  const { inclination, node } = orbit.orientationRadians;
  const { east, north, properMotionRadiansPerYear, parallaxRadians } = view.astrometry;
  const drift = scaled(properMotionRadiansPerYear, seconds / YEAR_SECONDS);
  const shift = plus(drift, view.site, -parallaxRadians / AU_LIGHT_SECONDS);
  const [eastward, northward] = [dot(shift, east), dot(shift, north)];
  const towardsNode = eastward * Math.sin(node) + northward * Math.cos(node);
  const acrossNode = eastward * Math.cos(node) - northward * Math.sin(node);
  return (
    (point.across * towardsNode) / Math.sin(inclination) +
    (point.along * acrossNode) / Math.tan(inclination)
  );
}

/** Where the orbit is seen from: the site's barycentric place, in light-seconds. */
export interface View {
  astrometry: Astrometry | null;
  site: Vector;
}

/** The orbit's delay of a pulse that reaches the barycentre at `bat`. */
export function orbitDelaySeconds(orbit: Orbit, bat: Mjd, view: View): number {
  const seconds = secondsBetween(orbit.epoch, bat);
  const turns = taylor([0, ...orbit.frequencySeriesHz], seconds);
  const x = orbit.axisLightSeconds + orbit.axisRate * seconds;
  const point =
    orbit.form === 'ELL1'
      ? nearlyCircularPoint(orbit, seconds, TWO_PI * (turns - Math.round(turns)), x)
      : eccentricPoint(orbit, seconds, turns, x);
  const shapiro = -2 * orbit.companionMassSeconds * Math.log(point.shapiroArgument);
  const kopeikin = x * kopeikinFactor(orbit, point, seconds, view);
  return point.geometricSeconds + shapiro + point.aberrationSeconds + kopeikin;
}
