import type { PulsarFiles } from '#shared/timing/pulsar';
import par from '../../resources/example/vela-simulated.par?raw';
import tim from '../../resources/example/vela-simulated.tim?raw';

export const EXAMPLE_FILES: PulsarFiles = {
  par: { name: 'vela-simulated.par', text: par },
  tim: { name: 'vela-simulated.tim', text: tim, includes: [] },
};
