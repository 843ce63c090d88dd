// npm run bench -- [--only PART,PART] [--cases NAME,NAME] [--peer DIR] [--jodrell DIR] [--release DIR] [--tempo2 PROGRAM]
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { SHARED } from '../tests/support/paths';
import { benchAccuracy } from './accuracy';
import { benchBlind } from './blind';
import { benchCases } from './cases';
import { benchDaily } from './daily';
import { benchCompleteness } from './completeness';
import { benchDetectors } from './detectors';
import { benchHopeless } from './hopeless';
import { benchJodrell } from './jodrell';
import { benchLimits } from './limits';
import { benchLoading } from './loading';
import { benchNight } from './night';
import { benchPasses } from './passes';
import { benchRefit } from './refit';
import { benchReplay } from './replay';
import { benchCoverage, benchPopulation } from './simulations';
import { benchSurvey } from './survey';
import { benchTempo2 } from './tempo2';
import { benchLimitCores, benchUpperLimits } from './upper-limits';
import { benchWindow } from './window';

const { values } = parseArgs({
  options: {
    peer: { type: 'string' },
    only: { type: 'string' },
    cases: { type: 'string' },
    jodrell: { type: 'string' },
    release: { type: 'string' },
    tempo2: { type: 'string' },
  },
});
const PARTS: Record<string, () => unknown> = {
  passes: benchPasses,
  limits: benchLimits,
  loading: benchLoading,
  accuracy: benchAccuracy,
  blind: benchBlind,
  population: benchPopulation,
  coverage: benchCoverage,
  daily: benchDaily,
  completeness: benchCompleteness,
  refit: benchRefit,
  hopeless: benchHopeless,
  window: benchWindow,
  'upper-limits': benchUpperLimits,
  'limit-cores': benchLimitCores,
  detectors: benchDetectors,
  survey: benchSurvey,
  replay: benchReplay,
  night: benchNight,
  jodrell: () => benchJodrell(values.jodrell, values.release),
  tempo2: () => benchTempo2(values.tempo2),
  cases: () => benchCases(values.peer, values.cases?.split(',')),
};

const chosen = values.only?.split(',') ?? Object.keys(PARTS);
if (!existsSync(SHARED) || !chosen.every((name) => name in PARTS)) {
  console.error(
    `The benchmark needs the data in ${SHARED}, and its parts are ${Object.keys(PARTS).join(', ')}.`,
  );
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of chosen) await PARTS[name]();
