import { counted } from '#shared/base/wording';
import { FastEngine } from '#shared/hmm/fast/fast-engine';
import { greedySearch } from '#shared/hmm/greedy';
import { PlainEngine } from '#shared/hmm/plain/plain-engine';
import { caseNames, loadCase } from '../tests/support/cases';
import { fitDifferences, tempo2Fits, tempo2Sets, againstTempo2 } from '../tests/support/tempo2';
import { report } from './measure';

async function toaDifferences(): Promise<void> {
  const worst = new Map<string, [us: number, set: string]>();
  let toaCount = 0;
  for (const set of tempo2Sets()) {
    const { pulsar, worstUs } = await againstTempo2(set);
    toaCount += pulsar.toas.length;
    for (const [column, us] of Object.entries(worstUs)) {
      if (!(us <= (worst.get(column)?.[0] ?? -1))) worst.set(column, [us, set]);
    }
  }
  report(
    `The largest difference from tempo2 over ${counted(toaCount, 'ToA')} in ${tempo2Sets().length} sets`,
    ['term<', 'µs', 'in<'],
    [...worst].map(([column, [us, set]]) => [column, us.toFixed(4), set]),
  );
  const fits = await Promise.all(tempo2Fits().map(fitDifferences));
  const furthest = Math.max(...fits.flatMap(({ offsetsInErrors }) => offsetsInErrors));
  console.log(
    `\nIn ${fits.length} fits, F0, F1 and F2 are within ${furthest.toPrecision(2)} of tempo2's errors.`,
  );
}

async function againstGlitchHmm(): Promise<void> {
  const rows: string[][] = [];
  for (const name of caseNames()) {
    const { model, expected } = await loadCase(name);
    const row = [name, Math.max(...expected.reference.lnK.flat()).toFixed(1)];
    for (const engine of [new PlainEngine(model), await FastEngine.create(model)]) {
      const { rounds } = await greedySearch(engine);
      const differences = rounds.flatMap(({ lnK }, round) =>
        lnK.map((value, gap) =>
          value === null ? 0 : Math.abs(value - expected.reference.lnK[round][gap]),
        ),
      );
      row.push(Math.max(...differences).toExponential(1));
    }
    rows.push(row);
  }
  report(
    "The largest difference from glitch_hmm's ln K",
    ['case<', 'highest ln K', 'plain', 'fast'],
    rows,
  );
}

export async function benchAccuracy(): Promise<void> {
  await toaDifferences();
  await againstGlitchHmm();
}
