import { expect, test } from 'vitest';
import { sum, tabulate } from '#shared/base/numbers';
import { layoutOf } from '#shared/solution/layout';
import { loadMember } from '../support/population';
import { solvedPulsar, whiteMember } from '../support/solved';

test("a session's ToAs become one observation at their weighted mean, with its error", async () => {
  // Three a session, a minute apart. The last is ten times less precise, and one error early.
  const errors = [1e-4, 2e-4, 2e-3];
  const days = whiteMember(1, 12).mjds.map((mjd) => 55000 + 5 * (mjd - 55000));
  const mjds = days.flatMap((day) => tabulate(3, (k) => day + k / 1440));
  const member = {
    ...whiteMember(1, mjds),
    errorTurns: mjds.map((_, i) => errors[i % 3]),
    noiseTurns: mjds.map((_, i) => (i === 17 ? errors[2] : 0)),
  };
  const { turns, errorTurns } = layoutOf(solvedPulsar(await loadMember(member)).solution);
  const total = sum(errors.map((error) => error ** -2));
  expect(errorTurns).toEqual(days.map(() => expect.closeTo(total ** -0.5, 6)));
  expect(turns[5] - turns[4]).toBeCloseTo(1 / errors[2] / total, 6);
});
