import { tabulate } from '#shared/base/numbers';

/** A browser keeps settings and unsaved work by address, so the port must be the same each time. */
export const USUAL_PORT = 18335;

/** In the order tried. On a shared machine others may have the first few, and 0 takes any. */
export const USUAL_PORTS = [...tabulate(20, (i) => USUAL_PORT + i), 0];
