import { expect, test } from 'vitest';
import { tabulate } from '#shared/base/numbers';
import { describeSearch } from '../../src-main/cli/search/report';
import { madeUpCandidate } from '../support/candidates';

const sure = madeUpCandidate();
const doubts = [{ code: 'gap' as const, text: 'It could lie elsewhere. '.repeat(6) }];
const doubted = madeUpCandidate({ measurement: { ...sure.measurement, doubts } });
const notices = [{ code: 'offset', start: 51366, end: 51400, text: 'The pulses come early.' }];

const printed = (candidates: object[], marginal: object[] = []) =>
  describeSearch({
    ...{ pulsar: { name: 'J1', toas: [] }, results: [{}], totalSeconds: 1, exported: null },
    plan: { notices, marginal, reasons: [] },
    candidates,
  });

test('the terminal gives the table by epoch, then the doubts and notices, and no fits', () => {
  const text = printed([sure, doubted]);
  expect(text).toMatch(
    /\n51425\.000 .* passed .*\n51425\.000 .* doubted .* gap\?\n[^]*51425\.0: Is it in this gap\? It could[^]*come early/,
  );
  expect(text).not.toMatch(/Bracketing|track fit/);
});

test('many doubts give way to their codes, so that all still fits on a screen', () => {
  const text = printed(tabulate(25, () => doubted));
  expect(text.split('\n').length).toBeLessThanOrEqual(40);
  expect(text.match(/gap\?/g)).toHaveLength(25);
  expect(text).toMatch(/come early[^]*--verbose gives every doubt/);
});

test('with no room for their texts, notices are named and marginal events counted', () => {
  const marginal = tabulate(40, (i) => ({
    before: 51000 + i,
    after: 51001 + i,
    lnB: 2,
    deltaFHz: 3e-9,
    deltaFSdHz: 1e-9,
  }));
  expect(printed([sure], marginal)).toContain(
    'Notices: Offset (MJD 51366.0 to 51400.0).\n\nMarginal events: 40 times.\n',
  );
});
