import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { TWO_PI } from '#shared/base/numbers';
import { exported, solutionTim } from '#shared/solution/files';
import type { ParRemarks } from '#shared/solution/par-text';
import type { Pulsar } from '#shared/timing/pulsar';
import { remarksIn } from '../support/doubtful';
import { filesFor, loadMember, step } from '../support/population';
import { loadText } from '../support/pulsars';
import { displaced, whiteMember } from '../support/solved';
import { roundTrip } from './export-support';

const HEADING = '# Notice: this line is my own\n';

function exportOf(pulsar: Pulsar, remarks: ParRemarks | null) {
  const { solution, sessions } = planSections(pulsar, [{}]);
  const files = exported(pulsar, sessions, solution, [], remarks);
  return { par: files.par.text, tim: solutionTim(pulsar, files) };
}

function twoGlitches() {
  const { par, tim } = filesFor(whiteMember(2), [step(55020.5, 3e-7), step(55040.5, 5e-7)]);
  return loadText(HEADING + par, tim);
}

const REMARKS = {
  opening: ['A notice.'],
  candidates: [
    { mjd: 55020.5, texts: [] },
    { mjd: 55040.5, texts: ['One doubt.', 'Another.'] },
    { mjd: 55050.5, texts: ['Of no step.'] },
  ],
};

test('a doubt stands above its own glitch, and a notice below the heading', async () => {
  const { par } = exportOf(await twoGlitches(), REMARKS);
  expect(par).toContain(`${HEADING}# Glitchscope: A notice.\n# Glitchscope: Of no step.\nPSRJ`);
  expect(par).toMatch(/^GLF1_1 .*\n# Glitchscope: One doubt\.\n# Glitchscope: Another\.\nGLEP_2 /m);
  expect(remarksIn(par)).toBe('A notice. Of no step. One doubt. Another.');
});

test('a glitch that is no candidate does not pass for a sure one', async () => {
  const remarks = { opening: [], candidates: REMARKS.candidates.slice(0, 1) };
  const { par } = exportOf(await twoGlitches(), remarks);
  expect(par.match(/no candidate.*\n\S+/g)).toEqual([expect.stringMatching(/GLEP_2$/)]);
});

test('a comment is short lines of ASCII, and changes no parameter', async () => {
  const pulsar = await twoGlitches();
  const text = `Δf = −3 ± 1 µHz (5σ) of é\nF0 1\r${'word '.repeat(300)}${'x'.repeat(1500)}`;
  const { par } = exportOf(pulsar, { ...REMARKS, opening: [text] });
  expect(par).toMatch(/^([ -~]{0,100}\n)+$/);
  expect(remarksIn(par)).toMatch(/^Delta f = -3 \+\/- 1 uHz \(5 sigma\) of \? F0 1 (word ){300}x/);
  expect(remarksIn(par).replace(/[^x]/g, '')).toHaveLength(1500);
  expect(par.replace(/^# Glitchscope: .*\n/gm, '')).toBe(exportOf(pulsar, null).par);
});

test("an export of an export has only its own comments, and the user's", async () => {
  const first = exportOf(await twoGlitches(), REMARKS);
  const candidates = [55020.5, 55040.5].map((mjd, i) => ({ mjd, texts: i ? [] : ['New.'] }));
  const { par } = exportOf(await loadText(first.par, first.tim), { opening: [], candidates });
  expect(par.match(/^#.*\n/gm)).toEqual([
    HEADING,
    expect.stringContaining('-qrfit'),
    '# Glitchscope: New.\n',
  ]);
});

test('a wave that an earlier export wrote is replaced, and not kept as a comment', async () => {
  const member = whiteMember(1, 100);
  const waving = displaced(member, (i) => 0.01 * Math.sin((TWO_PI * member.mjds[i]) / 13));
  const first = await roundTrip(await loadMember(waving));
  const { par } = await roundTrip(first.after);
  expect(par.match(/^(# )?WAVE1 /gm)).toEqual(['WAVE1 ']);
  expect(par.match(/^#.*/gm)).toEqual(first.par.match(/^#.*/gm));
});
