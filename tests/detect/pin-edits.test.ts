// Each edit must hold twice: at once on the solution in hand, and when the search is run again round it.

import { describe, expect, test } from 'vitest';
import { wholeSpanOf, type WholeSpan } from '#shared/analysis/whole-span';
import { tabulate, TWO_PI } from '#shared/base/numbers';
import { withPins } from '#shared/detect/pinned';
import { rivalPlacings } from '#shared/measure/placings';
import { pinsSchema } from '#shared/project/schema';
import { gapAtMjd, spanOfGap } from '#shared/solution/gaps';
import * as edit from '#shared/solution/pins';
import type { Pins } from '#shared/solution/pins';
import type { Pulsar } from '#shared/timing/pulsar';
import { describeWithShared } from '../support/needs';
import { filesFor, loadMember, step } from '../support/population';
import { loadSet, loadText } from '../support/pulsars';
import {
  displaced,
  miscounts,
  outliersOf,
  recovering,
  solvedPulsar,
  toasAfter,
  whiteMember,
} from '../support/solved';

const MEMBER = whiteMember(1);
const PATIENCE = { timeout: 240_000 };

const gapAt = ({ solution }: WholeSpan, mjd: number) =>
  spanOfGap(solution, gapAtMjd(solution, mjd));

/** The automatic solution, and the two that follow from an edit to it. */
function edited(pulsar: Pulsar, change: (span: WholeSpan) => Pins, start: Pins = {}) {
  const before = wholeSpanOf(solvedPulsar(pulsar, { pins: start }).fit);
  const pins = pinsSchema.parse(change(before));
  const fits = [withPins(before.solution, pins), solvedPulsar(pulsar, { pins }).fit];
  const both = fits.map(wholeSpanOf);
  for (const { unmetPins } of both) expect(unmetPins).toEqual([]);
  return { before, both };
}

