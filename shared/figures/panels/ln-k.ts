import type { SeriesOption, YAXisComponentOption } from 'echarts';
import type { Candidate } from '../../detect/candidate';
import type { SectionResult } from '../../detect/search';
import type { Veto, VetoName } from '../../detect/vetoes/veto';
import { extent, tabulate } from '../../base/numbers';
import { padded, valueAxis, type FigureTheme, type Range, type Scale } from '../style';
import { formatLnK, powerOfTen, readable } from '../units';
import { vetoCurveTitle } from '../veto-titles';
import type { LegendItem } from './legend';
import { line, type Frame, type Panel, type Vertex } from './stack';
import { steps } from './steps';

const VETO_GROUPS: Record<VetoName, number> = {
  'bracketing-toas': 3,
  dispersion: 2,
  'timing-noise': 1,
};

export const vetoColour = (theme: FigureTheme, name: VetoName): string =>
  theme.groups[VETO_GROUPS[name]];

/** ln K runs from −5 to 1e5 in one plot: this scale is linear near zero and logarithmic beyond. */
const squeeze = (lnK: number): number => Math.asinh(lnK / 2);
const unsqueeze = (y: number): number => 2 * Math.sinh(y);

function lnKTicks([low, high]: Range, pixels: number): number[] {
  const sizes = [1, 2, 3, 5, ...tabulate(12, (power) => 10 ** (power + 1))];
  const leastStep = (15 * (high - low)) / pixels;
  const spaced = [0];
  // Powers of ten are placed first, and small values fill what room is left.
  for (const y of [...sizes.slice(4), ...sizes.slice(0, 4).reverse()].map(squeeze)) {
    if (spaced.every((other) => Math.abs(other - y) >= leastStep)) spaced.push(y, -y);
  }
  return spaced.filter((y) => y > low && y < high);
}

function lnKLabel(y: number): string {
  const lnK = Math.round(unsqueeze(y));
  if (Math.abs(lnK) < 1e4) return readable(lnK);
  return (lnK < 0 ? '−' : '') + powerOfTen(Math.round(Math.log10(Math.abs(lnK))));
}

function squeezedAxis(axis: YAXisComponentOption, customValues: number[]): YAXisComponentOption {
  const labels = { showMinLabel: true, showMaxLabel: true, customValues, formatter: lnKLabel };
  return {
    ...axis,
    axisTick: { ...axis.axisTick, customValues },
    axisLabel: { ...axis.axisLabel, ...labels },
  } as YAXisComponentOption;
}

const TITLE = 'Evidence for a glitch in each gap';

/** Holds the place of a search that is still to come. */
export function blankLnKPanel({ theme }: Frame): Panel {
  return {
    title: TITLE,
    yAxis: valueAxis(theme, [-6, 6], { size: 1 }, 'ln K'),
    series: [],
    legend: [],
  };
}

/** What the user is looking into. */
export interface Inspected {
  /** The round that found it is the bold one. By default that is the first. */
  candidate?: Pick<Candidate, 'gaps'>;
  /** Its curve lies over the search's own. */
  veto?: Veto;
}

/** The last round that tested all of a candidate's gaps. A forced jump has none of its own. */
export const roundOf = ({ rounds }: Pick<SectionResult, 'rounds'>, gaps: number[]): number =>
  Math.max(
    0,
    gaps.length > 0
      ? rounds.findLastIndex(({ given }) => !gaps.some((gap) => given.includes(gap)))
      : 0,
  );

/**
 * A diamond for each candidate, over its own gap. Where the solution has moved that from the HMM's
 * jump, a line leads to it from a dot on the jump.
 */
