import type { SeriesOption, YAXisComponentOption } from 'echarts';
import type { SectionResult } from '../../detect/search';
import type { Veto, VetoName } from '../../detect/vetoes/veto';
import { extent, tabulate } from '../../base/numbers';
import { padded, valueAxis, type Range, type Scale } from '../style';
import { formatLnK, powerOfTen, readable } from '../units';
import type { Dash } from './legend';
import { line, type Frame, type Panel, type Vertex } from './stack';
import { steps } from './steps';

const DASHES: Dash[] = ['solid', [6, 3], [2, 2], [8, 3, 2, 3]];
const MAX_ROUNDS_NAMED = 4;

/** A veto's curve is a broad, pale band, through which the search's own still shows. */
const OVERLAYS: Record<VetoName, { name: string; group: number; dash: Dash }> = {
  'bracketing-toas': { name: 'no brackets', group: 3, dash: 'solid' },
  dispersion: { name: 'DM model', group: 5, dash: [7, 3] },
  'timing-noise': { name: 'coherent', group: 4, dash: [3, 3] },
};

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

export function lnKPanel(
  frame: Frame,
  { mjds, rounds, jumps, threshold }: SectionResult,
  scale: Scale,
  vetoes: readonly Veto[] = [],
): Panel {
  const height = scale === 'log' ? squeeze : (lnK: number): number => lnK;
  const { theme, viewMjd, axisIndex } = frame;
  const curveOf = (edges: number[], lnK: (number | null)[]): Vertex[] =>
    steps(
      edges,
      lnK.map((value) => (value !== null && Number.isFinite(value) ? height(value) : null)),
      viewMjd,
    );
  const curves = rounds.map(({ lnK }, i) => {
    const look = Math.min(i, MAX_ROUNDS_NAMED - 1);
    const more = i + 1 === MAX_ROUNDS_NAMED && rounds.length > i + 1 ? '+' : '';
    const name = i === 0 ? 'round 1' : `${i + 1}${more}`;
    return { name, color: theme.rounds[look], dash: DASHES[look], data: curveOf(mjds, lnK) };
  });
  const overlays = vetoes.flatMap(({ name, curve }) => {
    const look = OVERLAYS[name];
    const color = theme.groups[look.group];
    // A veto dates each gap by its end.
    return curve ? { ...look, color, data: curveOf(curve.mjds, curve.lnK.slice(1)) } : [];
  });
  const heightsOf = ({ data }: { data: Vertex[] }): number[] =>
    data.flatMap((point) => (point ? point[1] : []));
  // Beside a large glitch the coherent scan plunges, and would squash the rest.
  const peaksOnly = overlays.flatMap(heightsOf).filter((y) => y > 0);
  const heights = [...curves.flatMap(heightsOf), ...peaksOnly, height(threshold), height(-1)];
  const [low, high] = padded(extent(heights), 0.06);
  const range = frame.yRange ?? [low, high + ((high - low) * 18) / frame.box.height];
  const axis = valueAxis(theme, range, { size: 1 }, 'ln K');
  const limit = { name: `threshold ${readable(threshold)}`, color: theme.threshold, dash: [4, 4] };
  const level = viewMjd.map((mjd): Vertex => [mjd, height(threshold)]);
  const peaks: SeriesOption = {
    type: 'scatter',
    xAxisIndex: axisIndex,
    yAxisIndex: axisIndex,
    symbol: 'diamond',
    symbolSize: 8,
    silent: true,
    z: 5,
    label: {
      show: true,
      position: 'top',
      distance: 2,
      color: theme.text,
      fontSize: 11,
      textBorderColor: theme.background,
      textBorderWidth: 3,
      formatter: '{b}',
    },
    labelLayout: { hideOverlap: true },
    data: jumps.map(({ gap, lnK }, i) => ({
      name: formatLnK(lnK),
      value: [(mjds[gap] + mjds[gap + 1]) / 2, height(lnK)],
      // Forced jumps come first, and have no round of their own.
      itemStyle: { color: curves[i - rounds[0].given.length]?.color ?? theme.text, opacity: 1 },
    })),
  };
  return {
    title: TITLE,
    yAxis: scale === 'log' ? squeezedAxis(axis, lnKTicks(range, frame.box.height)) : axis,
    series: [
      line(frame, level, { color: limit.color, width: 1, type: limit.dash }),
      ...overlays.map(({ data, color, dash }) =>
        line(frame, data, { color, width: 2.4, type: dash, opacity: 0.55 }),
      ),
      ...curves
        .map(({ data, color, dash }) => line(frame, data, { color, width: 1.3, type: dash }))
        .reverse(),
      peaks,
    ],
    legend: [...curves.slice(0, MAX_ROUNDS_NAMED), ...overlays, limit],
  };
}
