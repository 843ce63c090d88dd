import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '#shared/base/input-error';
import { checkChanges, isProjectFile, parseProject, projectText } from '#shared/project/file';
import { inputHash } from '#shared/project/hash';
import { newProject } from '#shared/project/project';
import type { Project } from '#shared/project/schema';
import { gatherClocks, loadSource } from '#shared/project/source';
import { readPulsarFiles, readTextFile } from '../../src-main/files/read';
import { describeWithShared } from '../support/needs';
import { CLOCK_DIR, ROOT } from '../support/paths';
import { bundledData, loadSet, pathsOf } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';

const project: Project = {
  ...newProject({
    par: { name: '/home/someone/a.par', text: PAR },
    tim: { name: 'C:\\data\\a.tim', text: TIM, includes: [] },
  }),
  notes: 'Δf "quoted" </script>\n',
  masks: [{ siteMjd: 57000.12345678901, freqMhz: 1400, reason: 'RFI' }],
  preparation: { dm: { form: 'polynomial', epochMjd: 57000, series: [50, -0.036] } },
  pins: {
    free: ['RAJ', 'JUMP1'],
    fix: ['F2'],
    glitches: [{ mjd: 57050.25, tausDays: [3, 36] }],
    noGlitchMjds: [57005],
    breakMjds: [57150],
    turns: [{ mjd: 57020, turns: -2 }],
  },
  setUps: [{ fromMjd: 57000, toMjd: 57200, uncut: true, sigma: 1e-18 }],
  reviews: [{ before: 57010, after: 57100, verdict: 'accept', tags: ['new'], notes: 'small' }],
};
const text = projectText(project);
const parse = (content: string) => parseProject({ name: 'a.glitchscope', text: content });
const changed = (change: object) => JSON.stringify({ ...project, ...change });

