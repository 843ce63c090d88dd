// Makes the bundled example:  npx tsx scripts/make-example.ts
// Its glitches are the three small ones in Vela of Dunn et al. (2023), at their dates and sizes.
import { simulate, velaLikePar, type Simulation } from '#shared/simulate/simulate';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import { openReferenceData, referencePaths } from '../src-main/files/reference-data';
import { writeFiles } from '../src-main/files/write';

const par = { name: 'vela-simulated.par', text: velaLikePar(48475) };
/** The par file knows nothing of this. It falls as the paper's did in 1992, and is back by 1999. */
const dm = { epochMjd: 48616, series: [68.288, -0.036, 0.0094] };
const dmLines = [...dm.series.map((term, k) => `DM${k || ''} ${term}`), `DMEPOCH ${dm.epochMjd}`];

const example: Simulation = {
  par: { ...par, text: par.text.replace(/^DM .*/m, dmLines.join('\n')) },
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
const project = {
  ...newProject({ par, tim: { name: 'vela-simulated.tim', text: tim, includes: [] } }),
  notes:
    'Simulated data: a pulsar like Vela, with its three small glitches of 1991, 1992 and 1999.',
};
await writeFiles('resources/example/vela-simulated', {
  '.glitchscope': projectText(project),
  '.par': par.text,
  '.tim': tim,
  '.json': `${JSON.stringify({ sigma, seed, glitches, dm }, null, 2)}\n`,
});
