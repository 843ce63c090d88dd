import { InputError, type Place } from '../base/input-error';
import { plus, type Vector } from '../base/vector';
import { baseName } from '../base/wording';
import { BODY, readSpk, type BinaryFile, type Spk, type SpkSegment } from '../formats/spk';
import { DAY_SECONDS, J2000_MJD } from '../time/mjd';
import { LIGHT_KM_PER_SECOND } from './constants';

/** A place in light-seconds and a velocity in units of c, on ICRF axes. */
export interface Motion {
  position: Vector;
  velocity: Vector;
}

/** For this long an outer planet's path is as good as straight. */
const NODE_SPACING_DAYS = 40;
const NODE_SPACING_SECONDS = NODE_SPACING_DAYS * DAY_SECONDS;

const toMjd = (seconds: number): number => J2000_MJD + seconds / DAY_SECONDS;

/** Adds a record's position (km) and velocity (km/s) to `state`. */
function addChebyshev(record: Float64Array, seconds: number, state: number[]): void {
  const count = (record.length - 2) / 3;
  const x = (seconds - record[0]) / record[1];
  for (let axis = 0; axis < 3; axis++) {
    const first = 2 + axis * count;
    // Clenshaw's recurrence, and its derivative beside it.
    let value = 0;
    let lastValue = 0;
    let slope = 0;
    let lastSlope = 0;
    for (let k = count - 1; k > 0; k--) {
      const nextSlope = 2 * value + 2 * x * slope - lastSlope;
      const nextValue = record[first + k] + 2 * x * value - lastValue;
      lastSlope = slope;
      slope = nextSlope;
      lastValue = value;
      value = nextValue;
    }
    state[axis] += record[first] + x * value - lastValue;
    state[axis + 3] += (value + x * slope - lastSlope) / record[1];
  }
}

/** The solar system's bodies, from an SPK file. Times are TDB seconds from J2000. */
export class Ephemeris {
  /** Such as DE405, where the file says; otherwise the file's name. */
  readonly name: string;
  private readonly segments: SpkSegment[];
  private readonly lastSeen = new Map<number, Motion & { seconds: number }>();

  /** Reads the part of a file that ToAs between these dates need. */
  static async load(file: BinaryFile, [firstMjd, lastMjd]: [number, number]): Promise<Ephemeris> {
    const toSeconds = (mjd: number): number => (mjd - J2000_MJD) * DAY_SECONDS;
    return new Ephemeris(
      file.name,
      await readSpk(file, [
        toSeconds(firstMjd - NODE_SPACING_DAYS),
        toSeconds(lastMjd + NODE_SPACING_DAYS),
      ]),
    );
  }

  private constructor(
    private readonly file: string,
    { labels, segments }: Spk,
  ) {
    // Where segments overlap, the SPK format gives the later one priority.
    this.segments = segments.reverse();
    const series = /(?:^|[^a-z])DE-?0?(\d{3})/i.exec([...labels, baseName(file)].join(' '));
    this.name = series ? `DE${series[1]}` : baseName(file);
    if (!this.has(BODY.earth) || !this.has(BODY.sun)) {
      const cause = 'the ephemeris needs the Earth and the Sun, as Chebyshev series (type 2 or 3)';
      throw new InputError(cause, { file });
    }
  }

  private has(body: number): boolean {
    return this.segments.some(({ target }) => target === body);
  }

  /** A body's motion about the solar system's barycentre. `place` is blamed for a bad date. */
  motion(body: number, seconds: number, place?: Place): Motion {
    const state = [0, 0, 0, 0, 0, 0];
    for (let links = 0; body !== BODY.barycentre; links++) {
      if (links > this.segments.length) {
        throw new InputError('the ephemeris is damaged', { file: this.file });
      }
      const segment = this.segmentFor(body, seconds, place);
      addChebyshev(segment.recordAt(seconds), seconds, state);
      body = segment.centre;
    }
    const c = LIGHT_KM_PER_SECOND;
    return {
      position: [state[0] / c, state[1] / c, state[2] / c],
      velocity: [state[3] / c, state[4] / c, state[5] / c],
    };
  }

  /** An outer planet's place, well enough for its Shapiro delay. Null if the file lacks it. */
  roughPosition(body: number, seconds: number): Vector | null {
    // Fixed dates to step from keep the answer the same whatever the order of the ToAs.
    const node = Math.round(seconds / NODE_SPACING_SECONDS) * NODE_SPACING_SECONDS;
    let seen = this.lastSeen.get(body);
    if (seen?.seconds !== node) {
      if (!this.has(body)) return null;
      // Next to the end of the file there may be no such date.
      if (!this.covering(body, node)) return this.motion(body, seconds).position;
      seen = { ...this.motion(body, node), seconds: node };
      this.lastSeen.set(body, seen);
    }
    return plus(seen.position, seen.velocity, seconds - seen.seconds);
  }

  private covering(body: number, seconds: number): SpkSegment | undefined {
    return this.segments.find(
      ({ target, covers }) => target === body && seconds >= covers[0] && seconds <= covers[1],
    );
  }

  private segmentFor(body: number, seconds: number, place?: Place): SpkSegment {
    const segment = this.covering(body, seconds);
    if (segment) return segment;
    const spans = this.segments
      .filter(({ target }) => target === body)
      .map(({ covers }) => covers.map(toMjd).join(' to '));
    if (spans.length === 0) throw new InputError(`body ${body} is missing`, { file: this.file });
    const date = `MJD ${toMjd(seconds).toFixed(1)}`;
    const cause = `${date} is outside the ephemeris ${this.name}, which covers ${spans.join(', ')}`;
    throw new InputError(cause, place ?? { file: this.file });
  }
}
