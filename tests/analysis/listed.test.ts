import { describe, expect, it } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { parseCatalogue } from '#shared/formats/catalogue';
import { noticedIn } from '#shared/report/notices';
import { candidateJson } from '#shared/report/search-json';
import { loadPulsar } from '#shared/timing/pulsar';
import { filesFor, step, velaLike } from '../support/population';
import { bundledData } from '../support/pulsars';
import { whiteMember } from '../support/solved';

/** Each row is an MJD, a step in Hz and a reference. */
async function withCatalogue(member, truths, rows) {
  const { par, tim } = filesFor(member, truths);
  const lines = rows.map(([mjd, hz, paper]) => `J0101-0202,${mjd},${hz / member.f0},${paper}`);
  const catalogue = parseCatalogue({
    name: 'a.csv',
    text: `Name,MJD,dF/F,Ref\n${lines.join('\n')}`,
  });
  const files = {
    par: { name: 'a.par', text: par.replace('SIM', 'J0101-0202') },
    tim: { name: 'a.tim', text: tim, includes: [] },
  };
  return loadPulsar(files, { ...(await bundledData()), catalogue });
}

describe('a catalogue', () => {
  it('marks candidates as listed or new, and says which of the rest should have shown', async () => {
    const truths = [step(55030.5, 1e-6), step(55036.5, 2e-7), step(55120.5, 4e-7)];
    const pulsar = await withCatalogue(velaLike(1, 160), truths, [
      [54000, 1e-6, 'before the data'],
      // Nearer in date to the first, but of the second's size.
      [55033, 2.1e-7, 'first paper'],
      [55039, 1.9e-7, 'second paper'],
      [55070.5, 1e-7, 'wrong'],
      [55095.5, 1e-10, 'faint'],
    ]);
    const plan = planSections(pulsar, [{}]);
    const { candidates } = await analyse(plan);
    const standing = candidates.filter(({ status }) => status !== 'vetoed');
    expect(standing.map((one) => candidateJson(one).catalogue?.reference ?? null)).toEqual([
      null,
      expect.stringContaining('paper'),
      null,
    ]);
    expect(noticedIn(plan, candidates).catalogueMissed).toMatchObject([
      { reference: 'wrong', detectable: true },
      { reference: 'faint', detectable: false },
    ]);
  });

  it('chooses among aliases that the ToAs cannot, unless the search is blind', async () => {
    const daily = whiteMember(
      2,
      tabulate(60, (i) => 55000 + i),
    );
    const trueHz = 1e-6 + 1 / 86400;
    const pulsar = await withCatalogue(daily, [step(55030.5, trueHz)], [[55030.7, trueHz, 'a']]);
    const sizeHz = (blind: boolean) => planSections(pulsar, [{}], { blind }).glitches[0].deltaF;
    expect(sizeHz(false) / trueHz).toBeCloseTo(1, 2);
    expect(sizeHz(true) / 1e-6).toBeCloseTo(1, 1);
  });
});
