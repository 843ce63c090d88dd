import { expect, test } from 'vitest';
import { describeWithShared } from '../support/needs';
import { fitDifferences, tempo2Fits, tempo2Sets, againstTempo2 } from '../support/tempo2';

/** Each is well inside the 2 µs that is promised, so that a slip in one term shows. */
const TOLERANCE_US = {
  sat: 0.001,
  clock: 0.001,
  // The series for TDB − TT is cut short.
  einstein: 0.3,
  // Polar motion is left out.
  roemer: 0.1,
  shapiro: 0.005,
  dispersion: 0.2,
  bat: 0.5,
  binary: 0.005,
  jump: 0.001,
  // A residual counts from the first ToA, and so has the errors of two.
  residual: 1,
};

describeWithShared('against tempo2', () => {
  test.each(tempo2Sets())('%s', async (set) => {
    const { pulsar, table, worstUs } = await againstTempo2(set);
    expect(pulsar.toas.map(({ site, freqMhz }) => [site, freqMhz])).toEqual(
      table.map((row) => [row.site, expect.closeTo(Number(row.freq_mhz), 5)]),
    );
    for (const [column, us] of Object.entries(worstUs)) {
      expect(us, column).toBeLessThan(TOLERANCE_US[column]);
    }
    pulsar.toas.forEach((toa, i) => {
      expect(toa.errorUs / Number(table[i].err_scaled_us)).toBeCloseTo(1, 8);
      const turns = Number(table[i].pulse_number) - Number(table[0].pulse_number);
      expect(toa.pulseNumber - pulsar.toas[0].pulseNumber).toBe(turns);
    });
  });

  test.each(tempo2Fits())('the fit of F0, F1 and F2 to $name', async (expected) => {
    const { fit, terms, offsetsInErrors } = await fitDifferences(expected);
    expect(fit.degreesOfFreedom).toBe(expected.dof);
    expect(Math.max(...offsetsInErrors)).toBeLessThan(0.1);
    expect(fit.chi2 / expected.chi2).toBeCloseTo(1, 2);
    terms.forEach((term, k) => {
      expect(fit.formalErrors[k] / term.formal_uncertainty).toBeCloseTo(1, 4);
      expect(fit.errors[k] / term.uncertainty).toBeCloseTo(1, 2);
    });
  });
});
