// Sorts a pulsar's ToAs into sessions, and those into the parts that are averaged. None of it depends on
// how the pulses are numbered.
import { sessionsOf } from '../base/sessions';
import type { DmModel } from '../dm/model';
import { secondsBetween, toDays } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import { anchorOf } from './average';
import { groupNamer } from './groups';
import { dedispersed, nearestPulse, type Observation } from './observation';
import { CONNECTION, NOISE } from './priors';
import type { FittedObservation, Pins } from './solution';

/** What the user has chosen for all the ToAs, before any pulse is numbered. */
export interface Preparation {
  /** Places in the pulsar's list of ToAs. */
  masked?: number[];
  dm?: DmModel;
  /** ToAs within this many hours become one observation; 0 keeps them all. */
  averageHours?: number;
  /** Automatic sections leave out this long after each large glitch. */
  skipAfterGlitchDays?: number;
  pins?: Pins;
  /** Lets no par file, catalogue or -pn flag propose glitches or pulse numbers. */
  blind?: boolean;
}

/** A ToA as an observation of its own, numbered by the par file's spin alone. */
export function observationOf(
  { toas, model }: Pulsar,
  toa: number,
  dmModel?: DmModel,
): Observation {
  const { bat, pulsarTime: time, errorUs, dm, secondsPerDm, pulseNumber } = toas[toa];
  const own = {
    toa,
    mjd: toDays(bat),
    time,
    errorSeconds: errorUs * 1e-6,
    dm,
    secondsPerDm,
    pulseNumber,
  };
  return nearestPulse({ spin: model.spin }, dmModel ? dedispersed(own, dmModel) : own);
}

/** The usable ToAs in time order. A repeat of an arrival time adds nothing and is left out. */
export function sortedToas(
  pulsar: Pulsar,
  { masked, dm }: Preparation = {},
): { toas: Observation[]; repeats: number } {
  const isMasked = new Set(masked);
  const all = pulsar.toas
    .flatMap(({ excluded }, toa) =>
      excluded || isMasked.has(toa) ? [] : observationOf(pulsar, toa, dm),
    )
    .sort((a, b) => secondsBetween(b.time, a.time) || a.errorSeconds - b.errorSeconds);
  const toas = all.filter((toa, i) => i === 0 || secondsBetween(all[i - 1].time, toa.time) > 0);
  return { toas, repeats: all.length - toas.length };
}

const DAILY_HOURS = 24;
/** A pause of this share of the window ends a session, so that windows follow the schedule. */
const PAUSE_SHARE = 1 / 6;
/** Data that span only a few days are cut into about this many windows instead. */
const LEAST_WINDOWS = 30;

export function defaultAverageHours(toas: readonly Observation[]): number {
  const spanHours = 24 * (toas[toas.length - 1].mjd - toas[0].mjd);
  return Math.min(DAILY_HOURS, Number((spanHours / LEAST_WINDOWS).toPrecision(2)));
}

export function inSessions(toas: readonly Observation[], hours: number): Observation[][] {
  return sessionsOf(toas, { longestDays: hours / 24, pauseDays: (PAUSE_SHARE * hours) / 24 });
}

/** The ToAs that become one observation. The anchor's place names it. */
export interface Batch extends Pick<FittedObservation, 'session' | 'sessionDays' | 'group'> {
  members: Observation[];
  anchor: Observation;
}

/** Pulses are numbered a day at a time, however little is averaged. */
export interface Day {
  anchor: Observation;
  batches: Batch[];
}

export interface Sessions {
  days: Day[];
  groups: string[];
  hours: number;
  /** How many ToAs are left out for an error that says nothing of the phase. */
  vague: number;
}

/** The name of the groups that are too small to have a noise of their own, taken together. */
const SMALL_GROUPS = 'other';

export function sessionsFor(
  pulsar: Pulsar,
  toas: readonly Observation[],
  hours = defaultAverageHours(toas),
): Sessions {
  const { spin, jumps } = pulsar.model;
  const telling = toas.filter(
    ({ errorSeconds }) => errorSeconds * spin.series[0][0] < CONNECTION.vagueTurns,
  );
  const nameOf = groupNamer(pulsar);
  const names = new Map<Batch, string>();
  let session = -1;
  const batchesOf = (all: Observation[]): Batch[] => {
    session++;
    const sessionDays = [toDays(all[0].time), toDays(all[all.length - 1].time)] as const;
    // ToAs under different JUMPs are kept apart too, or the JUMPs could not be fitted.
    const byKey = new Map<string, Observation[]>();
    for (const member of all) {
      const toa = pulsar.toas[member.toa];
      const key = `${nameOf(toa)} ${jumps.flatMap((jump, j) => (jump.selects(toa) ? j : []))}`;
      if (byKey.get(key)?.push(member) === undefined) byKey.set(key, [member]);
    }
    return [...byKey].map(([key, members]) => {
      const batch = { session, sessionDays, group: 0, members, anchor: anchorOf(spin, members) };
      names.set(batch, key.split(' ')[0]);
      return batch;
    });
  };
  const days = inSessions(telling, Math.max(hours, defaultAverageHours(toas))).map((members) => ({
    anchor: anchorOf(spin, members),
    batches: inSessions(members, hours).flatMap(batchesOf),
  }));

  const counts = new Map<string, number>();
  for (const name of names.values()) counts.set(name, (counts.get(name) ?? 0) + 1);
  const groups: string[] = [];
  for (const [batch, own] of names) {
    const name =
      counts.size > 1 && (counts.get(own) ?? 0) < NOISE.groupObservations ? SMALL_GROUPS : own;
    if (!groups.includes(name)) groups.push(name);
    batch.group = groups.indexOf(name);
  }
  return { days, groups, hours, vague: toas.length - telling.length };
}
