import { describe, expect, it } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { median, tabulate } from '#shared/base/numbers';
import { deltaF90At } from '#shared/detect/completeness';
import { countNear, dateAt, withStep } from '../support/injected';
import { loadMember, step, velaLike } from '../support/population';
import { whiteMember } from '../support/solved';

const completenessOf = (pulsar) => planSections(pulsar, [{}]).completeness;

describe('the completeness', () => {
  it.each([
    ['white noise', whiteMember],
    ['timing noise', velaLike],
  ])('is a step that is mostly found, where half of it is not: %s', async (_, draw) => {
    const found = [0, 0];
    const trials = 30;
    for (let seed = 1; seed <= trials; seed++) {
      const pulsar = await loadMember(draw(seed, 80));
      const { mjd, deltaF90Hz } = dateAt(completenessOf(pulsar), (seed - 0.5) / trials);
      for (const [k, share] of [1, 0.5].entries()) {
        found[k] += await countNear(withStep(pulsar, mjd, share * deltaF90Hz), mjd, false);
      }
    }
    // Of 30 at nine in ten, fewer than 23 are found once in a hundred times.
    expect(found[0]).toBeGreaterThanOrEqual(23);
    expect(found[1]).toBeLessThan(trials / 2);
  });

  it('is hardly blunted by a giant glitch, but for the gaps beside it', async () => {
    const member = velaLike(3, 120);
    const plain = completenessOf(await loadMember(member));
    const across = completenessOf(await loadMember(member, [step(member.mjds[60] + 0.4, 2e-5)]));
    const typical = ({ gaps }) => median(gaps.map(({ deltaF90Hz }) => deltaF90Hz));
    expect(typical(across) / typical(plain)).toBeLessThan(1.3);
    const at = (gap: number) => deltaF90At(across, member.mjds[gap] + 0.3);
    expect(at(65)).toBeLessThan(Infinity);
    expect(at(64)).toBe(Infinity);
  });

  it('weighs each date alike, so a long gap counts for more than a short one', async () => {
    const dates = tabulate(80, (i) => 55000 + i + (i < 40 ? 0 : 60) + 0.2 * Math.sin(i));
    const completeness = completenessOf(await loadMember(whiteMember(1, dates)));
    const inGap = deltaF90At(completeness, 55070);
    expect(inGap).toBeGreaterThan(1.5 * deltaF90At(completeness, 55020));
    expect(completeness.overall.value / inGap).toBeGreaterThan(0.8);
    expect(completeness.overall.low).toBeLessThan(completeness.overall.value);
    expect(deltaF90At(completeness, 54000)).toBe(Infinity);
  });
});