describe('an edit', PATIENCE, () => {
  test('adds turns from a ToA onwards, and taking its pin away restores the count', async () => {
    const { before, both } = edited(await loadMember(MEMBER), (span) => {
      const once = edit.pinTurns({}, gapAt(span, 55030.5), span.gapTurns[31], 1);
      return edit.pinTurns(once, gapAt(span, 55030.5), span.gapTurns[31], 1);
    });
    const { pulseNumbers } = filesFor(MEMBER);
    expect(miscounts(both[0].solution.observations, pulseNumbers)).toEqual(
      MEMBER.mjds.map((_, i) => (i > 30 ? 2 : 0)),
    );
    // The search may add glitches nearby to make up for them, but nothing in the gap takes them up.
    for (const { solution, lnEvidence, gapTurns } of both) {
      expect(gapTurns[31] - before.gapTurns[31]).toBe(2);
      expect(toasAfter(solution)).not.toContain(31);
      expect(solution.offsets).toEqual([]);
      expect(lnEvidence).toBeLessThan(before.lnEvidence - 5);
    }
    const restored = withPins(both[0].solution, {}).solution;
    expect(new Set(miscounts(restored.observations, pulseNumbers))).toEqual(new Set([0]));
  });

  test('of turns lapses when an observation that they were counted from is gone', async () => {
    const span = wholeSpanOf(solvedPulsar(await loadMember(MEMBER)).fit);
    const pins = edit.pinTurns({}, gapAt(span, 55030.5), 0, 3);
    const fewer = whiteMember(1, MEMBER.mjds.toSpliced(31, 1));
    const { solution, unmetPins } = wholeSpanOf(
      solvedPulsar(await loadMember(fewer), { pins }).fit,
    );
    expect(unmetPins).toEqual([{ kind: 'turns', index: 0 }]);
    expect(new Set(miscounts(solution.observations, filesFor(fewer).pulseNumbers))).toEqual(
      new Set([0]),
    );
  });

  test('joins a gap that the search would break, and breaks one that it would not', async () => {
    const member = whiteMember(
      2,
      tabulate(60, (i) => 55000 + i + (i >= 30 ? 3000 : 0) + 0.3 * Math.sin(i * i)),
    );
    const { before, both } = edited(await loadMember(member), (span) =>
      edit.pinBreak(edit.pinJoin({}, span.breaks[0]), gapAt(span, 55014.5)),
    );
    expect(toasAfter(before.solution, before.solution.breaks)).toEqual([30]);
    for (const { solution } of both) expect(toasAfter(solution, solution.breaks)).toEqual([15]);
  });

  test('joins a break that hid a glitch', async () => {
    const { both } = edited(
      await loadMember(MEMBER, [step(55030.5, 2e-6)]),
      (span) => edit.pinJoin(span.solution.pins, span.breaks[0]),
      { breakMjds: [55030.5] },
    );
    for (const { breaks, glitches } of both) {
      expect([breaks, glitches.map(({ deltaFHz }) => deltaFHz / 2e-6)]).toEqual([
        [],
        [expect.closeTo(1, 2)],
      ]);
    }
  });

  test('deletes a glitch, which does not come back next door', async () => {
    const truths = [step(55015.5, 1e-6), step(55040.5, 2e-8)];
    const { before, both } = edited(await loadMember(MEMBER, truths), ({ glitches: [, small] }) =>
      edit.pinNoGlitch({}, small.gap, small.near),
    );
    expect(before.glitches).toHaveLength(2);
    for (const { solution } of both) expect(toasAfter(solution)).toEqual([16]);
  });

  test('moves a giant glitch back to its gap, and the turns follow', async () => {
    const truths = [step(55030.5, 3e-5)];
    const { before, both } = edited(
      await loadMember(MEMBER, truths),
      (span) =>
        edit.pinGlitchMoved(
          span.solution.pins,
          span.glitches[0].gap,
          gapAt(span, 55030.5),
          55030.5,
        ),
      { glitches: [{ mjd: 55033.5, aloneIn: { fromMjd: 55020, toMjd: 55040 } }] },
    );
    expect(toasAfter(before.solution)).toEqual([34]);
    for (const { solution, glitches } of both) {
      expect([glitches.map(({ epochMjd }) => epochMjd), outliersOf(solution)]).toEqual([
        [55030.5],
        [],
      ]);
      const { pulseNumbers } = filesFor(MEMBER, truths);
      expect(new Set(miscounts(solution.observations, pulseNumbers))).toEqual(new Set([0]));
    }
  });

  test.each([0, 2])('leaves a glitch with %i recoveries, where one is there', async (count) => {
    const pulsar = await loadMember(MEMBER, recovering(55020.5, 1e-6, [[4e-7, 6]]));
    const { before, both } = edited(pulsar, ({ glitches: [{ gap }] }) =>
      edit.pinGlitch({}, gap, { recoveryCount: count }),
    );
    expect(before.glitches[0].recoveries).toHaveLength(1);
    for (const { glitches } of both) {
      expect(glitches.find(({ gap }) => edit.isWithin(gap, 55020.5)).recoveries).toHaveLength(
        count,
      );
    }
  });

  test('picks an alias, even one beyond those that are listed', async () => {
    const weekly = whiteMember(
      3,
      tabulate(60, (i) => 55000 + 7 * i),
    );
    const aliasHz = 1 / (7 * 86400);
    const trueHz = 2e-7 + 15 * aliasHz;
    const { before, both } = edited(
      await loadMember(weekly, [step(55213, trueHz)]),
      ({ glitches: [{ gap }] }) => edit.pinSize({}, gap, trueHz, [trueHz - aliasHz]),
    );
    expect(before.glitches[0].deltaFHz).toBeLessThan(trueHz - 12 * aliasHz);
    for (const { glitches } of both) {
      expect(glitches.map(({ deltaFHz }) => deltaFHz / trueHz)).toEqual([expect.closeTo(1, 3)]);
    }
  });

  test('picks a rival count of the turns in a fast recovery', async () => {
    const pulsar = await loadMember(MEMBER, recovering(55030.6, 3e-6, [[6e-5, 0.3]]));
    const [rival] = rivalPlacings(solvedPulsar(pulsar).fit, 31);
    const { before, both } = edited(pulsar, ({ glitches: [{ gap, deltaFHz }] }) =>
      edit.pinSize({}, gap, rival.deltaF, [deltaFHz]),
    );
    expect(rival.after).toBe(before.glitches[0].gap.toMjd);
    for (const { glitches, lnEvidence } of both) {
      expect(glitches.map(({ deltaFHz }) => deltaFHz / rival.deltaF)).toEqual([
        expect.closeTo(1, 1),
      ]);
      expect(lnEvidence - before.lnEvidence).toBeCloseTo(rival.lnOdds, 0);
    }
  });

  test('adds a JUMP at a date, and bars the one that the search found', async () => {
    const stepped = displaced(MEMBER, (i) => (i > 40 ? 0.003 : 0));
    const { before, both } = edited(await loadMember(stepped), (span) =>
      edit.pinOffset(edit.pinNoOffset({}, span.offsets[0]), gapAt(span, 55010.5)),
    );
    expect(before.offsets).toMatchObject([{ gap: gapAt(before, 55040.5) }]);
    for (const { offsets } of both) {
      expect(offsets).toMatchObject([{ gap: gapAt(before, 55010.5) }]);
    }
  });

  test("adds a backend's JUMP that is not needed, and bars one that is", async () => {
    const { par, rows } = filesFor(displaced(whiteMember(1, 90), (i) => (i % 3 === 1 ? 0.003 : 0)));
    const tim = `FORMAT 1\n${rows.map((row, i) => `${row} -be ${'ABC'[i % 3]}`).join('\n')}\n`;
    const { before, both } = edited(await loadText(par, tim), () =>
      edit.pinOffset(edit.pinNoOffset({}, { group: 'B' }), { group: 'C' }),
    );
    expect(before.offsets).toMatchObject([
      { group: 'B', lateSeconds: expect.closeTo(-0.003 / 11.2, 4) },
    ]);
    for (const { offsets } of both) {
      expect(offsets).toContainEqual(expect.objectContaining({ group: 'C' }));
      expect(offsets).not.toContainEqual(expect.objectContaining({ group: 'B' }));
    }
  });

  test('takes out a wave', async () => {
    const member = whiteMember(1, 100);
    const waving = displaced(member, (i) => 0.003 * Math.sin((TWO_PI * member.mjds[i]) / 13));
    const { before, both } = edited(await loadMember(waving), () => edit.pinNoTerm({}, 'wave'));
    expect(before.solution.wave).not.toBeNull();
    for (const { solution } of both) expect(solution.wave).toBeNull();
  });
});

