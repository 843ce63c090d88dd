import type { Glitch } from '../../timing/glitch';
import type { Spin } from '../../timing/spin';
import type { DmModel } from '../../dm/model';

/** A timing model with the glitches found, and the turns that go with it. */
export interface Solution {
  /** F0, F1 and F2 refitted, at the par file's PEPOCH. */
  spin: Spin;
  /** They take the place of the par file's own. */
  glitches: Glitch[];
  /** Steps that carry the model across each loss of phase connection. They measure nothing. */
  bridges: Glitch[];
  dm: DmModel | null;
  /** For each of the pulsar's ToAs, whole turns from any origin. Null if masked or not numbered. */
  pulseNumbers: (number | null)[];
}
