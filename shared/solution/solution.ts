import type { DmModel } from '../dm/model';
import type { Noise } from '../fit/noise';
import type { Glitch, Recovery } from '../timing/glitch';
import type { Spin } from '../timing/spin';
import type { Observation } from './observation';
import type { Pins } from './pins';

export type { Pins };

export interface FittedObservation extends Observation {
  /** Counted from 0, in time order. A glitch lies between sessions, never within one. */
  session: number;
  /** The first and last pulsar time of that session's ToAs, as MJDs. */
  sessionDays: readonly [number, number];
  /** Its place among the solution's `groups`. */
  group: number;
  outlier: boolean;
  /** The turns that a unit of each of the solution's parameters, free or spare, adds to it. */
  derivatives: readonly number[];
}

/** One of the par file's parameters that is fitted besides the spin and the glitches. */
export interface FreeParameter {
  name: string;
  unit: string;
  /** Its place among each observation's `derivatives`. */
  place: number;
  /** From the par file's value. */
  change: number;
  priorSd: number;
  /** False if neither the par file nor the user asks for it, so that it must earn its place. */
  isAsked: boolean;
}

/** A sinusoid in the phase, as from a planet or precession. Its angle counts from `epochMjd`. */
export interface Wave {
  epochMjd: number;
  periodDays: number;
  sineTurns: number;
  cosineTurns: number;
}

/** A JUMP that the par file lacks: of one group's ToAs, or of all from a date on, in pulsar time. */
export type Offset = ({ group: number } | { fromDays: number }) & { turns: number };

/**
 * The timing solution: one value over the whole span. It is plain data, and never changed in place.
 * The sizes in it are those of its last fit.
 */
export interface Solution {
  /** The par file's, against which every phase is counted. The fit's own is `writtenSpin`. */
  parSpin: Spin;
  parameters: FreeParameter[];
  /** Those that the search may free, if the par file's values are wrong. */
  spareParameters: FreeParameter[];
  /** Those that are numbered, in time order. Where phase connection is lost for a while, there are none. */
  observations: FittedObservation[];
  /** The rest, in no order. Their pulse numbers mean nothing. */
  unnumbered: FittedObservation[];
  /** In time order. */
  glitches: Glitch[];
  /** The steps that carry the model over each break in phase connection. They measure nothing. */
  breaks: Glitch[];
  /** Of a glitch before the data, with the sizes that are left when they begin. */
  earlyRecoveries: Recovery[];
  offsets: Offset[];
  wave: Wave | null;
  /** The name of each backend or band. */
  groups: string[];
  noise: Noise;
  /** Taken off the ToAs in place of the par file's DM. */
  dm: DmModel | null;
  pins: Pins;
  /** The first and last dates at which each site lacks its clock file. */
  unclockedMjds: [from: number, to: number][];
}
