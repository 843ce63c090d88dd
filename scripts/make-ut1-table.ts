// Samples UT1 − TAI from the IERS's EOP 14 C04 series, which Debian's python3-astropy carries:
//   npx tsx scripts/make-ut1-table.ts eopc04_IAU2000.62-now
import { readFileSync, writeFileSync } from 'node:fs';
import { linesOf, wordsOf } from '#shared/formats/text';
import { taiMinusUtcSeconds } from '#shared/time/leap-seconds';

const firstMjd = 39500;
const stepDays = 30;

const ut1MinusTaiMs = linesOf(readFileSync(process.argv[2], 'utf8'))
  .map((line) => wordsOf(line).map(Number))
  .filter((row) => row[3] >= firstMjd && (row[3] - firstMjd) % stepDays === 0)
  .map((row) => Math.round(1000 * (row[6] - taiMinusUtcSeconds(row[3]))));

const table = JSON.stringify({ firstMjd, stepDays, ut1MinusTaiMs });
writeFileSync('shared/time/ut1-table.json', `${table}\n`);
