// The whole span, as every glitch paper shows it: residuals, f and ḟ on one time axis.
import { extent, median } from '../base/numbers';
import type { Figure, Table } from './figure';
import { curveSeries } from './panels/curve';
import { eventMarks, eventsPanel, eventsPixels, type Events } from './panels/events';
import { pointSeries, rangeOfPoints, type Points } from './panels/points';
import { stack, type Frame, type Layer, type Panel } from './panels/stack';
import type { SpinData } from './spin-data';
import { detrendedF } from './spin-trend';
import { padded, valueAxis, type Range } from './style';
import { fdotUnit, fUnit, inUnit, prefixedUnit, type Unit } from './units';

/** From the top, which is also the order of the figure's areas. `events` is the strip of glitches and notices. */
export const SPIN_PANELS = ['events', 'residuals', 'whitened', 'f', 'fdot'] as const;
export type SpinPanel = (typeof SPIN_PANELS)[number];

/** Left out, `glitches` are the solution's, with none in doubt. `breaks` add to the solution's. */
export type SpinMarks = Partial<Events>;

export interface SpinView extends SpinMarks {
  /** All the dates by default. */
  viewMjd?: Range;
  /** A panel with none fits what is in view. */
  yRanges?: Partial<Record<SpinPanel, Range>>;
  panels?: readonly SpinPanel[];
}

/** Where ḟ varies by less than this share of itself, its own digits would not fit on the axis. */
const LEAST_FDOT_SHARE = 5e-4;

/** All the dates, with a margin. */
export const spinSpanMjd = ({ mjds, breaks }: SpinData): Range =>
  padded(extent([...extent(mjds), ...breaks.flat()]), 0.01);

const restartsOf = ({ glitches, breaks }: SpinData): number[] => [
  ...glitches.map(({ after }) => after),
  ...breaks.map(([, to]) => to),
];

const largestIn = ([low, high]: Range): number => Math.max(-low, high);

function residualsPanel(frame: Frame, data: SpinData, isWhitened: boolean): Panel {
  const { theme, viewMjd } = frame;
  const { mjds, residualSeconds, whitenedSeconds } = data;
  const points: Points = {
    mjds,
    values: isWhitened ? whitenedSeconds : residualSeconds,
    errors: data.errorSeconds,
    masked: data.outliers,
    maskedName: 'outlier',
    hasWildOnes: isWhitened,
  };
  const range = frame.yRange ?? rangeOfPoints(points, viewMjd) ?? [-1e-3, 1e-3];
  const unit = prefixedUnit(largestIn(range), 's');
  const { series, legend } = pointSeries(frame, points, range, unit);
  if (isWhitened) {
    const yAxis = valueAxis(theme, range, unit, `Whitened (${unit.label})`);
    return { title: 'With the timing noise taken out', yAxis, series, legend };
  }
  const noise = { name: 'timing noise', color: theme.groups[1], dash: 'solid' } as const;
  const values = residualSeconds.map((seconds, i) => seconds - whitenedSeconds[i]);
  const curve = { mjds, values, restartMjds: restartsOf(data) };
  // Dense points would hide it.
  const onTop = curveSeries(frame, curve, range, unit, noise.color).map((one) => ({
    ...one,
    z: 5,
  }));
  return {
    title: 'Post-fit residuals',
    yAxis: valueAxis(theme, range, unit, `Residual (${unit.label})`),
    series: [...series, ...onTop],
    legend: [noise, ...legend],
  };
}

interface Banded {
  title: string;
  name: string;
  values: number[];
  errors: number[];
  unitFor(range: Range): Unit;
}

function bandedPanel(frame: Frame, data: SpinData, banded: Banded): Panel {
  const { theme, viewMjd, yRange } = frame;
  const { title, name, values, errors, unitFor } = banded;
  const { mjds } = data;
  // Beside a step the errors soar, and would squash the rest.
  const longest = 3 * median(errors);
  const reaches = errors.map((error) => Math.min(error, longest));
  const [low, high] = rangeOfPoints({ mjds, values, errors: reaches }, viewMjd) ?? extent(values);
  // The trend in f follows the dates in view, and may leave a range that was set for others.
  const isKept = yRange && yRange[0] < high && yRange[1] > low;
  const range: Range = isKept ? yRange : [low, high];
  const unit = unitFor(range);
  const curve = { mjds, values, errors, restartMjds: restartsOf(data) };
  return {
    title,
    yAxis: valueAxis(theme, range, unit, `${name} (${unit.label})`),
    series: curveSeries(frame, curve, range, unit, theme.points),
    legend: [{ name: '±1σ', color: theme.points, opacity: 0.3, marker: 'rect' }],
  };
}

