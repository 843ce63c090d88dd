// What the fit and its kernel agree on. This file is both TypeScript and AssemblyScript.

/** Each point's gap to the next, its gains on the phase, f and ḟ, and 1/√(innovation variance). */
export const STEP = 5;
/** The smoother's r for the phase, f and ḟ at a point, and then u. */
export const SCORES = 4;
/** The six entries of its N, and then D. */
export const INFORMATION = 7;
/** A vector's length is padded with zeros to a multiple of this. */
export const STRIDE = 8;
/** The state that a vector's filter ends in lies this far before it. */
export const END_STATE = STRIDE;
