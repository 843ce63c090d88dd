export const LIGHT_KM_PER_SECOND = 299792.458;
export const AU_LIGHT_SECONDS = 149597870.691 / LIGHT_KM_PER_SECOND;
export const PARSEC_LIGHT_SECONDS = (AU_LIGHT_SECONDS * 648000) / Math.PI;
/** GM/c³. */
export const SUN_MASS_SECONDS = 4.925490947e-6;
export const DEGREE = Math.PI / 180;
export const MILLIARCSECOND = DEGREE / 3.6e6;
/** The delay in seconds at 1 MHz for a DM of 1 pc/cm³. Timing keeps this rounded value. */
export const DISPERSION_CONSTANT = 1 / 2.41e-4;
