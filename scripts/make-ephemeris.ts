// Repacks JPL's DE405 from Debian's casacore-data-jpl-de405 as an SPK file, with only the bodies
// that timing needs:  npx tsx scripts/make-ephemeris.ts [table.f0i] [output.bsp]
import { readFileSync, writeFileSync } from 'node:fs';
import { BODY, SPK_RECORD_BYTES, SPK_SUMMARY_BYTES } from '#shared/formats/spk';
import { DAY_SECONDS, J2000_MJD } from '#shared/time/mjd';

const [
  tablePath = '/usr/share/casacore/data/ephemerides/DE405/table.f0i',
  outputPath = 'resources/de405.bsp',
] = process.argv.slice(2);

// The layout of casacore's table, which does not hold its own dates.
const TABLE_BYTES = 9_326_892;
const FIRST_BLOCK_BYTE = 28;
const BLOCK_BYTES = 8160;
const BLOCK_COUNT = 1143;
const BLOCK_SECONDS = 32 * DAY_SECONDS;
const START_SECONDS = (36912 - J2000_MJD) * DAY_SECONDS;
const EARTH_MOON_MASS_RATIO = 81.30056;

interface Series {
  target: number;
  firstIndex: number;
  coefficients: number;
  intervals: number;
  centre?: number;
  factor?: number;
}

const SERIES: Series[] = [
  { target: BODY.earthMoon, firstIndex: 228, coefficients: 13, intervals: 2 },
  { target: BODY.jupiter, firstIndex: 339, coefficients: 8, intervals: 1 },
  { target: BODY.saturn, firstIndex: 363, coefficients: 7, intervals: 1 },
  { target: BODY.uranus, firstIndex: 384, coefficients: 6, intervals: 1 },
  { target: BODY.neptune, firstIndex: 402, coefficients: 6, intervals: 1 },
  { target: BODY.sun, firstIndex: 750, coefficients: 11, intervals: 2 },
  // The table has the geocentric Moon, which the Earth mirrors about their barycentre.
  {
    target: BODY.earth,
    firstIndex: 438,
    coefficients: 13,
    intervals: 8,
    centre: BODY.earthMoon,
    factor: -1 / (1 + EARTH_MOON_MASS_RATIO),
  },
];

/** The words of a type 2 segment: its records, then its directory. */
function segmentWords(table: Buffer, series: Series): number[] {
  const recordSeconds = BLOCK_SECONDS / series.intervals;
  const recordCount = BLOCK_COUNT * series.intervals;
  const size = 3 * series.coefficients;
  const words: number[] = [];
  for (let record = 0; record < recordCount; record++) {
    const block = FIRST_BLOCK_BYTE + BLOCK_BYTES * Math.floor(record / series.intervals);
    const first = series.firstIndex + size * (record % series.intervals);
    words.push(START_SECONDS + (record + 0.5) * recordSeconds, recordSeconds / 2);
    for (let i = 0; i < size; i++) {
      words.push(table.readDoubleLE(block + 8 * (first + i)) * (series.factor ?? 1));
    }
  }
  words.push(START_SECONDS, recordSeconds, size + 2, recordCount);
  return words;
}

function spkFile(segments: number[][]): Buffer {
  const headerBytes = 3 * SPK_RECORD_BYTES;
  const bytes = headerBytes + 8 * segments.reduce((count, words) => count + words.length, 0);
  const file = Buffer.alloc(Math.ceil(bytes / SPK_RECORD_BYTES) * SPK_RECORD_BYTES);
  const writeIntegers = (at: number, ...values: number[]): void =>
    values.forEach((value, i) => file.writeInt32LE(value, at + 4 * i));

  file.write('DAF/SPK ', 0);
  writeIntegers(8, 2, 6);
  file.write('DE405'.padEnd(60), 16);
  writeIntegers(76, 2, 2, bytes / 8 + 1);
  file.write('LTL-IEEE', 88);
  file.write('FTPSTR:\r:\n:\r\n:\r\0:\x81:\x10\xce:ENDFTP', 699, 'latin1');
  file.writeDoubleLE(segments.length, SPK_RECORD_BYTES + 16);

  let word = headerBytes / 8;
  segments.forEach((words, i) => {
    const { target, centre = BODY.barycentre } = SERIES[i];
    const summary = SPK_RECORD_BYTES + 24 + i * SPK_SUMMARY_BYTES;
    file.writeDoubleLE(START_SECONDS, summary);
    file.writeDoubleLE(START_SECONDS + BLOCK_COUNT * BLOCK_SECONDS, summary + 8);
    writeIntegers(summary + 16, target, centre, 1, 2, word + 1, word + words.length);
    file.write('DE405'.padEnd(SPK_SUMMARY_BYTES), 2 * SPK_RECORD_BYTES + i * SPK_SUMMARY_BYTES);
    for (const value of words) file.writeDoubleLE(value, 8 * word++);
  });
  return file;
}

const table = readFileSync(tablePath);
if (table.length !== TABLE_BYTES) throw new Error(`${tablePath} is not casacore's DE405 table`);
writeFileSync(outputPath, spkFile(SERIES.map((series) => segmentWords(table, series))));
