import type { Geometry } from './geometry';
import type { Toa } from './toa';

/** A number in the par file that can be fitted. Each part of the timing model declares its own. */
export interface Parameter {
  /** As in the par file. JUMPs are JUMP1, JUMP2 and so on, in the file's order. */
  name: string;
  /** That of its uncertainty and of its derivative: for RAJ seconds, and for DECJ arcseconds. */
  unit: string;
  /** ∂(residual)/∂(parameter), in seconds. A ToA given at the barycentre has no geometry. */
  derivative(toa: Toa, geometry: Geometry | null): number;
  /** The change over which that holds, where the model is far from linear in it. */
  linearRange?: number;
}