test('a pin takes the place of those that it contradicts, and of no other', () => {
  const gap = { fromMjd: 10, toMjd: 12 };
  const others = { breakMjds: [20], turns: [{ mjd: 5, turns: 1 }] };
  const broken = edit.pinBreak(edit.pinGlitch(edit.pinTurns(others, gap, 0, 1), gap), gap);
  expect(broken).toEqual({ ...others, breakMjds: [20, 11] });
  expect(edit.unpinned(edit.pinJoin(broken, gap), { kind: 'joinMjds', index: 0 })).toEqual(others);
});

describeWithShared("Vela's glitch of 2010", () => {
  test('fits soundly in a rival gap, and when it is put back in its own', PATIENCE, async () => {
    const pulsar = await loadSet('young/vela_wave');
    const { fit } = solvedPulsar(pulsar);
    const [rival] = rivalPlacings(fit, gapAtMjd(fit.solution, 55408.8));
    const rivalGap = { fromMjd: rival.before, toMjd: rival.after };
    const wrong = edited(pulsar, ({ glitches: [{ gap }] }) =>
      edit.pinGlitchMoved({}, gap, rivalGap),
    );
    const right = edited(
      pulsar,
      (span) => edit.pinGlitchMoved(span.solution.pins, rivalGap, gapAt(span, 55408.8), 55408.8),
      wrong.both[1].solution.pins,
    );
    for (const { solution, glitches, lnEvidence } of [...wrong.both, ...right.both]) {
      expect(glitches).toHaveLength(2);
      expect(Math.max(...solution.noise.white.map(({ efac }) => efac))).toBeLessThan(1.5);
      expect(outliersOf(solution)).toEqual(outliersOf(fit.solution));
      expect(lnEvidence).toBeGreaterThan(fit.lnEvidence - 5);
    }
    // The par file has 21.33 µHz.
    for (const { glitches } of right.both) {
      expect(glitches[0].deltaFHz / 2.133e-5).toBeCloseTo(1, 1.7);
    }
  });
});