function fPanel(frame: Frame, data: SpinData): Panel {
  const { hz, trend } = detrendedF(data, frame.viewMjd);
  return bandedPanel(frame, data, {
    title: `Spin frequency, less ${trend}`,
    name: 'f − trend',
    values: hz,
    errors: data.fSdHz,
    unitFor: (range) => fUnit(largestIn(range)),
  });
}

function fdotPanel(frame: Frame, data: SpinData): Panel {
  const { fdotHzPerSecond: whole, fdotSdHzPerSecond: errors } = data;
  const [low, high] = extent(whole);
  const typical = Number(median(whole).toPrecision(7));
  const origin = high - low < LEAST_FDOT_SHARE * Math.abs(typical) ? typical : 0;
  const less = `, less ḟ₀ = ${inUnit(origin, fdotUnit(origin), 7)}`;
  return bandedPanel(frame, data, {
    title: `Spin-down${origin ? less : ''}`,
    name: origin ? 'ḟ − ḟ₀' : 'ḟ',
    values: whole.map((value) => value - origin),
    errors,
    unitFor: (range) => fdotUnit(largestIn(range)),
  });
}

function layerOf(name: SpinPanel, data: SpinData, view: SpinView, events: Events): Layer {
  if (name === 'events') {
    return { share: 0, pixels: eventsPixels(events), panel: (frame) => eventsPanel(frame, events) };
  }
  const bare = (frame: Frame): Panel => {
    if (name === 'f') return fPanel(frame, data);
    if (name === 'fdot') return fdotPanel(frame, data);
    return residualsPanel(frame, data, name === 'whitened');
  };
  return {
    share: name === 'whitened' ? 3 : 4,
    yRange: view.yRanges?.[name],
    panel(frame) {
      const panel = bare(frame);
      return { ...panel, series: [eventMarks(frame, events), ...panel.series] };
    },
  };
}

function spinTable(data: SpinData, viewMjd: Range): Table {
  const columns = {
    mjd: data.mjds,
    residual_s: data.residualSeconds,
    whitened_s: data.whitenedSeconds,
    error_s: data.errorSeconds,
    outlier: data.outliers,
    f_hz: data.fHz,
    f_less_trend_hz: detrendedF(data, viewMjd).hz,
    f_sd_hz: data.fSdHz,
    fdot_hz_s: data.fdotHzPerSecond,
    fdot_sd_hz_s: data.fdotSdHzPerSecond,
  };
  return {
    columns: Object.keys(columns),
    rows: data.mjds.map((_, i) => Object.values(columns).map((values) => values[i])),
  };
}

export function spinFigure(data: SpinData, view: SpinView = {}): Figure {
  const { viewMjd = spinSpanMjd(data), panels = SPIN_PANELS, catalogueMjds = [] } = view;
  const glitches = view.glitches ?? data.glitches.map(({ mjd }) => ({ mjd, isDoubted: false }));
  const breaks = [...data.breaks, ...(view.breaks ?? [])];
  return {
    name: 'spin',
    caption: `The timing solution. From the top: the post-fit residuals, the same with the timing noise taken out, the spin frequency f less ${detrendedF(data, viewMjd).trend}, and ḟ. Bands and bars give 1σ. A line marks each glitch, and is dashed for one that is in doubt.`,
    size: { width: 900, height: 80 + 150 * panels.length },
    draw(canvas) {
      // Notices are for whoever times the pulsar, and not for a paper's readers.
      const notices = canvas.theme.isPrint ? [] : (view.notices ?? []);
      const events = { glitches, breaks, notices, catalogueMjds };
      const layers = panels.map((name) => layerOf(name, data, view, events));
      return stack(canvas, viewMjd, layers);
    },
    table: () => spinTable(data, viewMjd),
  };
}
