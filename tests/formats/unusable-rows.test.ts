import { expect, test } from 'vitest';
import { loadText } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';

test('a row with an error of zero is left out, with a warning', async () => {
  const { toas, warnings } = await loadText(PAR, TIM.replace(' 20 ', ' 0 '));
  expect(toas.map(({ excluded }) => excluded)).toEqual([false, true, false]);
  expect(warnings).toContainEqual(expect.stringMatching(/^a.tim, line 3: .* 0 µs.* 1 ToA left/));
});

test('it is kept if the par file adds an EQUAD to it', async () => {
  const { toas } = await loadText(`${PAR}T2EQUAD -be y 10\n`, TIM.replace(' 20 ', ' 0 '));
  expect(toas[1]).toMatchObject({ excluded: false, errorUs: 10 });
});

test('a file in which most errors are zero is refused', async () => {
  const loading = loadText(PAR, TIM.replace(/ [23]0 /g, ' 0 '));
  await expect(loading).rejects.toThrow(/^a.tim, line 3: the ToA error is 0 µs/);
});
