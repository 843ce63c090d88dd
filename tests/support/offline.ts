import { join } from 'node:path';

/** No test sees the developer's own downloads, or can reach a real server. */
export const OFFLINE = {
  GLITCHSCOPE_CACHE: join(import.meta.dirname, '../../dist/no-cache'),
  GLITCHSCOPE_MIRROR: 'none',
};
