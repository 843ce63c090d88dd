import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { glitchscope, glitchscopeJson } from '../support/cli';
import { describeNeeding, missingPosix } from '../support/needs';
import { useSimulatedPulsars, writeTree } from '../support/surveys';

const withPulsars = useSimulatedPulsars();
const tablesIn = (out: string) =>
  ['json', 'csv', 'html'].map((ending) => readFileSync(join(out, `survey.${ending}`), 'utf8'));

/** Runs each job at once with no environment, as --export=NONE does, and notes its arguments. */
const MOCK_SBATCH = `#!/bin/sh
printf '%s\\n' "$@" >> "$MOCK_LOG"
for script; do :; done
case "$*" in *--partition=none*) echo 'invalid partition' >&2; exit 1; esac
for task in $(seq "$(sed -n 's/^#SBATCH --array=1-//p' "$script" | grep . || echo 1)"); do
  env -i SLURM_ARRAY_TASK_ID=$task /bin/sh "$script" > /dev/null
done
case "$script" in *shard*) echo '41;cluster';; *) echo '42;cluster'; esac
`;

function withMockSlurm(cwd: string) {
  writeTree(cwd, { 'bin/sbatch': MOCK_SBATCH });
  chmodSync(join(cwd, 'bin/sbatch'), 0o755);
  const PATH = join(cwd, 'bin') + delimiter + process.env.PATH;
  return { cwd, env: { PATH, MOCK_LOG: join(cwd, 'submitted') } };
}

describe('shards', () => {
  test('merge into what one machine gives, and one that is missing or foreign is named', () => {
    const cwd = withPulsars();
    const survey = (...flags: string[]) => ['survey', 'data', '--out', 'out', ...flags];
    const shard = (part: string) =>
      glitchscopeJson(survey('--shard', part), { cwd }).pulsars.map(
        ({ par }: { par: string }) => par[0],
      );
    const refusal = (...flags: string[]) => {
      const { status, stderr } = glitchscope(survey('--merge', ...flags), { cwd });
      expect(status).toBe(2);
      return stderr.match(/shard \d\/\d \w+ \w+/g);
    };
    expect(shard('1/3')).toEqual(['a', 'd']);
    expect(refusal()).toEqual(['shard 2/3 is missing', 'shard 3/3 is missing']);
    expect([shard('2/3'), shard('3/3'), shard('5/5')]).toEqual([['b'], ['c'], []]);
    expect(existsSync(join(cwd, 'out/survey.json'))).toBe(false);

    glitchscopeJson(survey('--merge'), { cwd });
    glitchscopeJson(['survey', 'data', '--out', 'one'], { cwd });
    expect(tablesIn(join(cwd, 'out'))).toEqual(tablesIn(join(cwd, 'one')));

    expect(refusal('--shards', '3', '--threshold', '9')).toHaveLength(3);
    appendFileSync(join(cwd, 'data/b/b.tim'), '# Tonight\n');
    writeTree(cwd, { 'out/shards/survey-3-of-3.json': '{"stamp":' });
    expect(refusal()).toEqual(['shard 2/3 belongs to', 'shard 3/3 cannot be']);
  });
});

describeNeeding(missingPosix, '--slurm', () => {
  test('submits an array and then its merge, and names stay text', () => {
    const cwd = withPulsars();
    const [folder, out] = ["-it's $(touch ran) `touch ran`", 'o "%j"\n#SBATCH; touch ran'];
    renameSync(join(cwd, 'data'), join(cwd, folder));
    const flags = ['--threshold', '2', '--json', '--', folder];
    const slurm = ['--slurm', '--shards', '2', '--sbatch', 'time=5', '--sbatch=--comment=a $b'];
    const { stdout, stderr } = glitchscope(
      ['survey', '--out', out, ...slurm, ...flags],
      withMockSlurm(cwd),
    );
    expect(JSON.parse(stdout), stderr).toMatchObject({ shards: 2, arrayJob: '41', mergeJob: '42' });
    const submitted = readFileSync(join(cwd, 'submitted'), 'utf8');
    expect(submitted).toContain('"%%j"\n#SBATCH; touch ran/slurm/survey-shard-%a.log\n');
    expect(submitted).toContain('--time=5\n--comment=a $b\nsurvey-shard.sh\n');
    expect(submitted).toContain('--comment=a $b\n--dependency=afterany:41\nsurvey-merge.sh\n');
    expect([cwd, join(cwd, out, 'slurm')].some((at) => existsSync(join(at, 'ran')))).toBe(false);

    glitchscope(['survey', '--out', 'one', ...flags], { cwd });
    expect(tablesIn(join(cwd, out))).toEqual(tablesIn(join(cwd, 'one')));
  });

  test('gives its jobs $TEMPO2, and they stop if they cannot see it', () => {
    const cwd = withPulsars();
    const TEMPO2 = join(cwd, "it's $(touch ran)");
    writeTree(TEMPO2, { 'clock/pks2gps.clk': '# UTC(PKS) UTC(GPS)\n57000 1e-4\n59000 2e-4\n' });
    const env = { ...withMockSlurm(cwd).env, TEMPO2 };
    const survey = (...flags: string[]) =>
      glitchscopeJson(['survey', 'data', ...flags], { cwd, env });
    const { scripts } = survey('--out', 'out', '--slurm', '--shards', '1');
    survey('--out', 'one');
    expect(tablesIn(join(cwd, 'out'))).toEqual(tablesIn(join(cwd, 'one')));
    expect(existsSync(join(cwd, 'ran'))).toBe(false);

    rmSync(TEMPO2, { recursive: true });
    const job = spawnSync('/bin/sh', [scripts[1]], { cwd, env: {}, encoding: 'utf8' });
    expect([job.status, job.stderr]).toEqual([2, `error: this node cannot see ${TEMPO2}\n`]);
  });

  test('can write without submitting, and says why a submission failed', () => {
    const cwd = withPulsars();
    const mock = withMockSlurm(cwd);
    const slurm = ['survey', 'data', '--out', 'out', '--slurm'];
    const { shards, scripts } = glitchscopeJson([...slurm, '--no-submit', '--jobs', '3'], mock);
    expect(shards).toBe(4);
    expect(readFileSync(join(cwd, scripts[0]), 'utf8')).toContain('#SBATCH --cpus-per-task=3\n');
    expect(existsSync(join(cwd, 'submitted'))).toBe(false);

    const refused = glitchscope([...slurm, '--sbatch', 'partition=none'], mock);
    expect([refused.status, refused.stderr]).toEqual([
      2,
      expect.stringContaining('invalid partition'),
    ]);
    rmSync(join(cwd, 'bin/sbatch'));
    const absent = glitchscope(slurm, { cwd, env: { PATH: join(cwd, 'bin') } });
    expect([absent.status, absent.stderr]).toEqual([
      2,
      expect.stringContaining('sbatch was not found'),
    ]);
  });
});
