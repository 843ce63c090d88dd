import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { current, edited, historyOf, moved, redoLabel, undoLabel } from '#shared/project/history';
import { maskedToas, preparationOf, withMasks, withoutMasks } from '#shared/project/masks';
import { newProject } from '#shared/project/project';
import { choicesFor, matchByDate, stands, withReview } from '#shared/project/reviews';
import {
  coveringNewDates,
  jumpRuleIn,
  merged,
  sectionOver,
  splitAt,
  withJumpRule,
} from '#shared/project/sections';
import { loadSource } from '#shared/project/source';
import { toaTable } from '#shared/project/toa-table';
import { bundledData } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';

const timOf = (text: string) => ({ name: 'a.tim', text, includes: [] });
const project = newProject({ par: { name: 'a.par', text: PAR }, tim: timOf(TIM) });
const tableOf = async (source) => toaTable(await loadSource(source, await bundledData()));

describe('masks', () => {
  test('stay with their ToAs when others are added before them, and rules take those in', async () => {
    const before = await tableOf(project.source);
    const masked = {
      ...withMasks(project, before, [1], 'RFI'),
      maskRules: [{ quantity: 'errorUs' as const, from: 25, reason: 'faint' }],
    };
    expect(preparationOf(masked, before).masked).toEqual([1, 2]);

    const earlier = timOf('FORMAT 1\nEFAC 2\n d 700 56000.5 5 hob\n e 700 56001.5 50 hob\n');
    const after = await tableOf({ ...project.source, tims: [earlier, ...project.source.tims] });
    expect([...after.errorUs]).toEqual([10, 100, 10, 20, 30]);
    expect([...maskedToas(masked, after)].map(([toa, { reason }]) => [toa, reason])).toEqual([
      [1, 'faint'],
      [3, 'RFI'],
      [4, 'faint'],
    ]);
    expect(withoutMasks(masked, after, [3]).masks).toEqual([]);
  });

  test('can go by a flag', async () => {
    const table = await tableOf(project.source);
    const maskedBy = (column, value) =>
      preparationOf({ ...project, maskRules: [{ column, value, reason: '' }] }, table).masked;
    expect([maskedBy('-be', 'x'), maskedBy('-to', 'x'), maskedBy('-no', 'x')]).toEqual([
      [0, 2],
      [],
      [],
    ]);
  });
});

describe('reviews', () => {
  const gap = (before: number, days = 1) => ({ before, after: before + days });

  test('follow a candidate that moves by a gap, but not to another event', () => {
    const reviewed = withReview(project, undefined, { ...gap(100), verdict: 'accept' });
    const verdicts = (...events) => choicesFor(reviewed, events).map(({ verdict }) => verdict);
    expect(verdicts(gap(50), gap(101))).toEqual([null, 'accept']);
    expect(verdicts(gap(110))).toEqual([null]);
    expect(verdicts(gap(98), gap(100))).toEqual([null, 'accept']);
    expect(matchByDate([gap(200, 900)], [gap(100)])).toEqual([undefined]);
  });

  test('are dropped when they say nothing, and overrule the vetoes', () => {
    const reviewed = withReview(project, undefined, { ...gap(100), notes: 'x' });
    expect(withReview(reviewed, reviewed.reviews[0], { ...gap(100), notes: '' }).reviews).toEqual(
      [],
    );
    expect([
      stands('vetoed', 'accept'),
      stands('passed', 'reject'),
      stands('vetoed', null),
    ]).toEqual([true, false, false]);
  });
});

describe('sections', () => {
  const whole = sectionOver(0, 100, { sigma: 1e-18 });

  test('merge back into what was split', () => {
    const [first, second] = splitAt(whole, 40);
    expect([first.toMjd, second.fromMjd]).toEqual([40, 40]);
    expect(merged(first, second)).toEqual(whole);
  });

  test('hold one rule for each gap', () => {
    const forced = withJumpRule(withJumpRule(whole, [4, 5], 'forbidden'), [4, 5], 'forced');
    expect([jumpRuleIn(forced, [4, 5]), jumpRuleIn(forced, [5, 6])]).toEqual(['forced', 'search']);
    expect(withJumpRule(forced, [4, 5], 'search')).toEqual(whole);
  });

  test('stretch over added ToAs only where they reached the end', () => {
    const stretched = coveringNewDates(
      [sectionOver(10, 50), sectionOver(50, 100)],
      [1, 99],
      [0, 130.5],
    );
    expect(stretched).toEqual([sectionOver(10, 50), sectionOver(50, 131)]);
  });
});

describe('the history', () => {
  test('agrees with two stacks, over any run of edits, undos and redos', () => {
    const actions = fc.array(fc.oneof(fc.nat(), fc.constantFrom('undo', 'redo')), {
      maxLength: 40,
    });
    const agrees = (list) => {
      let history = historyOf(-1);
      const [past, future] = [[-1], []];
      for (const action of list) {
        if (typeof action === 'number') {
          history = edited(history, { value: action, label: String(action) });
          past.push(action);
          future.length = 0;
        } else {
          history = moved(history, action === 'undo' ? -1 : 1);
          if (action === 'undo' && past.length > 1) future.push(past.pop());
          if (action === 'redo' && future.length > 0) past.push(future.pop());
        }
        expect(current(history)).toBe(past.at(-1));
        expect(undoLabel(history)).toBe(past.length > 1 ? String(past.at(-1)) : null);
        expect(redoLabel(history)).toBe(future.length > 0 ? String(future.at(-1)) : null);
      }
    };
    fc.assert(fc.property(actions, agrees), { seed: 1 });
  });

  test('undoes a run of typing in one step', () => {
    let history = historyOf('');
    for (const value of ['a', 'ab', 'abc']) history = edited(history, { value, label: '' }, 'note');
    expect([current(history), current(moved(history, -1))]).toEqual(['abc', '']);
  });
});