describe('a project file', () => {
  test('reads back as it was written, with the same hash and no folder names', () => {
    expect(parse(text)).toEqual(project);
    expect(inputHash(parse(text))).toBe(inputHash(project));
    expect(text).not.toMatch(/someone|C:/);
    expect(isProjectFile({ name: 'renamed.json', text })).toBe(true);
  });

  test('may have comment lines, which are passed over', () => {
    expect(parse(`# mine\n${text.replace('\n', '\n  // note\r\n')}# end`)).toEqual(project);
  });

  test.each([
    ['', /is empty/],
    [`\nMy notes\n${text}`, /line 2: the project file is damaged: it must begin with \{/],
    [PAR, /not a Glitchscope project/],
    ['{"format": "other"}', /not a Glitchscope project/],
    [text.slice(0, 300), /line \d+: the project file is cut short/],
    [text.replace('"masks":', '"masks"'), /not valid JSON/],
    [changed({ version: 3 }), /newer Glitchscope.*version 3/],
    [changed({ version: 0 }), /"version"/],
    [changed({ setUps: [{ sigma: -1 }] }), /"setUps.0.sigma"/],
    [changed({ reviews: [{ before: 1e300, after: 0 }] }), /"reviews.0.before"/],
    [changed({ pins: undefined }), /"pins" is missing/],
    [changed({ pins: { free: ['RAJ 1\nF0'] } }), /"pins.free.0"/],
    [changed({ pins: { turns: [{ mjd: 57020, turns: 0.5 }] } }), /"pins.turns.0.turns"/],
    [
      changed({ pins: { glitches: [{ mjd: 57020, tausDays: [0] }] } }),
      /"pins.glitches.0.tausDays.0"/,
    ],
    [changed({ outPrefix: '/tmp/x' }), /field "outPrefix"/],
  ])('is refused clearly when damaged: %#', (content, message) => {
    expect(() => parse(content)).toThrow(message);
    expect(() => parse(content)).toThrow(/^a\.glitchscope/);
  });

  test('nested without end is refused too', () => {
    const open = '{"name":"a","text":"","includes":[{"path":"a","source":';
    const tim = `${open.repeat(50_000)}{"name":"a","text":"","includes":[]}${'}]}'.repeat(50_000)}`;
    const content = changed({ source: { ...project.source, tims: ['TIM'] } }).replace('"TIM"', tim);
    expect(() => parse(content)).toThrow(InputError);
  });

  test('with any part overwritten gives a project or an InputError, and nothing else', () => {
    const damage = fc.tuple(fc.nat(text.length), fc.nat(12), fc.string({ maxLength: 6 }));
    const survives = ([at, length, junk]) => {
      try {
        return parse(text.slice(0, at) + junk + text.slice(at + length)).version === 2;
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(damage, survives), { seed: 5, numRuns: 1000 });
  });

  test('has a hash that follows what results depend on, and not the words', () => {
    const reworded = { notes: '', masks: [{ ...project.masks[0], reason: 'other' }] };
    expect(inputHash({ ...project, ...reworded })).toBe(inputHash(project));
    const source = { ...project.source, par: { name: 'a.par', text: PAR.replace('50', '51') } };
    const hashes = [{}, { masks: [] }, { preparation: {} }, { setUps: [{}] }, { source }].map(
      (change) => inputHash({ ...project, ...change }),
    );
    expect(new Set(hashes).size).toBe(hashes.length);
  });

  test('has a hash that goes stale when any pin is changed or taken away', () => {
    const changes = [
      {},
      ...Object.keys(project.pins).map((kind) => ({ [kind]: undefined })),
      { glitches: [{ mjd: 57050.26, tausDays: [3, 36] }] },
      { glitches: [{ mjd: 57050.25, tausDays: [3] }] },
      { turns: [{ mjd: 57020, turns: -1 }] },
      { free: ['F2'], fix: ['RAJ', 'JUMP1'] },
    ];
    const hashes = changes.map((change) =>
      inputHash({ ...project, pins: { ...project.pins, ...change } }),
    );
    expect(new Set(hashes).size).toBe(hashes.length);
  });

  test('has its old hash again when the last pin is taken away', () => {
    const hashes = [{}, { free: [], glitches: undefined }].map((pins) =>
      inputHash({ ...project, pins }),
    );
    expect(hashes[1]).toBe(hashes[0]);
  });
});

describe('a project of format 1', () => {
  const setUps = [{ forcedMjds: [57050], forbiddenMjds: [57005] }];
  const old = changed({ version: 1, pins: undefined, setUps });

  test('opens with all its choices and no pins, and is saved as format 2', () => {
    const opened = parse(old);
    expect(opened).toEqual({ ...project, setUps, pins: {} });
    expect(JSON.parse(projectText(opened))).toMatchObject({ version: 2, pins: {} });
    expect(parse(projectText(opened))).toEqual(opened);
  });

  test('is checked like any other', () => {
    expect(() => parse(old.replace('57050', '"x"'))).toThrow(/"setUps.0.forcedMjds.0"/);
  });
});

test('the example project holds the example par and tim files', async () => {
  const stem = join(ROOT, 'resources/example/vela-simulated');
  const { source } = parseProject(await readTextFile(`${stem}.glitchscope`));
  expect(source).toEqual(newProject(await readPulsarFiles(`${stem}.par`, `${stem}.tim`)).source);
});

test('an edit that could not be read back is refused', () => {
  expect(() => checkChanges(project, { ...project, setUps: [{ toMjd: NaN }] })).toThrow(
    /setUps.0.toMjd/,
  );
});

describeWithShared('a project of real ToAs', () => {
  test('keeps only the clock files used, and gives the same ToAs with no clock folder', async () => {
    const { par, tim } = pathsOf('utmost/J1452-6036');
    const { source } = newProject(await readPulsarFiles(par, tim));
    const { clocks } = await gatherClocks(source, await bundledData({ clockDir: CLOCK_DIR }));
    expect(clocks.map(({ name }) => name)).toContain('mo2gps.clk');
    expect(clocks.map(({ name }) => name)).not.toContain('pks2gps.clk');

    const saved = parse(projectText({ ...project, source: { ...source, clocks } }));
    const elsewhere = await loadSource(saved.source, await bundledData());
    const bats = ({ toas }) => toas.map(({ bat }) => bat);
    expect(bats(elsewhere)).toEqual(bats(await loadSet('utmost/J1452-6036')));
    expect(bats(elsewhere)).not.toEqual(bats(await loadSource(source, await bundledData())));
  });
});
