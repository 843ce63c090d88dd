import type { SetUp } from '../detect/set-up';
import { VETO_NAMES } from '../detect/vetoes/veto';
import type { PulsarFiles } from '../timing/pulsar';
import { PROJECT_FORMAT, PROJECT_VERSION, type Project } from './schema';
import { portable, portableTim } from './source';

/** A project with nothing chosen yet. Its clock files come from `gatherClocks`. */
export function newProject({ par, tim }: PulsarFiles, setUp: SetUp = {}): Project {
  return {
    format: PROJECT_FORMAT,
    version: PROJECT_VERSION,
    notes: '',
    ephemeris: null,
    masks: [],
    maskRules: [],
    preparation: {},
    pins: {},
    setUps: [setUp],
    vetoes: [...VETO_NAMES],
    reviews: [],
    source: { par: portable(par), tims: [portableTim(tim)], clocks: [] },
  };
}

/** Says so if the ToAs were barycentred with another ephemeris than the project was made with. */
export function ephemerisWarnings({ ephemeris }: Project, used: string | null): string[] {
  if (!ephemeris || !used || ephemeris === used) return [];
  const mend = 'Name that .bsp file with --ephemeris or in Settings to get the same results.';
  return [`This project was made with the ephemeris ${ephemeris}, but ${used} is used. ${mend}`];
}