function peakSeries(
  frame: Frame,
  { mjds, jumps, candidates }: SectionResult,
  height: (lnK: number) => number,
): SeriesOption[] {
  const { theme, axisIndex } = frame;
  const peaks = jumps.map(({ gap, lnK }) => {
    const own = candidates.find((one) => one.gaps.includes(gap) && one.lnK === lnK);
    const at = (i: number): [number, number] => [(mjds[i] + mjds[i + 1]) / 2, height(lnK)];
    return { name: formatLnK(lnK), jump: at(gap), shown: own && at(own.gap) };
  });
  const scatter = {
    type: 'scatter',
    xAxisIndex: axisIndex,
    yAxisIndex: axisIndex,
    itemStyle: { color: theme.text, opacity: 1 },
    silent: true,
    z: 5,
  } as const;
  const label = {
    show: true,
    position: 'top',
    distance: 2,
    color: theme.text,
    fontSize: 11,
    textBorderColor: theme.background,
    textBorderWidth: 3,
    formatter: '{b}',
  } as const;
  const leaders = peaks.flatMap(({ jump, shown }) => (shown ? [jump, shown, null] : []));
  return [
    line(frame, leaders, { color: theme.text, width: 0.8 }),
    { ...scatter, symbolSize: 3.5, data: peaks.map(({ jump }) => jump) },
    {
      ...scatter,
      symbol: 'diamond',
      symbolSize: 8,
      label,
      labelLayout: { hideOverlap: true },
      data: peaks.flatMap(({ name, shown }) => (shown ? { name, value: shown } : [])),
    },
  ];
}

export function lnKPanel(
  frame: Frame,
  result: SectionResult,
  scale: Scale,
  { candidate, veto }: Inspected = {},
): Panel {
  const { mjds, rounds, threshold } = result;
  const height = scale === 'log' ? squeeze : (lnK: number): number => lnK;
  const { theme, viewMjd } = frame;
  const curveOf = (edges: number[], lnK: (number | null)[]): Vertex[] =>
    steps(
      edges,
      lnK.map((value) => (value !== null && Number.isFinite(value) ? height(value) : null)),
      viewMjd,
    );
  const round = roundOf(result, candidate?.gaps ?? []);
  const own = curveOf(mjds, rounds[round].lnK);
  const others = rounds.flatMap(({ lnK }, i) => (i === round ? [] : [...curveOf(mjds, lnK), null]));
  // A veto dates each gap by its end.
  const overlay = veto?.curve ? curveOf(veto.curve.mjds, veto.curve.lnK.slice(1)) : [];
  const level = viewMjd.map((mjd): Vertex => [mjd, height(threshold)]);
  const ownName = rounds.length > 1 ? `round ${round + 1}` : 'search';
  const othersName = rounds.length > 2 ? 'other rounds' : `round ${2 - round}`;
  // They differ in width and dash as well as in colour.
  const lines: (LegendItem & { data: Vertex[] })[] = [
    { data: own, name: ownName, color: theme.points, width: 1.5 },
    { data: others, name: othersName, color: theme.muted, width: 0.7, opacity: 0.7 },
    {
      data: overlay,
      name: veto ? vetoCurveTitle(veto.name) : '',
      color: veto ? vetoColour(theme, veto.name) : '',
      width: 4,
      opacity: 0.55,
    },
    {
      data: level,
      name: `threshold ${readable(threshold)}`,
      color: theme.threshold,
      width: 1,
      dash: [4, 4],
    },
  ];
  const shown = lines
    .filter(({ data }) => data.length > 0)
    .map((one) => ({ dash: 'solid' as const, ...one }));
  const heightsOf = (data: Vertex[]): number[] => data.flatMap((point) => (point ? point[1] : []));
  // Beside a large glitch the coherent scan plunges, and would squash the rest.
  const peaksOnly = heightsOf(overlay).filter((y) => y > 0);
  const heights = [...heightsOf([...own, ...others]), ...peaksOnly, height(threshold), height(-1)];
  const [low, high] = padded(extent(heights), 0.06);
  const range = frame.yRange ?? [low, high + ((high - low) * 18) / frame.box.height];
  const axis = valueAxis(theme, range, { size: 1 }, 'ln K');
  return {
    title: TITLE,
    yAxis: scale === 'log' ? squeezedAxis(axis, lnKTicks(range, frame.box.height)) : axis,
    series: [
      ...shown
        .map(({ data, color, width, opacity, dash }) =>
          line(frame, data, { color, width, opacity, type: dash }),
        )
        .reverse(),
      ...peakSeries(frame, result, height),
    ],
    legend: shown,
  };
}
