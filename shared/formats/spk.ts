import { InputError } from '../base/input-error';

/** NAIF's numbers for the bodies that timing needs. A planet's number is its system's. */
export const BODY = {
  barycentre: 0,
  venus: 2,
  earthMoon: 3,
  jupiter: 5,
  saturn: 6,
  uranus: 7,
  neptune: 8,
  sun: 10,
  earth: 399,
} as const;

/** The Chebyshev series for one body about another. Times are TDB seconds from J2000. */
export interface SpkSegment {
  target: number;
  centre: number;
  startSeconds: number;
  endSeconds: number;
  firstRecordSeconds: number;
  recordSeconds: number;
  recordCount: number;
  coefficientsPerAxis: number;
  /** A record's mid-time and half-length, then the coefficients of x, y and z in km. */
  readRecord(index: number): Float64Array;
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

/** Reads a binary SPK file (NAIF's DAF layout) in either byte order, without copying it. */
export function parseSpk(name: string, bytes: Uint8Array): Spk {
  const fail = (cause: string): InputError => new InputError(cause, { file: name });
  const damaged = (): InputError => fail('the ephemeris is cut short or damaged');
  const text = (at: number, count: number): string =>
    String.fromCharCode(...bytes.subarray(at, at + count))
      .replace(/[^ -~]/g, '')
      .trim();
  if (!['DAF/SPK', 'NAIF/DAF'].includes(text(0, 8))) {
    throw fail('this is not an SPK ephemeris. It should be a .bsp file, such as de440.bsp');
  }
  if (bytes.length < 2 * SPK_RECORD_BYTES) throw damaged();

  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const littleEndian = view.getInt32(8, true) === 2;
  const integer = (at: number): number => view.getInt32(at, littleEndian);
  const double = (at: number): number => view.getFloat64(at, littleEndian);

  const readSegment = (at: number): SpkSegment | null => {
    const [target, centre, frame, type, firstWord, lastWord] = [16, 20, 24, 28, 32, 36].map(
      (offset) => integer(at + offset),
    );
    const seriesCount = SERIES_BY_TYPE[type];
    if (!seriesCount || frame !== J2000_FRAME) return null;
    if (firstWord < 1 || lastWord < firstWord + 4 || lastWord * 8 > bytes.length) throw damaged();
    const [firstRecordSeconds, recordSeconds, recordWords, recordCount] = [4, 3, 2, 1].map((back) =>
      double((lastWord - back) * 8),
    );
    const coefficientsPerAxis = (recordWords - 2) / seriesCount;
    const fits = recordWords * recordCount + 4 === lastWord - firstWord + 1;
    if (!fits || !Number.isInteger(coefficientsPerAxis) || !(recordSeconds > 0)) throw damaged();
    return {
      target,
      centre,
      startSeconds: double(at),
      endSeconds: double(at + 8),
      firstRecordSeconds,
      recordSeconds,
      recordCount,
      coefficientsPerAxis,
      readRecord(index) {
        const start = (firstWord - 1 + index * recordWords) * 8;
        const record = new Float64Array(2 + 3 * coefficientsPerAxis);
        for (let i = 0; i < record.length; i++) record[i] = double(start + 8 * i);
        if (!(record[1] > 0)) throw damaged();
        return record;
      },
    };
  };

  const spk: Spk = { labels: [text(16, 60)], segments: [] };
  const seen = new Set<number>();
  for (let record = integer(76); record !== 0;) {
    const at = (record - 1) * SPK_RECORD_BYTES;
    if (!(at > 0 && at + 2 * SPK_RECORD_BYTES <= bytes.length) || seen.has(record)) throw damaged();
    seen.add(record);
    const count = double(at + 16);
    if (!(24 + count * SPK_SUMMARY_BYTES <= SPK_RECORD_BYTES)) throw damaged();
    for (let i = 0; i < count; i++) {
      const segment = readSegment(at + 24 + i * SPK_SUMMARY_BYTES);
      if (segment) spk.segments.push(segment);
      spk.labels.push(text(at + SPK_RECORD_BYTES + i * SPK_SUMMARY_BYTES, SPK_SUMMARY_BYTES));
    }
    record = double(at);
  }
  return spk;
}
