import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sortFiles } from '#shared/formats/file-kind';
import { parseTim } from '#shared/formats/tim';
import { flattenTim } from '#shared/formats/tim-writer';
import { parseProject, projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import { timSchema } from '#shared/project/schema';
import { listPairs, readPair } from '#shared/survey/pairs';
import { readChosen } from '../../src-main/files/chosen';
import { readPulsarFiles } from '../../src-main/files/read';
import { openSurveyFolder } from '../../src-main/files/survey-folder';
import { readFiles } from '../../src-renderer/host/page-files';
import { glitchscope, scratchFolder } from '../support/cli';
import { PAR, TIM } from '../support/samples';
import { useSimulatedPulsars, writeTree } from '../support/surveys';

const SECRET = 'swordfish';
const ROW = ' d 1400 57200.5 10 hob';
const INCLUDE = 'INCLUDE ../diary.txt\n';

const pairIn = ({ files }) => {
  const { par, tim } = sortFiles(files);
  return { par, tim };
};

/** Every way in which a pair comes to be read. */
const READERS = {
  'the command line': (root) => readPulsarFiles(join(root, 'p/a.par'), join(root, 'p/a.tim')),
  'a drop on the app': async (root) =>
    pairIn(await readChosen([join(root, 'p/a.par'), join(root, 'p/a.tim')])),
  'a drop on the page': async (root) => {
    const fileAt = (path) => new File([readFileSync(join(root, path))], path.split('/').at(-1));
    return pairIn(await readFiles(['p/a.par', 'p/a.tim', 'diary.txt'].map(fileAt)));
  },
  'a survey': async (root) => {
    const folder = await openSurveyFolder(root);
    return readPair(folder, (await listPairs(folder)).pairs[0]);
  },
};

describe.each(Object.entries(READERS))('through %s', (_, read) => {
  async function savedWith(ending: string, diary: string) {
    const files = { 'p/a.par': PAR, 'p/a.tim': TIM + ending, 'diary.txt': diary };
    const root = writeTree(scratchFolder(), files);
    const text = projectText(newProject(await read(root)));
    return { root, text, tim: parseProject({ name: 'saved', text }).source.tims[0] };
  }

  test.each([
    ['that is skipped', `SKIP\n${INCLUDE}NOSKIP\n`, `${TIM} ${SECRET} 1400 57200.5 1 hob`, 3],
    ['after END', `END\n${INCLUDE}`, SECRET, 3],
    ['of comments', INCLUDE, `# ${SECRET}\nCall ${SECRET}\nCard 12 34567 ${SECRET}`, 3],
    ['that begins with End', INCLUDE, `End of term, ${SECRET}\n${SECRET}`, 3],
    ['that begins with Skip', INCLUDE, `Skip lunch, ${SECRET}\n${SECRET}`, 3],
    ['that reads as commands', INCLUDE, `Sim ${SECRET}\nTime 5 ${SECRET}\nTrack ${SECRET}`, 3],
    ['that is a log', INCLUDE, `INFO ${SECRET}`, 3],
    ['with a ToA', INCLUDE, `SKIP\n${SECRET}\nNOSKIP\n${ROW}\nEND\n${SECRET}`, 4],
  ])('a project holds no private word of a file %s', async (_, ending, diary, toas) => {
    const { text, tim } = await savedWith(ending, diary);
    expect(text).not.toContain(SECRET);
    expect(parseTim(tim).toas).toHaveLength(toas);
  });

  test('a project does not say where a skipped file was looked for', async () => {
    const { tim } = await savedWith(`SKIP\nINCLUDE gone.tim\n${INCLUDE}`, SECRET);
    expect(tim).toEqual({ name: 'a.tim', text: expect.any(String), includes: [] });
  });

  test.each([
    SECRET,
    `my word is ${SECRET} and no other`,
    `Time ${SECRET}`,
    `${SECRET}\nFormat 1 is best`,
    `${SECRET}\nInclude ${SECRET}`,
  ])('a file of %j is refused, and not quoted', async (diary) => {
    const { text, tim } = await savedWith(INCLUDE, diary);
    expect(text).not.toContain(SECRET);
    expect(() => parseTim(tim)).toThrow(
      /^a.tim, line 5: cannot include "..\/diary.txt": its line 1 is neither a command nor a ToA$/,
    );
  });
});

describe('an included tim file', () => {
  async function collected(part: string) {
    const root = scratchFolder({ 'a.par': PAR, 'a.tim': 'INCLUDE b.tim', 'b.tim': part });
    const files = await readPulsarFiles(join(root, 'a.par'), join(root, 'a.tim'));
    return newProject(files).source.tims[0];
  }

  test.each([
    `# a\r\nefac 2D0 # b\r\nTIME 1.5\r\nPHASE 2.5\r\nJUMP\r\n${TIM}SKIP\n${ROW}\nNOSKIP\n${ROW}`,
    `MODE 1\nT2EFAC -be x 2\nTRACK -2\nSIM\n${TIM}Crab.ar 1400 57200.5 1 hob\nEND\n${ROW}`,
    'a 1400 57000.5 0.25 10 7\nEND\nMODE 1',
    // This row would be in Princeton's format but for the last line.
    'a 1400 57000.5 10 7.0\nEND\nFORMAT 1',
    '7              1400.000 57000.1234567890123     10.0',
  ])('reads as it does from a project that holds it whole: %j', async (text) => {
    const kept = await collected(text);
    const source = { name: 'b.tim', text, includes: [] };
    const whole = { ...kept, includes: [{ path: 'b.tim', source }] };
    expect(parseTim(kept)).toEqual(parseTim(whole));
    expect(flattenTim(kept)).toEqual(flattenTim(whole));
  });

  test('has its own mistakes reported at their lines', async () => {
    const tim = await collected(`# a\n${TIM.replace(' 20 ', ' x ')}`);
    expect(() => parseTim(tim)).toThrow(/^b.tim, line 4: the ToA error is "x"/);
  });
});

test('a project that holds a skipped file opens as it was saved', () => {
  const source = { name: 'diary.txt', text: SECRET, includes: [] };
  const includes = [{ path: '../diary.txt', source }];
  const tim = { name: 'a.tim', text: `SKIP\n${INCLUDE}NOSKIP\n${TIM}`, includes };
  const fresh = newProject({ par: { name: 'a.par', text: PAR }, tim });
  const text = projectText({ ...fresh, source: { ...fresh.source, tims: [tim] } });
  const [opened] = parseProject({ name: 'saved', text }).source.tims;
  expect(opened).toEqual(tim);
  expect(parseTim(opened).toas).toHaveLength(3);
});

describe('a survey', () => {
  const withPulsars = useSimulatedPulsars();

  test('takes neither a skipped nor a broken part for a pulsar', async () => {
    const root = scratchFolder({
      'model.par': PAR,
      'all.tim': 'INCLUDE broken.tim\nSKIP\nINCLUDE old.tim',
      'broken.tim': 'nonsense',
      'old.tim': TIM,
    });
    const folder = await openSurveyFolder(root);
    const { pairs, unpaired } = await listPairs(folder);
    expect({ pairs, unpaired }).toMatchObject({ pairs: [{ tim: 'all.tim' }], unpaired: [] });
    // The window sends it on as a job.
    expect(timSchema.safeParse((await readPair(folder, pairs[0])).tim).error).toBeUndefined();
  });

  test('prints and writes no private word', () => {
    const cwd = withPulsars();
    const textOf = (path) => readFileSync(join(cwd, path), 'utf8');
    writeTree(cwd, {
      'diary.txt': SECRET,
      'data/b/b.tim': `SKIP\nINCLUDE ../../diary.txt\nNOSKIP\n${textOf('data/b/b.tim')}`,
      'data/d/d.tim': 'INCLUDE ../../diary.txt',
    });
    const { stdout, stderr } = glitchscope(['survey', 'data', '--out', 'out'], { cwd });
    const written = readdirSync(join(cwd, 'out'), { recursive: true, encoding: 'utf8' })
      .filter((path) => /\.\w+$/.test(path))
      .map((path) => [path, textOf(join('out', path))]);
    expect(written.map(([path]) => path)).toContainEqual(expect.stringMatching(/b\.glitchscope$/));
    expect(stdout + stderr).toContain('cannot include');
    const leaks = [...written, ['printed', stdout + stderr]].filter(([, text]) =>
      text.includes(SECRET),
    );
    expect(leaks.map(([path]) => path)).toEqual([]);
  });
});
