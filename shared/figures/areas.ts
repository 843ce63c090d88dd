import type { EChartsOption } from 'echarts';
import { fractionOf, valueAt, type AreaAxis, type Box } from './style';

/** One pair of axes of a drawn figure, which is what a pointer can zoom or pick in. */
export interface Area {
  box: Box;
  x: AreaAxis;
  y: AreaAxis;
}

export interface Point {
  x: number;
  y: number;
}

/** One for each of a figure's grids, or null where `valueAxis` did not make its axes. */
export function areasOf(option: EChartsOption): (Area | null)[] {
  const [xAxes, yAxes] = [option.xAxis, option.yAxis].map(
    (axes) => [axes].flat() as { pointer?: AreaAxis }[],
  );
  return ([option.grid ?? []].flat() as Box[]).map(({ left, top, width, height }, i) => {
    const [x, y] = [xAxes[i].pointer, yAxes[i].pointer];
    return x && y ? { box: { left, top, width, height }, x, y } : null;
  });
}

/** In pixels from the top left corner of the area's box. */
export function pixelOf({ box, x, y }: Area, value: Point): Point {
  return {
    x: fractionOf(x.range, value.x) * box.width,
    y: (1 - fractionOf(y.range, value.y)) * box.height,
  };
}

export function valueOf({ box, x, y }: Area, pixel: Point): Point {
  return {
    x: valueAt(x.range, pixel.x / box.width),
    y: valueAt(y.range, 1 - pixel.y / box.height),
  };
}
