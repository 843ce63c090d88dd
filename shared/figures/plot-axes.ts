// Linear, logarithmic and mixed axes. ECharts is given places along a linear axis, and their labels.
import { tabulate } from '../base/numbers';
import type { Canvas } from './figure';
import type { Axis, Plot } from './plot-parts';
import { fittedName, valueAxis, type AreaAxis, type FigureTheme, type Range } from './style';
import { powerOfTen, readable } from './units';

export function place({ unit, linearWithin, log }: Axis, value: number): number {
  if (log) return Math.log10(value);
  return linearWithin ? Math.asinh(value / linearWithin) : value / (unit?.size ?? 1);
}

function unplace({ unit, linearWithin, log }: Axis, at: number): number {
  if (log) return 10 ** at;
  return linearWithin ? linearWithin * Math.sinh(at) : at * (unit?.size ?? 1);
}

const endsOf = (axis: Axis): Range => axis.range.map((end) => place(axis, end)) as Range;

/** The range in view, if the user has zoomed this axis. */
export const zoomedRange = ({ zoomOf }: Canvas, axis: Axis): Range | undefined =>
  zoomOf?.(endsOf(axis))?.map((at) => unplace(axis, at)) as Range | undefined;

/** Zero and the powers of ten: fewer where they would crowd, and their triples too where there is room. */
function decadeTicks(axis: Axis, linearWithin: number, pixels: number): Map<number, string> {
  const size = axis.unit?.size ?? 1;
  const [low, high] = endsOf(axis);
  const decadePixels = (pixels * Math.LN10) / (high - low);
  const stride = Math.ceil(30 / decadePixels);
  const first = Math.ceil(Math.log10((0.45 * linearWithin) / size) + (stride - 1) / 2);
  const ticks = tabulate(16, (i) => first + i * stride).flatMap((power) => {
    const isPlain = Math.abs(power) < 4;
    return (isPlain && decadePixels > 65 ? [1, 3] : [1]).flatMap((times): [number, string][] => {
      const value = times * 10 ** power;
      const label = isPlain ? readable(value) : powerOfTen(power);
      return [
        [place(axis, size * value), label],
        [place(axis, -size * value), `−${label}`],
      ];
    });
  });
  const clearOfZero = ticks.filter(([at]) => (Math.abs(at) / (high - low)) * pixels > 14);
  return new Map([...clearOfZero, [0, '0'] as const].filter(([at]) => at > low && at < high));
}

/** The pixels that a decade needs for each set of numbers. */
const LOG_TICKS: [number, number[]][] = [
  [320, [1, 1.5, 2, 3, 4, 5, 7]],
  [200, [1, 2, 3, 5]],
  [100, [1, 2, 5]],
  [60, [1, 3]],
];

/** As many round numbers in each decade as there is room for. */
function logTicks(axis: Axis, pixels: number): Map<number, string> {
  const size = axis.unit?.size ?? 1;
  const [low, high] = axis.range.map((end) => Math.log10(end / size));
  const decadePixels = pixels / (high - low);
  const [, leads] = LOG_TICKS.find(([least]) => decadePixels >= least) ?? [0, [1]];
  const ticks = tabulate(Math.ceil(high) - Math.floor(low), (i) => Math.floor(low) + i)
    .flatMap((power) => leads.map((lead) => lead * 10 ** power))
    .filter((value) => Math.log10(value) > low && Math.log10(value) < high);
  return new Map(ticks.map((value) => [place(axis, value * size), readable(value)]));
}

/** Null where evenly spaced ticks will do. */
function ticksOf(axis: Axis, pixels: number): Map<number, string> | null {
  const { log, linearWithin, range, unit } = axis;
  if (!log && !linearWithin) return null;
  const ticks = linearWithin ? decadeTicks(axis, linearWithin, pixels) : logTicks(axis, pixels);
  if (ticks.size >= 2) return ticks;
  // A narrow range holds too few powers of ten.
  const size = unit?.size ?? 1;
  const [low, high] = range.map((end) => end / size);
  const decade = 10 ** Math.floor(Math.log10((high - low) / 2));
  const step = decade * ((high - low) / decade > 10 ? 5 : (high - low) / decade > 5 ? 2 : 1);
  const values = tabulate(6, (i) => (Math.ceil(low / step) + i) * step).filter(
    (value) => value < high,
  );
  return new Map(values.map((value) => [place(axis, value * size), readable(value, 9)]));
}

/** `range` is the part of the axis that is in view. */
export function axisOption(
  theme: FigureTheme,
  { box, small, ...plot }: Plot,
  which: 'x' | 'y',
  range = plot[which].range,
): object {
  const axis = { ...plot[which], range };
  const pixels = which === 'x' ? box.width : box.height;
  const name = axis.bare ? '' : which === 'x' ? axis.name : fittedName(axis.name, pixels);
  const base = valueAxis(theme, endsOf(axis), { size: 1 }, name);
  const pointer: AreaAxis = {
    range: endsOf(axis),
    unitSize: 1,
    name: axis.name.replace('\n', ' '),
    whole: endsOf(plot[which]),
    unplace: (at) => unplace(axis, at) / (axis.unit?.size ?? 1),
  };
  const ticks = ticksOf(axis, pixels);
  const customValues = ticks ? [...ticks.keys()] : undefined;
  return {
    ...base,
    pointer,
    nameGap: small ? 46 : which === 'x' ? 26 : 54,
    nameTextStyle: { ...base.nameTextStyle, fontSize: small ? 11 : 12, lineHeight: 14 },
    splitNumber: small ? 3 : Math.max(3, Math.round(pixels / (which === 'x' ? 110 : 50))),
    axisTick: { ...base.axisTick, show: !axis.bare, customValues, length: small ? 3 : 5 },
    axisLabel: {
      ...base.axisLabel,
      show: !axis.bare,
      ...(small && { fontSize: 10, margin: 5, rotate: which === 'x' ? 45 : 0 }),
      ...(ticks && {
        customValues,
        showMinLabel: true,
        showMaxLabel: true,
        formatter: (at: number) => ticks.get(at) ?? '',
      }),
    },
  };
}
