import { doubtsOf, type Candidate } from '../detect/candidate';
import { chooseDm } from '../dm/fit';
import type { SectionResult } from '../detect/search';
import { shortWindows } from '../detect/short-window';
import { extent } from '../base/numbers';
import { completenessFigure } from '../figures/completeness-figure';
import { cornerFigure } from '../figures/corner-figure';
import { dmFigure } from '../figures/dm-figure';
import type { Figure, Table } from '../figures/figure';
import { fitResidualsFigure, trackFitFigure } from '../figures/fit-figures';
import { populationFigures, SEVERAL_GLITCHES } from '../figures/population-figures';
import { quietGapsFigure } from '../figures/quiet-gaps-figure';
import {
  connectedResiduals,
  PANEL_NAMES,
  searchFigure,
  type PanelName,
} from '../figures/search-figure';
import { shortWindowFigure } from '../figures/short-window-figure';
import { vetoFigure } from '../figures/veto-figure';
import { doubtCaution } from './doubt-text';
import { lnKOf } from './glitch-table';
import type { Report } from './report';
import { markedSpin, type MarkedSpin } from './spin-marks';
import { pngUrl } from './svg';

export interface ReportFigures {
  spin: MarkedSpin | null;
  sections: Figure[][];
  candidates: Figure[][];
  /** What could have been missed, and the glitches taken together if there are several. */
  population: Figure[];
  /** None with one band. */
  dm: Figure[];
}

/** A row for each ToA, with the values of the gap that ends at it. */
function searchTable({ mjds, errorSeconds, viterbi, rounds, track }: SectionResult): Table {
  const byGap = [
    ...rounds.map(({ lnK }) => lnK),
    track.fMode,
    track.fMean,
    track.fSd,
    track.fdotMode,
  ];
  return {
    columns: [
      ...['mjd', 'residual_s', 'error_s'],
      ...rounds.map((_, round) => `ln_k_round_${round + 1}`),
      ...['f_mode_hz', 'f_mean_hz', 'f_sd_hz', 'fdot_mode_hz_s'],
    ],
    rows: mjds.map((mjd, i) => [
      mjd,
      viterbi.residualSeconds[i],
      errorSeconds[i],
      ...byGap.map((values) => values[i - 1] ?? null),
    ]),
  };
}

/** A whole section, with some or all of the search's panels. */
export function sectionFigure(
  result: SectionResult,
  panels: readonly PanelName[] = PANEL_NAMES,
): Figure {
  const style = {
    scale: 'log',
    toImage: pngUrl,
    pixelRatio: 2,
    track: 'mode',
    lnKScale: 'log',
    follows: true,
  } as const;
  const data = { result, residuals: connectedResiduals(result), viewMjd: extent(result.mjds) };
  return {
    name: 'search',
    caption:
      'The search: phase-connected residuals, ln K in each gap, and the posteriors of f and ḟ with their tracks.',
    size: { width: 900, height: panels.length > 1 ? 900 : 400 },
    draw: (canvas) => searchFigure({ ...style, ...data, ...canvas, panels }),
    table: () => searchTable(result),
  };
}

function sectionFigures(result: SectionResult, candidates: Candidate[]): Figure[] {
  const { mjds, errorSeconds, viterbi, model } = result;
  const windows = shortWindows({
    mjds,
    errorSeconds,
    residualSeconds: viterbi.residualSeconds,
    frequencyHz: model.frequencyHz,
  });
  const within = candidates.filter(
    ({ before, after }) => after > mjds[0] && before < mjds[mjds.length - 1],
  );
  return [
    sectionFigure(result),
    ...(windows.steps.length > 0 ? [shortWindowFigure(windows, within)] : []),
  ];
}

function candidateFigures(candidate: Candidate, results: Report['results']): Figure[] {
  const [result, { measurement }] = [results[candidate.section], candidate];
  const hasLnK = lnKOf(candidate) !== null;
  return [
    hasLnK && result ? vetoFigure(result, candidate) : null,
    hasLnK ? quietGapsFigure(results, candidate) : null,
    measurement && fitResidualsFigure(measurement),
    measurement && trackFitFigure(measurement),
    measurement && cornerFigure(measurement.timing, doubtCaution(doubtsOf(candidate))),
  ].filter((figure) => figure !== null);
}

function dmFigures({ dmPoints, dm }: Report): Figure[] {
  if (dmPoints.length === 0) return [];
  const choice = dm ? null : chooseDm(dmPoints);
  const figure = dmFigure(dmPoints, choice?.model ?? dm);
  const use = choice
    ? `${choice.reason} The search did not take this model off.`
    : 'It was taken off the ToAs before the search.';
  return [{ ...figure, caption: `${figure.caption} ${use}` }];
}

function populationOf(report: Report): Figure[] {
  const { pulsarName, candidates, completeness, catalogueMissed } = report;
  if (!completeness) return [];
  const glitches = candidates.flatMap((candidate) => {
    const { measurement: own } = candidate;
    const isDoubted = doubtsOf(candidate).length > 0;
    return own ? { mjd: own.epochMjd, deltaFHz: own.timing.deltaF, isDoubted } : [];
  });
  const history = {
    pulsar: pulsarName,
    searchedMjds: completeness.gaps.flatMap(({ before, after }) => [before, after]),
    glitches,
    completenessHz: completeness.overall.value,
  };
  return [
    completenessFigure(completeness, candidates, catalogueMissed),
    ...(glitches.length >= SEVERAL_GLITCHES ? populationFigures([history]) : []),
  ];
}

/** Every figure of a report, for the page and for files alike. */
export function reportFigures(report: Report): ReportFigures {
  const { results, candidates, solution } = report;
  return {
    spin: solution && markedSpin(solution, candidates, report),
    sections: results.map((result) => (result ? sectionFigures(result, candidates) : [])),
    candidates: candidates.map((candidate) => candidateFigures(candidate, results)),
    population: populationOf(report),
    dm: dmFigures(report),
  };
}
