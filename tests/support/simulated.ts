// The product's own simulator, at a telescope: eighty daily ToAs of a pulsar like Vela.

import { simulate, velaLikePar } from '#shared/simulate/simulate';
import { step } from './population';
import { bundledData } from './pulsars';

export const PAR = velaLikePar(58000);

export async function simulatedTim(changes = {}) {
  const simulation = {
    par: { name: 'a.par', text: PAR },
    spansMjd: [[58000, 58080]],
    cadenceDays: 1,
    bands: [{ freqMhz: 1400, errorUs: 30 }],
    site: 'hob',
    sigma: 3e-19,
    glitches: [step(58040.6, 1e-7)],
    seed: 7,
  };
  return (await simulate({ ...simulation, ...changes }, await bundledData())).tim;
}
