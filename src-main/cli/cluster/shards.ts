import type { Command } from 'commander';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { inTurn } from '#shared/base/async';
import { InputError } from '#shared/base/input-error';
import { tabulate } from '#shared/base/numbers';
import { digestOf, programDigest } from '../../files/digest';
import { withFile } from '../../files/read';
import { preparePrefix, writeAtomically } from '../../files/write';
import { WORKER_SCRIPT } from '../paths';
import { note } from '../terminal';
import type { ClusterOptions, Shard } from './options';
import { sendToSlurm } from './slurm';

/** Work that can be shared out among machines. */
export interface Divisible<Item, Result> {
  /** The same, and in the same order, on every machine. */
  items: Item[];
  /** Plain data that change whenever the item's result would: its input and the options. */
  stamp(item: Item): unknown;
  /** A result for each, which must come through JSON unchanged. */
  run(items: Item[]): Promise<Result[]>;
}

interface ShardFile<Result> {
  stamp: string;
  results: Result[];
}

const USUAL_SHARDS = 16;

/** Items are dealt out like cards, since neighbours tend to cost alike. */
const shareOf = <Item>(items: Item[], { index, count }: Shard): Item[] =>
  items.filter((_, i) => i % count === index - 1);

/** The results of one command's shards, each in a file that says what it was computed from. */
class ShardFolder<Item, Result> {
  private readonly folder: string;

  constructor(
    out: string,
    private readonly name: string,
    private readonly work: Divisible<Item, Result>,
  ) {
    this.folder = join(out, 'shards');
  }

  async run(shard: Shard, isQuiet = false): Promise<Result[]> {
    const path = this.pathOf(shard);
    await preparePrefix(path);
    // If this run fails, the merge must not take the last one's results for its own.
    await withFile(path, () => rm(path, { force: true }));
    const stamp = await this.stampOf(shard);
    const results = await this.work.run(shareOf(this.work.items, shard));
    await writeAtomically(path, JSON.stringify({ stamp, results } satisfies ShardFile<Result>));
    if (!isQuiet) note(`Wrote ${path}, for --merge.`);
    return results;
  }

  async merge(wanted?: number): Promise<Result[]> {
    const counts = wanted ? [wanted] : await this.countsFound();
    if (counts.length === 0) {
      throw new InputError(`there are no shards of ${this.name} to merge`, { file: this.folder });
    }
    const sets = await inTurn(counts, (count) =>
      inTurn(
        tabulate(count, (i) => ({ index: i + 1, count })),
        (shard) => this.read(shard),
      ),
    );
    const soundPart = (set: (Result[] | string)[]): number =>
      set.filter(Array.isArray).length / set.length;
    const [best] = sets.sort((a, b) => soundPart(b) - soundPart(a));
    const faults = best.filter((part) => typeof part === 'string');
    if (faults.length > 0) {
      const cause = `${faults.join('; ')}. Run ${faults.length > 1 ? 'each' : 'it'} with --shard, then merge again.`;
      throw new InputError(cause, { file: this.folder });
    }
    const parts = best as Result[][];
    return this.work.items.map((_, i) => parts[i % parts.length][Math.floor(i / parts.length)]);
  }

  private pathOf({ index, count }: Shard): string {
    return join(this.folder, `${this.name}-${index}-of-${count}.json`);
  }

  private async stampOf(shard: Shard): Promise<string> {
    const stamps = await inTurn(shareOf(this.work.items, shard), async (item) =>
      digestOf(await this.work.stamp(item)),
    );
    return digestOf([await programDigest(WORKER_SCRIPT), shard, stamps]);
  }

  /** Earlier runs may have left shards of other counts. */
  private async countsFound(): Promise<number[]> {
    const names = await readdir(this.folder).catch(() => []);
    const pattern = new RegExp(`^${this.name}-\\d+-of-([1-9]\\d{0,5})\\.json$`);
    return [...new Set(names.flatMap((name) => pattern.exec(name)?.[1] ?? []))].map(Number);
  }

  /** Its results, or what is wrong with it. */
  private async read(shard: Shard): Promise<Result[] | string> {
    const title = `shard ${shard.index}/${shard.count}`;
    let file: ShardFile<Result>;
    try {
      file = JSON.parse(await readFile(this.pathOf(shard), 'utf8'));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      return `${title} ${code === 'ENOENT' ? 'is missing' : 'cannot be read'}`;
    }
    if (file?.stamp !== (await this.stampOf(shard))) {
      return `${title} belongs to another run (its input, options or version differ)`;
    }
    const isWhole = file.results?.length === shareOf(this.work.items, shard).length;
    return isWhole ? file.results : `${title} cannot be read`;
  }
}

/**
 * Does all the work, or one shard of it, or merges its shards, as the options say. Gives null if it
 * was left to Slurm. Shards share --out, so one must not write the files of the whole.
 */
export async function runDivided<Item, Result>(
  command: Command,
  work: Divisible<Item, Result>,
): Promise<{ items: Item[]; results: Result[] } | null> {
  const { out, shard, merge, slurm, shards, changesOnly } = command.opts<ClusterOptions>();
  const items = shard ? shareOf(work.items, shard) : work.items;
  if (!out) return { items, results: await work.run(items) };
  if (slurm) {
    await sendToSlurm(command, out, Math.max(1, Math.min(shards ?? USUAL_SHARDS, items.length)));
    return null;
  }
  const folder = new ShardFolder(out, command.name(), work);
  const results = shard
    ? folder.run(shard, changesOnly)
    : merge
      ? folder.merge(shards)
      : work.run(items);
  return { items, results: await results };
}
