import { cadenceOf } from '../detect/cadence';
import { doubtsOf, type Candidate } from '../detect/candidate';
import type { DmModel } from '../dm/model';
import type { Exported } from '../solution/files';
import type { Measurement } from '../solution/measurement';
import type { Plan } from '../analysis/plan';
import type { SectionResult } from '../detect/search';
import { shortWindows } from '../detect/short-window';
import type { EngineName } from '../hmm/create-engine';
import type { Pulsar } from '../timing/pulsar';
import { completenessJson, listedJson } from './completeness-json';
import { fractionalDeltaF, fractionalDeltaFdot } from './glitch-table';
import type * as Json from './json';
import { noticedIn } from './notices';
import { solutionJson } from './solution-json';

export interface SearchOutcome {
  pulsar: Pulsar;
  engine: EngineName;
  plan: Plan;
  results: SectionResult[];
  candidates: Candidate[];
  exported: Exported | null;
  /** The model that was chosen for the veto or taken off the ToAs, if any. */
  dm: DmModel | null;
  warnings: string[];
  loadSeconds: number;
  totalSeconds: number;
}

/** What is large, and given only on request. */
export interface Extras {
  samples?: boolean;
  shortWindow?: boolean | number;
}

/** The time during which any section was at its rounds and tracks. Sections may overlap. */
function searchSeconds(results: SectionResult[]): number {
  let [total, reached] = [0, -Infinity];
  for (const [start, end] of results.map((r) => r.searchTime).sort((a, b) => a[0] - b[0])) {
    total += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return total;
}

/** JSON has no infinity, and null means "not tested". */
const finite = (lnK: number | null): number | null => (lnK === -Infinity ? -Number.MAX_VALUE : lnK);

function sectionJson(result: SectionResult, { shortWindow }: Extras): Json.Section {
  const { mjds, errorSeconds, model, rounds, track, viterbi, threshold, reasons } = result;
  const { sigma, grid, frequencyHz, walk: noise = 'fdot' } = model;
  const windowDays = typeof shortWindow === 'number' ? shortWindow : undefined;
  const residuals = { mjds, errorSeconds, frequencyHz, residualSeconds: viterbi.residualSeconds };
  return {
    start: mjds[0],
    end: mjds[mjds.length - 1],
    toas: mjds.length,
    sigma,
    noise,
    kind: model.mirrored ? 'anti-glitch' : 'glitch',
    threshold,
    grid,
    reasons,
    bestCadenceDays: cadenceOf(result).bestDays,
    rounds: rounds.map(({ given, lnEvidence, lnK }) => ({
      given: given.map((gap) => gap + 1),
      lnEvidence,
      lnK: lnK.map(finite),
    })),
    track: { mjd: mjds.slice(1), ...track },
    viterbi,
    ...(shortWindow && { shortWindow: shortWindows(residuals, windowDays) }),
  };
}

function sizesJson(measurement: Measurement | null, extras: Extras): Json.Sizes {
  if (!measurement) {
    return { deltaF: null, deltaFdot: null, recovery: null, recoveries: [], aliases: [] };
  }
  const { timing, track, parFile, aliases, frequencyHz, fdotHzPerSecond } = measurement;
  const { deltaF, deltaFdotp, deltaFdot, q, recovery, recoveries, samples, ...rest } = timing;
  return {
    deltaF,
    deltaFdot: deltaFdotp,
    fractionalDeltaF: fractionalDeltaF(measurement),
    fractionalDeltaFdot: fractionalDeltaFdot(measurement),
    deltaFdotAtEpoch: deltaFdot,
    fractionalDeltaFdotAtEpoch: fractionalDeltaFdot(measurement, 'deltaFdot'),
    q,
    recovery,
    recoveries,
    aliases: aliases.map((alias) => alias.deltaF),
    aliasLnLikelihoodRatios: aliases.map((alias) => alias.lnLikelihoodRatio),
    rivals: measurement.rivals,
    epoch: measurement.epochMjd,
    epochInterval: measurement.epochInterval,
    continuousEpochs: measurement.continuousEpochs,
    frequency: frequencyHz,
    fdot: fdotHzPerSecond,
    parFile: parFile && {
      mjd: parFile.mjd,
      deltaF: parFile.deltaF,
      deltaFdot: parFile.deltaFdotp,
      fractional: parFile.deltaF / frequencyHz,
    },
    timingFit: { ...rest, ...(extras.samples && { samples }) },
    trackFit: track && {
      deltaF: track.deltaF,
      deltaFp: track.deltaFp,
      deltaFdot: track.deltaFdotp,
      recovery: track.recovery,
    },
  };
}

export function candidateJson(candidate: Candidate, extras: Extras = {}): Json.Candidate {
  const { section, gap, before, after, lnK, kind, status, foundBy, verdict, tags, notes } =
    candidate;
  return {
    section,
    gap: gap + 1,
    before,
    after,
    lnK,
    kind,
    status,
    doubts: doubtsOf(candidate),
    vetoes: candidate.vetoes.map((veto) => ({ ...veto, lnK: finite(veto.lnK), curve: undefined })),
    ...sizesJson(candidate.measurement, extras),
    falseAlarm: candidate.falseAlarm,
    catalogue: candidate.listed && listedJson(candidate.listed),
    foundBy,
    gaps: candidate.gaps.map((own) => own + 1),
    trackStep: { deltaF: candidate.trackStepHz, fractional: candidate.trackStepFraction },
    verdict,
    tags,
    notes,
  };
}

export function searchJson(outcome: SearchOutcome, extras: Extras = {}): Json.SearchResult {
  const { pulsar, plan, results, loadSeconds, totalSeconds } = outcome;
  return {
    pulsar: pulsar.name,
    warnings: [...outcome.warnings, ...(outcome.exported?.warnings ?? [])],
    engine: outcome.engine,
    reasons: plan.reasons,
    lostConnection: plan.lostSpans.map(([start, end]) => ({ start, end })),
    sections: results.map((result) => sectionJson(result, extras)),
    candidates: outcome.candidates.map((candidate) => candidateJson(candidate, extras)),
    ...noticedIn(plan, outcome.candidates),
    completeness: plan.completeness && completenessJson(plan.completeness),
    solution: outcome.exported && solutionJson(pulsar, outcome.exported),
    dm:
      plan.dmPoints.length > 0 || outcome.dm
        ? { measured: plan.dmPoints, model: outcome.dm }
        : null,
    timing: { loadSeconds, searchSeconds: searchSeconds(results), totalSeconds },
  };
}
