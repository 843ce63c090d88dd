import type { Vector } from '../base/vector';

/** Where a ToA was taken. It is kept so that a fit can move the pulsar without barycentring again. */
export interface Geometry {
  /** From the barycentre and from the Sun, in light-seconds. */
  site: Vector;
  sunToSite: Vector;
  /** In units of c. */
  velocity: Vector;
  /** The site's clock against the time scale's, by which frequencies are divided. */
  clockRate: number;
}

const WIDTH = 10;

/** The geometry of every ToA. As objects, a million would take half a gigabyte. */
export class Geometries {
  private values: Float64Array | null = null;

  constructor(private readonly count: number) {}

  set(toa: number, { site, sunToSite, velocity, clockRate }: Geometry): void {
    this.values ??= new Float64Array(WIDTH * this.count);
    this.values.set([...site, ...sunToSite, ...velocity, clockRate], WIDTH * toa);
  }

  /** Null for a ToA that was given at the barycentre. */
  get(toa: number): Geometry | null {
    const { values } = this;
    const at = WIDTH * toa;
    if (!values?.[at + 9]) return null;
    const vector = (from: number): Vector => [values[from], values[from + 1], values[from + 2]];
    return {
      site: vector(at),
      sunToSite: vector(at + 3),
      velocity: vector(at + 6),
      clockRate: values[at + 9],
    };
  }
}
