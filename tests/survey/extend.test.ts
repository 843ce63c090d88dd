import { describe, expect, test } from 'vitest';
import { ignoreProgress } from '#shared/base/progress';
import { Fit } from '#shared/solution/fit';
import { searchPulsar, type SearchedPulsar } from '#shared/survey/search-pulsar';
import { countAfter, mjdOf, withoutNewest } from '../support/nights';
import { step } from '../support/population';
import { bundledData } from '../support/pulsars';
import { PAR, simulatedTim } from '../support/simulated';

/** With its state passed through JSON, as the survey's is. */
async function search(tim: string, earlier?: SearchedPulsar, par = PAR) {
  const files = {
    par: { name: 'a.par', text: par },
    tim: { name: 'a.tim', text: tim, includes: [] },
  };
  const last = JSON.parse(JSON.stringify(earlier?.next ?? null));
  return searchPulsar(
    files,
    { setUp: {}, limits: null, last },
    await bundledData(),
    ignoreProgress,
  );
}

const isExtended = ({ row }: SearchedPulsar) => row.extendedFrom !== undefined;
const kept = (tim: string, isKept: (mjd: number) => boolean) =>
  tim
    .split('\n')
    .filter((line) => !(mjdOf(line) > 0) || isKept(mjdOf(line)))
    .join('\n');

describe('new ToAs extend the last solution', () => {
  test('to what a search from scratch gives, wherever in the file they are put', async () => {
    const par = PAR.replace(/^(DM +\S+).*/m, '$1 1');
    const bands = [1400, 700].map((freqMhz) => ({ freqMhz, errorUs: 30 }));
    const tim = await simulatedTim({ bands, glitches: [step(58020.6, 1e-7)] });
    // The last session is cut in two, and the new ToAs come first.
    const old = withoutNewest(tim, 5);
    const added = tim.split('\n').filter((line) => !old.includes(line));
    const whole = old.replace(/^FORMAT 1\n/m, `FORMAT 1\n${added.join('\n')}\n`);
    const first = await search(old, undefined, par);
    const [night, scratch] = [await search(whole, first, par), await search(whole, undefined, par)];

    expect(night.row.extendedFrom).toBe(first.row.sections.at(-1).end);
    expect(night.row.toas).toBe(first.row.toas + 5);
    expect(night.row.sections.at(-1).toas).toBe(scratch.row.sections.at(-1).toas);
    expect(night.row.sections.at(-1).end).toBeCloseTo(scratch.row.sections.at(-1).end, 4);
    const [own, truth] = [night, scratch].map(({ next }) => next.solved.solution);
    expect(own.parameters.map(({ name }) => name)).toEqual(['DM']);
    const summaryOf = ({ observations, parameters: [{ place }] }: typeof own) =>
      observations.map(({ toa, session, pulseNumber, derivatives }) => [
        ...[toa, session, pulseNumber - observations[0].pulseNumber],
        derivatives[place].toPrecision(9),
      ]);
    expect(summaryOf(own)).toEqual(summaryOf(truth));
    // Each search for the best noise stops within a few hundredths of a nat.
    expect(Math.abs(new Fit(own).lnEvidence - new Fit(truth).lnEvidence)).toBeLessThan(0.2);
    const [[a], [b]] = [night, scratch].map(({ row }) => row.candidates);
    expect([a.before, a.status, a.doubts]).toEqual([b.before, b.status, b.doubts]);
    expect(a.deltaF.value).toBeGreaterThan(b.deltaF.low);
    expect(a.deltaF.value).toBeLessThan(b.deltaF.high);
  });

  test('unless anything earlier has changed, or they have grown by a tenth', async () => {
    const tim = await simulatedTim({ glitches: [] });
    const first = await search(withoutNewest(tim, 10));
    const next = withoutNewest(tim, 9);
    const second = await search(next, first);
    expect(isExtended(second)).toBe(true);
    expect(isExtended(await search(withoutNewest(tim, 3), second))).toBe(true);
    expect(isExtended(await search(withoutNewest(tim, 2), second))).toBe(false);
    expect(isExtended(await search(next, first, `${PAR}# Refitted\n`))).toBe(false);
    const line = next.split('\n').find((one) => mjdOf(one) > 58030);
    const vaguer = line.replace(/\S+(?=\s+hob)/, '99');
    expect(isExtended(await search(next.replace(line, vaguer), first))).toBe(false);
  });

  test('and a glitch that no one ToA shows is found on the same night as from scratch', async () => {
    const tim = await simulatedTim({ sigma: 1e-21, glitches: [step(58073.5, 6e-9)] });
    const gapsIn = ({ row }: SearchedPulsar) =>
      row.candidates.filter(({ status }) => status !== 'vetoed').map(({ before }) => before);
    let night = await search(withoutNewest(tim, 7));
    const extensions = [];
    for (let toCome = 6; toCome >= 0 && gapsIn(night).length === 0; toCome--) {
      night = await search(withoutNewest(tim, toCome), night);
      expect(night.row.notices).toEqual([]);
      expect(gapsIn(night)).toEqual(gapsIn(await search(withoutNewest(tim, toCome))));
      extensions.push(isExtended(night));
    }
    expect(gapsIn(night)).toHaveLength(1);
    expect(extensions).toContain(true);
  });
});

describe('a fresh glitch', () => {
  test('has its least size, and then the next turns, from one ToA', async () => {
    const tim = await simulatedTim();
    const { row } = await search(withoutNewest(tim, countAfter(tim, 58040.6) - 1));
    const [{ start, end }] = row.notices;
    const { deltaF, aliases, observeBy } = row.newestToas.followUp;
    // The ToA's own error is 30 µs in about 300.
    expect(deltaF / ((1e-7 * (end - 58040.6)) / (end - start))).toBeCloseTo(1, 0.5);
    expect((aliases[0] - deltaF) * (end - start) * 86400).toBeCloseTo(1, 6);
    expect((observeBy - end) * 86400 * 3e-6 * 11.2).toBeCloseTo(0.5, 2);
  });

  test('that a rhythm leaves with aliases is settled by a ToA at the time given', async () => {
    const deltaF = 2e-5;
    const [dense, daily] = [
      { spansMjd: [[58040, 58050]], cadenceDays: 0.002 },
      { spansMjd: [[58000, 58040]] },
    ];
    const truth = { sigma: 0, glitches: [step(58040.6, deltaF)] };
    const later = await simulatedTim({ ...dense, ...truth });
    const earlier = kept(await simulatedTim({ ...daily, ...truth }), (mjd) => mjd < 58040.5);
    const at = (...mjds: number[]) =>
      earlier +
      mjds.map((mjd) => `${later.split('\n').find((line) => mjdOf(line) > mjd)}\n`).join('');
    const rhythm = [58041, 58042, 58043, 58044];
    const { fresh } = (await search(at(...rhythm))).row;
    const { aliases, settleWindows, observeBy } = fresh.followUp;
    const isTrue = (hz: number) => Math.abs(hz / deltaF - 1) < 0.01;
    expect([fresh.followUp.deltaF, ...aliases].filter(isTrue)).toHaveLength(1);
    expect(aliases.length).toBeGreaterThan(0);

    const { from, to } = settleWindows.at(-1);
    expect(to).toBeLessThanOrEqual(observeBy);
    const { followUp } = (await search(at(...rhythm, (from + to) / 2))).row.fresh;
    expect(isTrue(followUp.deltaF)).toBe(true);
    expect(
      followUp.aliases.filter((hz) => aliases.some((old) => Math.abs(hz / old - 1) < 0.01)),
    ).toEqual([]);
  });
});
