import { spawnSync } from 'node:child_process';
import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { InputError } from '#shared/base/input-error';
import { writeFiles } from '../../files/write';
import { PACKAGE_ROOT } from '../paths';
import { word } from '../shell';
import { print, printJson } from '../terminal';
import { optionsAsTyped, type ClusterOptions } from './options';

const PROGRAM = join(PACKAGE_ROOT, 'dist', 'cli', 'glitchscope.js');
const NOT_FOUND = 127;

const script = (...lines: string[]): string => ['#!/bin/sh', ...lines, ''].join('\n');

/** What finds the clock files and starts this Node. Under --export=NONE a job inherits none of them. */
const VARIABLES = [
  'TEMPO2',
  'GLITCHSCOPE_CACHE',
  'HOME',
  'XDG_CACHE_HOME',
  'LD_LIBRARY_PATH',
  'NODE_OPTIONS',
];

function environmentLines(clockDir: string | undefined): string[] {
  const lines = VARIABLES.flatMap((name) => {
    const value = process.env[name];
    return value ? `export ${name}=${word(value)}` : [];
  });
  const usesTempo2 = !clockDir && existsSync(process.env.TEMPO2 ?? '');
  // Otherwise a node that has not mounted it would search with no clocks.
  const check = `[ -e "$TEMPO2" ] || { printf 'error: this node cannot see %s\\n' "$TEMPO2" >&2; exit 2; }`;
  return usesTempo2 ? [...lines, check] : lines;
}

/** Slurm fills in % signs anywhere in a log's path, or none at all if it holds a backslash. */
function logOptions(folder: string, name: string): string[] {
  const path = resolve(folder);
  return path.includes('\\')
    ? [`--output=${path.replaceAll('\\', '\\\\')}/${name.replace('-%a', '')}`, '--open-mode=append']
    : [`--output=${path.replaceAll('%', '%%')}/${name}`];
}

/** Nothing of the user's goes into a #SBATCH line, where it could not be quoted. */
function scriptsFor(command: Command, folder: string, count: number): Record<string, string> {
  const { jobs, clockDir, sbatch = [] } = command.opts<ClusterOptions>();
  const name = command.name();
  const typed = optionsAsTyped(command).filter((one) => !/^--(jobs=|json$)/.test(one));
  const run = (part: string): string[] => [
    `cd ${word(process.cwd())} || exit`,
    ...environmentLines(clockDir),
    [
      `exec ${word(process.execPath)} ${word(PROGRAM)} ${name}`,
      ...typed.map(word),
      `--jobs="\${SLURM_CPUS_PER_TASK:-1}" ${part}`,
      ['--', ...command.args].map(word).join(' '),
    ].join(' \\\n  '),
  ];
  const submit = (log: string, options: string[]): string =>
    [
      'sbatch --parsable',
      ...[...logOptions(folder, `${name}-${log}.log`), ...options].map(word),
    ].join(' ');
  const forMerge = sbatch.filter((option) => !/^(-a|--array)/.test(option));
  return {
    [`${name}-shard.sh`]: script(
      `#SBATCH --job-name=glitchscope-${name}`,
      `#SBATCH --array=1-${count}`,
      `#SBATCH --cpus-per-task=${jobs ?? 1}`,
      ...run(`--shard="$SLURM_ARRAY_TASK_ID/${count}"`),
    ),
    [`${name}-merge.sh`]: script(
      `#SBATCH --job-name=glitchscope-${name}-merge`,
      ...run(`--merge --shards=${count}`),
    ),
    [`${name}-submit.sh`]: script(
      '# Submits the shards, and the merge for when they have ended, well or not. Prints both ids.',
      'set -e',
      `cd ${word(resolve(folder))}`,
      `array=$(${submit('shard-%a', sbatch)} ${name}-shard.sh)`,
      'echo "${array%%;*}"',
      `merge=$(${submit('merge', forMerge)} --dependency="afterany:\${array%%;*}" ${name}-merge.sh)`,
      'echo "${merge%%;*}"',
    ),
  };
}

function submitJobs(path: string): { arrayJob: string; mergeJob: string } {
  const { status, stdout, stderr, error } = spawnSync('/bin/sh', [resolve(path)], {
    encoding: 'utf8',
  });
  const [arrayJob, mergeJob] = (stdout ?? '').trim().split('\n');
  if (status === 0) return { arrayJob, mergeJob };
  const cause =
    status === NOT_FOUND
      ? 'sbatch was not found. Run this script where Slurm is installed'
      : (error?.message ?? stderr.trim());
  const done = arrayJob ? `the shards were submitted as job ${arrayJob}, but not the merge: ` : '';
  throw new InputError(done + cause, { file: path });
}

/** Writes a job array over --shard and a job that merges it, and submits them unless told not to. */
export async function sendToSlurm(command: Command, out: string, count: number): Promise<void> {
  const { json, submit, changesOnly } = command.opts<ClusterOptions>();
  const folder = join(out, 'slurm');
  const scripts = await writeFiles(folder + sep, scriptsFor(command, folder, count));
  const submitter = scripts[scripts.length - 1];
  const jobs = submit ? submitJobs(submitter) : null;
  if (jobs && changesOnly) return;
  if (json) return printJson({ shards: count, scripts, arrayJob: null, mergeJob: null, ...jobs });
  const shards = `${count} shard${count > 1 ? 's' : ''}`;
  print(
    jobs
      ? `Submitted ${shards} as job ${jobs.arrayJob}, and the merge as job ${jobs.mergeJob}.\nThe logs will be in ${folder}, and the results in ${out}.`
      : `Wrote the scripts for ${shards} and their merge. To submit them:\n  sh ${word(submitter)}`,
  );
}
