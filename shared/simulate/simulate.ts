import { InputError } from '../base/input-error';
import { seededRandom, type Random } from '../base/random';
import { grouped } from '../base/wording';
import type { TextFile } from '../formats/text';
import { addSeconds, formatMjd, mjdFromDays, secondsBetween, type Mjd } from '../time/mjd';
import { glitchTurns, type Glitch } from '../timing/glitch';
import { loadPulsar, type Pulsar } from '../timing/pulsar';
import type { ReferenceData } from '../timing/reference-data';
import { randomWalkTurns } from './draw-noise';

/** Steps in Hz and Hz/s: two that last, and one that decays over τ. */
export interface TrueGlitch {
  mjd: number;
  deltaFp: number;
  deltaFdotp: number;
  deltaFd: number;
  tauDays: number | null;
}

export interface Simulation {
  /** The pulsar before any glitch or noise is added. */
  par: TextFile;
  spansMjd: [from: number, to: number][];
  cadenceDays: number;
  /** Each observation gives a ToA in every band. */
  bands: { freqMhz: number; errorUs: number }[];
  site: string;
  /** The random walk in ḟ, in Hz s^-3/2. */
  sigma: number;
  glitches: TrueGlitch[];
  seed: number;
}

/** Observations slip by this much of the cadence, as real ones do. An exact rhythm makes aliases. */
const SCHEDULE_SLIP = 0.15;
/** The pulsar's brightness, and so the error, varies by about this much in its logarithm. */
const SCINTILLATION = 0.2;
const MAX_TOAS = 2e6;
/** Each pass leaves about 1e-4 of the last one's shift, the Earth's speed over light's. */
const PASSES = 3;

interface Row {
  mjd: Mjd;
  freqMhz: number;
  errorUs: number;
}

/** A par file for a pulsar like Vela, whose position and DM it has. */
export function velaLikePar(
  pepochMjd: number,
  spin: { f0?: number; f1?: number; f2?: number } = {},
): string {
  const { f0 = 11.1987, f1 = -1.558e-11, f2 = 1e-21 } = spin;
  const lines = [
    '# Simulated by Glitchscope: not a real observation.',
    'PSRJ     Vela-simulated',
    'RAJ      08:35:20.61149',
    'DECJ     -45:10:34.8751',
    `F0       ${f0}`,
    `F1       ${f1}`,
    `F2       ${f2}`,
    `PEPOCH   ${pepochMjd}`,
    'DM       68.29',
    'EPHEM    DE405',
    'CLK      TT(TAI)',
    'UNITS    TDB',
    // The schedule ignores the horizon, where models of the troposphere disagree by tens of µs.
    'CORRECT_TROPOSPHERE N',
  ];
  return `${lines.join('\n')}\n`;
}

function schedule({ spansMjd, cadenceDays, bands }: Simulation, random: Random): Row[] {
  return spansMjd.flatMap(([from, to]) => {
    const count = Math.floor((to - from) / cadenceDays);
    if (!(count >= 1 && count * bands.length <= MAX_TOAS)) {
      const asked = `MJD ${from} to ${to} every ${cadenceDays} days`;
      throw new InputError(`${asked} must give from 1 to ${grouped(MAX_TOAS)} ToAs`);
    }
    return Array.from({ length: count }, (_, i) => {
      const slip = random.uniform(-SCHEDULE_SLIP, SCHEDULE_SLIP);
      const mjd = mjdFromDays(from + (i + 0.5 + slip) * cadenceDays);
      return bands.map(({ freqMhz, errorUs }) => {
        const varied = errorUs * Math.exp(SCINTILLATION * random.normal());
        return { mjd, freqMhz, errorUs: Number(varied.toPrecision(4)) };
      });
    }).flat();
  });
}

/** A random walk in ḟ at times in any order. */
function walkAt(times: readonly Mjd[], sigma: number, random: Random): number[] {
  const order = times.map((_, i) => i).sort((a, b) => secondsBetween(times[b], times[a]));
  const gaps = order.slice(1).map((index, i) => secondsBetween(times[order[i]], times[index]));
  const turns = times.map(() => 0);
  randomWalkTurns(gaps, { fdot: sigma }, random).forEach((value, i) => (turns[order[i]] = value));
  return turns;
}

function asGlitch({ mjd, deltaFp, deltaFdotp, deltaFd, tauDays }: TrueGlitch): Glitch {
  const recoveries = tauDays ? [{ deltaFHz: deltaFd, tauDays }] : [];
  return { epoch: mjdFromDays(mjd), steps: [0, deltaFp, deltaFdotp], recoveries };
}

function timText(rows: Row[], site: string): string {
  const lines = rows.map(
    (row) => ` sim ${row.freqMhz} ${formatMjd(row.mjd, 15)} ${row.errorUs} ${site}`,
  );
  return `FORMAT 1\nC Simulated by Glitchscope: not a real observation.\n${lines.join('\n')}\n`;
}

/** Makes a tim file, by moving each scheduled ToA to the arrival of the nearest pulse. */
export async function simulate(
  simulation: Simulation,
  data: ReferenceData,
): Promise<{ tim: string; toaCount: number; warnings: string[] }> {
  const { par, site, sigma, seed } = simulation;
  const random = seededRandom(seed);
  const glitches = simulation.glitches.map(asGlitch);
  let rows = schedule(simulation, random);
  const load = (): Promise<Pulsar> =>
    loadPulsar(
      { par, tim: { name: 'the simulation', text: timText(rows, site), includes: [] } },
      data,
    );

  let pulsar = await load();
  const f0 = pulsar.model.spin.series[0][0];
  const times = pulsar.toas.map((toa) => toa.pulsarTime);
  const noiseTurns = walkAt(times, sigma, random).map(
    (red, i) => red + f0 * 1e-6 * rows[i].errorUs * random.normal(),
  );
  for (let pass = 0; pass < PASSES; pass++) {
    if (pass > 0) pulsar = await load();
    const phases = pulsar.toas.map(
      (toa, i) => f0 * toa.residualSeconds + glitchTurns(glitches, toa.pulsarTime) + noiseTurns[i],
    );
    // Residuals count from the first ToA, so that one stays where it is.
    rows = rows.map((row, i) => {
      const excess = phases[i] - phases[0];
      return { ...row, mjd: addSeconds(row.mjd, (Math.round(excess) - excess) / f0) };
    });
  }
  return { tim: timText(rows, site), toaCount: rows.length, warnings: pulsar.warnings };
}
