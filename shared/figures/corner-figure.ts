import { SAMPLED, type Sampled, type TimingFit } from '../solution/measurement';
import type { Interval } from '../base/interval';
import { credibleRegions } from './credible-regions';
import { drawPlots, textAt } from './draw-plots';
import type { Canvas, Figure } from './figure';
import { formatInterval } from './intervals';
import { histogram, rangeAround, upright, type Axis, type Mark, type Plot } from './plot-parts';
import { FONT, type Box, type FigureTheme } from './style';
import { fdotUnit, fUnit, type Unit } from './units';

const plain = (label: string) => (): Unit => ({ size: 1, label });

const PARAMETERS: Record<Sampled, { name: string; column: string; unit(largest: number): Unit }> = {
  deltaPhi: { name: 'Δφ', column: 'delta_phi_turns', unit: plain('turns') },
  deltaFp: { name: 'lasting Δf', column: 'delta_f_p_hz', unit: fUnit },
  deltaFdotp: { name: 'Δḟ', column: 'delta_fdot_p_hz_s', unit: fdotUnit },
  deltaFddotp: {
    name: 'Δf̈',
    column: 'delta_fddot_p_hz_s2',
    unit: (largest) => ({ ...fdotUnit(largest), label: `${fdotUnit(largest).label}²` }),
  },
  deltaFd: { name: 'decaying Δf', column: 'delta_f_d_hz', unit: fUnit },
  tauDays: { name: 'τ', column: 'tau_days', unit: plain('days') },
  log10A: { name: 'log₁₀ A', column: 'log10_a', unit: plain('') },
  beta: { name: 'β', column: 'beta', unit: plain('') },
  efac: { name: 'EFAC', column: 'efac', unit: plain('') },
};

const MARGIN = { left: 84, right: 30, top: 34, bottom: 80, between: 5 };

interface Parameter {
  key: Sampled;
  samples: number[];
  axis: Axis;
  interval: Interval;
}

/** The fit's own intervals, so that the figure and the tables agree to the digit. */
function intervalOf(fit: TimingFit, key: Sampled): Interval | null | undefined {
  if (key === 'deltaFd') return fit.recovery?.deltaF;
  if (key === 'tauDays') return fit.recovery?.tauDays;
  return key === 'log10A' || key === 'beta' ? fit.redNoise?.[key] : fit[key];
}

function parametersOf(fit: TimingFit): Parameter[] {
  return SAMPLED.flatMap((key) => {
    const [samples, interval] = [fit.samples[key], intervalOf(fit, key)];
    // One that is pinned to the edge of its prior would be a row of flat lines.
    if (!samples?.length || !interval || interval.low === interval.high) return [];
    const sorted = samples.toSorted((a, b) => a - b);
    // A long tail would leave no room for the peak.
    const tail = Math.floor(0.002 * sorted.length);
    const range = rangeAround([sorted[tail], sorted[sorted.length - 1 - tail]], 0.08);
    const unit = PARAMETERS[key].unit(Math.max(-range[0], range[1]));
    const name = PARAMETERS[key].name + (unit.label && `\n(${unit.label})`);
    return [{ key, samples, interval, axis: { name, range, unit } }];
  });
}

function marginal(
  theme: FigureTheme,
  { samples, axis, interval }: Parameter,
): Pick<Plot, 'y' | 'marks'> {
  const { outline, peak } = histogram(samples, axis.range, 22);
  const y: Axis = { name: '', range: [0, peak * 1.1], bare: true };
  const ends = [...upright(interval.low, y), null, ...upright(interval.high, y)];
  return {
    y,
    marks: [
      { line: outline, colour: theme.points, fill: 0.25, width: 1 },
      { line: ends, colour: theme.muted, dash: [3, 3], width: 1 },
    ],
  };
}

function jointMarks({ points: colour }: FigureTheme, x: Parameter, y: Parameter): Mark[] {
  const { outlines, strays } = credibleRegions(x.samples, y.samples, [0.9, 0.5]);
  const regions = outlines.flat().map((line) => ({ line, colour, fill: 0.25, width: 0.8 }));
  return [{ dots: strays, colour, size: 1.3 }, ...regions];
}

function drawCorner(
  canvas: Canvas,
  parameters: Parameter[],
  caution: string,
): ReturnType<Figure['draw']> {
  const { theme, width, height } = canvas;
  const count = parameters.length;
  const across = Math.max(20, (width - MARGIN.left - MARGIN.right) / count);
  const down = Math.max(20, (height - MARGIN.top - MARGIN.bottom) / count);
  const boxAt = (row: number, column: number): Box => ({
    left: MARGIN.left + column * across,
    top: MARGIN.top + row * down,
    width: across - MARGIN.between,
    height: down - MARGIN.between,
  });
  const plots = parameters.flatMap((y, row) =>
    parameters.slice(0, row + 1).map((x, column): Plot => ({
      box: boxAt(row, column),
      small: true,
      x: { ...x.axis, bare: row < count - 1 },
      ...(row === column
        ? marginal(theme, x)
        : { y: { ...y.axis, bare: column > 0 }, marks: jointMarks(theme, x, y) }),
    })),
  );
  const headings = parameters.map(({ key, axis, interval }, i) => {
    const { left, top } = boxAt(i, i);
    const value = formatInterval(interval, { size: axis.unit?.size ?? 1, label: '' });
    const style = { font: `10px ${FONT}`, lineHeight: 13, verticalAlign: 'bottom' };
    return textAt(`${PARAMETERS[key].name}\n${value}`, [left + 2, top - 2], theme.text, style);
  });
  const warning = textAt(caution, [width - MARGIN.right, MARGIN.top], theme.text, {
    font: `bold 12px ${FONT}`,
    lineHeight: 17,
    align: 'right',
  });
  return drawPlots(canvas, plots, caution ? [...headings, warning] : headings);
}

/** The timing fit's posterior, a parameter at a time and in pairs. `caution` goes in the empty corner. */
export function cornerFigure(fit: TimingFit, caution = ''): Figure {
  const parameters = parametersOf(fit);
  const side = 100 + Math.max(400, 105 * parameters.length);
  return {
    name: 'corner',
    caption:
      "The timing fit's posterior. The contours hold 50% and 90% of the samples, and the dashed lines mark the 90% intervals.",
    size: { width: side, height: side },
    keepsSize: true,
    draw: (canvas) => drawCorner(canvas, parameters, caution),
    table: () => ({
      columns: parameters.map(({ key }) => PARAMETERS[key].column),
      rows: (parameters[0]?.samples ?? []).map((_, i) =>
        parameters.map(({ samples }) => samples[i]),
      ),
    }),
  };
}
