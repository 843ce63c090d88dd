import type { SectionResult } from '#shared/detect/search';
import { clamp } from '#shared/base/numbers';
import { valueOf, type Area, type Point } from '#shared/figures/areas';
import { pointDepth, type Residuals } from '#shared/figures/panels/points';
import { gapAt } from '#shared/figures/panels/steps';
import { fractionOf } from '#shared/figures/style';
import { formatLnK, inUnit, prefixedUnit } from '#shared/figures/units';
import { calendarDate } from '#shared/time/mjd';

const REACH_PIXELS = 12;
const MAX_ROUNDS = 4;

export function dateLine(mjd: number, decimals = 2): string {
  return `MJD ${mjd.toFixed(decimals)} · ${calendarDate(mjd)}`;
}

export function formatSeconds(seconds: number): string {
  return inUnit(seconds, prefixedUnit(Math.max(Math.abs(seconds), 1e-9), 's'));
}

/** "f 12.3 nHz", from an axis named "f (nHz)", to as many digits as a pixel is worth. */
export function axisLine(area: Area, which: 'x' | 'y', pixel: Point): string {
  const { name, unitSize: size, range, unplace = (place) => place } = area[which];
  const [, quantity = name, label = ''] = /^(.*) \((.*)\)$/.exec(name) ?? [];
  const place = valueOf(area, pixel)[which];
  const value = unplace(place);
  const step = unplace(place + (range[1] - range[0]) / 1000) - value;
  const digits = clamp(Math.round(Math.log10(Math.abs(value / step) || 1)), 1, 15);
  return `${quantity} ${inUnit(value, { size, label }, digits)}`.trim();
}

/** Where a residual is drawn. One that is off the scale is on the edge. */
export function pixelOfResidual(
  { box, x, y }: Area,
  { mjds, seconds }: Residuals,
  i: number,
): Point {
  return {
    x: fractionOf(x.range, mjds[i]) * box.width,
    y: pointDepth(seconds[i], y.range, box.height),
  };
}

/** The residuals in a box of pixels, or with one corner the nearest to it that is within reach. */
export function residualsAt(
  area: Area,
  residuals: Residuals,
  corner: Point,
  opposite?: Point,
): number[] {
  const reach = opposite ? 0 : REACH_PIXELS;
  const [from, to] = [corner.x - reach, (opposite ?? corner).x + reach].map(
    (x) => valueOf(area, { x, y: 0 }).x,
  );
  const near: { i: number; at: Point }[] = [];
  for (let i = 0; i < residuals.mjds.length; i++) {
    if (residuals.mjds[i] >= from && residuals.mjds[i] <= to) {
      near.push({ i, at: pixelOfResidual(area, residuals, i) });
    }
  }
  if (opposite) {
    return near.filter(({ at }) => at.y <= corner.y && at.y >= opposite.y).map(({ i }) => i);
  }
  const distance = ({ at }: (typeof near)[0]): number =>
    Math.hypot(at.x - corner.x, at.y - corner.y);
  const nearest = near.reduce(
    (best, one) => (distance(one) < distance(best) ? one : best),
    near[0],
  );
  return nearest && distance(nearest) <= reach ? [nearest.i] : [];
}

/** ln K in the gap that holds a date, round by round. */
export function lnKLine({ mjds, rounds }: SectionResult, mjd: number): string {
  const gap = gapAt(mjds, mjd);
  const values = rounds.flatMap(({ lnK }) => lnK[gap] ?? []).map(formatLnK);
  return `Gap ${gap + 1} · ${values.length > 0 ? `ln K ${values.slice(0, MAX_ROUNDS).join(', then ')}` : 'not tested'}`;
}
