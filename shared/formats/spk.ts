import { InputError } from '../base/input-error';

/** NAIF's numbers for the bodies that timing needs. A planet's number is its system's. */
export const BODY = {
  barycentre: 0,
  earthMoon: 3,
  jupiter: 5,
  saturn: 6,
  uranus: 7,
  neptune: 8,
  sun: 10,
  earth: 399,
} as const;

/** A file that is read in parts. An ephemeris may be gigabytes, of which timing needs little. */
export interface BinaryFile {
  name: string;
  /** Gives fewer bytes where the file ends. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** Times in an SPK file are TDB seconds from J2000. */
export type TimeSpan = [startSeconds: number, endSeconds: number];

/** The Chebyshev series for one body about another. */
export interface SpkSegment {
  target: number;
  centre: number;
  covers: TimeSpan;
  /** The record for a time: its mid-time and half-length, then the coefficients of x, y, z in km. */
  recordAt(seconds: number): Float64Array;
}

export interface Spk {
  /** The file's and its segments' own names, which usually say which ephemeris it is. */
  labels: string[];
  segments: SpkSegment[];
}

export const SPK_RECORD_BYTES = 1024;
export const SPK_SUMMARY_BYTES = 40;
const J2000_FRAME = 1;
/** The series in a record: positions alone in type 2, velocities too in type 3. */
const SERIES_BY_TYPE: Record<number, number> = { 2: 3, 3: 6 };
const WANTED_BODIES: number[] = Object.values(BODY);

function textOf(view: DataView, at: number, count: number): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, count);
  return String.fromCharCode(...bytes)
    .replace(/[^ -~]/g, '')
    .trim();
}

/** NAIF's DAF layout, in either byte order. */
class DafReader {
  littleEndian = true;

  constructor(private readonly file: BinaryFile) {}

  damaged(): InputError {
    return new InputError('the ephemeris is cut short or damaged', { file: this.file.name });
  }

  async view(offset: number, length: number): Promise<DataView> {
    if (!Number.isSafeInteger(offset) || offset < 0) throw this.damaged();
    const bytes = await this.file.read(offset, length);
    if (bytes.length < length) throw this.damaged();
    return new DataView(bytes.buffer, bytes.byteOffset, length);
  }

  /** Words count from 1. */
  async words(first: number, count: number): Promise<Float64Array> {
    const { buffer, byteOffset } = await this.view(8 * (first - 1), 8 * count);
    const bytes = new Uint8Array(buffer, byteOffset, 8 * count).slice();
    // Typed arrays are little-endian. Reversing the bytes reverses the words as well.
    return this.littleEndian
      ? new Float64Array(bytes.buffer)
      : new Float64Array(bytes.reverse().buffer).reverse();
  }

  /** Null for a segment that timing cannot use. */
  async segment(summaries: DataView, at: number, wanted: TimeSpan): Promise<SpkSegment | null> {
    const [target, centre, frame, type, firstWord, lastWord] = [16, 20, 24, 28, 32, 36].map(
      (offset) => summaries.getInt32(at + offset, this.littleEndian),
    );
    const seriesCount = SERIES_BY_TYPE[type];
    if (!seriesCount || frame !== J2000_FRAME || !WANTED_BODIES.includes(target)) return null;
    const [startSeconds, recordSeconds, recordWords, recordCount] = await this.words(
      lastWord - 3,
      4,
    );
    const coefficients = (recordWords - 2) / seriesCount;
    const fits = recordWords * recordCount + 4 === lastWord - firstWord + 1;
    const whole = [coefficients, recordCount].every(
      (count) => Number.isInteger(count) && count > 0,
    );
    if (!fits || !whole || !(recordSeconds > 0) || !Number.isFinite(startSeconds)) {
      throw this.damaged();
    }

    const indexAt = (seconds: number): number =>
      Math.max(0, Math.min(Math.floor((seconds - startSeconds) / recordSeconds), recordCount - 1));
    const [first, last] = wanted.map(indexAt);
    const records = await this.words(
      firstWord + first * recordWords,
      (last - first + 1) * recordWords,
    );
    for (let i = 1; i < records.length; i += recordWords) {
      if (!(records[i] > 0)) throw this.damaged();
    }
    if ([NaN, Infinity, -Infinity].some((bad) => records.includes(bad))) throw this.damaged();
    return {
      target,
      centre,
      covers: [
        summaries.getFloat64(at, this.littleEndian),
        summaries.getFloat64(at + 8, this.littleEndian),
      ],
      recordAt(seconds) {
        const start = (indexAt(seconds) - first) * recordWords;
        return records.subarray(start, start + 2 + 3 * coefficients);
      },
    };
  }
}

/** Reads the records of an SPK file that the wanted times need. */
export async function readSpk(file: BinaryFile, wanted: TimeSpan): Promise<Spk> {
  if (!/^(DAF\/SPK|NAIF\/DAF)/.test(String.fromCharCode(...(await file.read(0, 8))))) {
    const cause = 'this is not an SPK ephemeris. It should be a .bsp file, such as de440.bsp';
    throw new InputError(cause, { file: file.name });
  }
  const daf = new DafReader(file);
  const header = await daf.view(0, SPK_RECORD_BYTES);
  daf.littleEndian = header.getInt32(8, true) === 2;

  const spk: Spk = { labels: [textOf(header, 16, 60)], segments: [] };
  const seen = new Set<number>();
  for (let record = header.getInt32(76, daf.littleEndian); record !== 0;) {
    // A record of summaries is followed by one of their names.
    const view = await daf.view((record - 1) * SPK_RECORD_BYTES, 2 * SPK_RECORD_BYTES);
    const count = view.getFloat64(16, daf.littleEndian);
    if (seen.has(record) || !(count >= 0 && 24 + count * SPK_SUMMARY_BYTES <= SPK_RECORD_BYTES)) {
      throw daf.damaged();
    }
    seen.add(record);
    const offsets = Array.from({ length: count }, (_, i) => i * SPK_SUMMARY_BYTES);
    const segments = await Promise.all(offsets.map((at) => daf.segment(view, 24 + at, wanted)));
    spk.segments.push(...segments.filter((segment) => segment !== null));
    spk.labels.push(...offsets.map((at) => textOf(view, SPK_RECORD_BYTES + at, SPK_SUMMARY_BYTES)));
    record = view.getFloat64(0, daf.littleEndian);
  }
  return spk;
}
