import type { Flag } from '../formats/tim-flags';
import type { Mjd } from '../time/mjd';

/** A barycentred ToA, and what a timing model makes of it. */
export interface Toa {
  name: string;
  /** On the site's clock, after TIME commands and -to flags. */
  mjd: Mjd;
  freqMhz: number;
  /** After every EFAC and EQUAD. */
  errorUs: number;
  /** After the tim file's own commands, and before them. */
  timErrorUs: number;
  writtenErrorUs: number;
  site: string;
  /** Shared between ToAs, and so never to be changed. */
  flags: Flag[];
  /** Cut by EMIN or EMAX. */
  excluded: boolean;
  /** The interstellar DM that was taken off, and what one unit more would take off. */
  dm: number;
  secondsPerDm: number;
  /** At the barycentre and infinite frequency, in the par file's time scale. */
  bat: Mjd;
  /** What to add to `bat` to remove the orbit. */
  binarySeconds: number;
  jumpSeconds: number;
  /** `bat` with the orbit and JUMPs removed, which is what the pulsar's spin alone explains. */
  pulsarTime: Mjd;
  /** Whole turns since PEPOCH. */
  pulseNumber: number;
  /** Against the par file's whole model. Late is positive, and the first ToA's is zero. */
  residualSeconds: number;
}
