import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '#shared/base/input-error';
import { wholeNumberWithin, type CommonOptions } from '../options';

/** `index` counts from 1. */
export interface Shard {
  index: number;
  count: number;
}

export interface ClusterOptions extends CommonOptions {
  shard?: Shard;
  merge?: boolean;
  slurm?: boolean;
  shards?: number;
  sbatch?: string[];
  submit?: boolean;
  /** The survey's, under which all that went well goes unsaid. */
  changesOnly?: boolean;
}

const MOST_SHARDS = 100_000;

function shardOf(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError('It must be I/N with I from 1 to N, such as 2/8.');
}

const shardCount = wholeNumberWithin(1, MOST_SHARDS);

const sbatchOption = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  text.startsWith('-') ? text : `--${text}`,
];

function check({ out, slurm, merge, shards, sbatch, submit }: ClusterOptions): void {
  if ((slurm || merge) && !out) {
    throw new InputError(`--${slurm ? 'slurm' : 'merge'} needs --out, where the shards are kept`);
  }
  if (!slurm && (sbatch || !submit)) {
    throw new InputError(`--${sbatch ? 'sbatch' : 'no-submit'} needs --slurm`);
  }
  if (shards && !slurm && !merge) throw new InputError('--shards needs --slurm or --merge');
}

const typedOptions = new WeakMap<Command, string[]>();

/** The options as they were typed, but for the cluster's own, each as one word. */
export function optionsAsTyped(command: Command): string[] {
  return typedOptions.get(command) ?? [];
}

/** Add these last: only the options that come before them are passed on to Slurm's jobs. */
export function withClusterOptions(command: Command): Command {
  const typed: string[] = [];
  typedOptions.set(command, typed);
  for (const option of command.options) {
    const flag = `--${option.name()}`;
    command.on(`option:${option.name()}`, (value?: string | null) =>
      typed.push(typeof value === 'string' ? `${flag}=${value}` : flag),
    );
  }
  return command
    .optionsGroup('Clusters:')
    .addOption(
      new Option('--shard <I/N>', 'do only part I of N, counting from 1')
        .argParser(shardOf)
        .conflicts(['merge', 'slurm']),
    )
    .addOption(new Option('--merge', 'join the shards that are under --out').conflicts('slurm'))
    .option('--slurm', 'submit the shards as a job array, and a job that merges them')
    .option('--shards <n>', 'how many shards to submit (default: up to 16) or merge', shardCount)
    .option('--sbatch <option>', 'pass one on to sbatch, such as time=2:00:00', sbatchOption)
    .option('--no-submit', "write Slurm's scripts, and leave them for you to submit")
    .hook('preAction', () => check(command.opts()));
}
