// Makes the bundled example:  npx tsx scripts/make-example.ts
// Its glitches are the three small ones in Vela of Dunn et al. (2023), at their dates and sizes.
import { simulate, velaLikePar, type Simulation } from '#shared/analysis/simulate';
import { openReferenceData, referencePaths } from '../src-main/files/reference-data';
import { writeFiles } from '../src-main/files/write';

const example: Simulation = {
  par: { name: 'vela-simulated.par', text: velaLikePar(48475) },
  spansMjd: [
    [48475, 48719],
    [51294, 51558],
  ],
  cadenceDays: 1,
  bands: [
    { freqMhz: 635, errorUs: 35 },
    { freqMhz: 950, errorUs: 28 },
  ],
  site: 'hob',
  sigma: 3e-19,
  glitches: [
    { mjd: 48550.37, deltaFp: 5.86e-8, deltaFdotp: -5.6e-15, deltaFd: 0, tauDays: null },
    { mjd: 48636.1, deltaFp: 9.24e-9, deltaFdotp: -4.67e-15, deltaFd: 0, tauDays: null },
    { mjd: 51425.12, deltaFp: 3.47e-7, deltaFdotp: -9.1e-16, deltaFd: 8e-8, tauDays: 17.5 },
  ],
  seed: 1,
};

const data = await openReferenceData({ ...referencePaths({}, '.'), clockDir: null });
const { tim } = await simulate(example, data);
const { sigma, seed, glitches } = example;
await writeFiles('resources/example/vela-simulated', {
  '.par': example.par.text,
  '.tim': tim,
  '.json': `${JSON.stringify({ sigma, seed, glitches }, null, 2)}\n`,
});
