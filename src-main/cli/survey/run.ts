import type { Command } from 'commander';
import { setMaxListeners } from 'node:events';
import { basename, join, resolve } from 'node:path';
import { sideBySide } from '#shared/base/async';
import { messageOf } from '#shared/base/input-error';
import { sum } from '#shared/base/numbers';
import { counted } from '#shared/base/wording';
import { WorkerPool } from '#shared/protocol/pool';
import { runInPool } from '#shared/protocol/run-in-pool';
import { failedRow, searchInTime, usualTimeoutSeconds } from '#shared/protocol/survey-jobs';
import { SURVEY_ENDINGS, surveyFiles } from '#shared/survey/files';
import { listPairs, readPair, type Pair, type SurveyFolder } from '#shared/survey/pairs';
import type { Survey, SurveyRow } from '#shared/survey/row';
import type { SearchedPulsar, SurveyOptions } from '#shared/survey/search-pulsar';
import { allWarnings, folderWarnings, gatheredWarnings } from '#shared/survey/warnings';
import { version } from '../../../package.json';
import { digestOf, programDigest } from '../../files/digest';
import { referencePaths } from '../../files/reference-data';
import { openSurveyFolder } from '../../files/survey-folder';
import { preparePrefix, writeAtomically } from '../../files/write';
import { spawnThread } from '../../workers/threads';
import { runDivided } from '../cluster/shards';
import { choicesFrom, type LimitsFlags } from '../limits/options';
import { coresFor } from '../options';
import { PACKAGE_ROOT, WORKER_SCRIPT } from '../paths';
import { note, print, printJson, printWarnings, progressBar } from '../terminal';
import { References } from './references';
import { describeSurvey } from './report';
import { SurveyStore } from './store';

export interface SurveyFlags extends LimitsFlags {
  timeout?: number;
  verbose?: boolean;
  blind?: boolean;
  limits?: boolean;
}

function optionsOf(flags: SurveyFlags): SurveyOptions {
  const { from, to, sigma, threshold, limits, blind } = flags;
  return {
    setUp: { fromMjd: from, toMjd: to, sigma, threshold },
    blind,
    limits: limits ? choicesFrom(flags, {}) : null,
  };
}

async function searchAll(
  folder: SurveyFolder,
  pairs: Pair[],
  flags: SurveyFlags,
  store: SurveyStore | null,
): Promise<SurveyRow[]> {
  const options = optionsOf(flags);
  const { timeout = usualTimeoutSeconds(options.limits !== null) } = flags;
  const cores = coresFor(flags);
  const pool = new WorkerPool(spawnThread(WORKER_SCRIPT), () => cores);
  const run = runInPool(pool, () => referencePaths(flags, PACKAGE_ROOT));
  const bar = progressBar();
  const rows = new Map<Pair, SurveyRow>();
  const shares = pairs.map(() => 0);
  let unchanged = 0;
  const stopper = new AbortController();
  setMaxListeners(cores, stopper.signal);

  const show = (index: number, share: number): void => {
    shares[index] = share;
    const stage = `${rows.size} of ${counted(pairs.length, 'pulsar')}`;
    bar.update({ stage, fraction: sum(shares) / pairs.length });
  };

  async function rowOf(pair: Pair, index: number): Promise<SurveyRow> {
    let files, searched: SearchedPulsar;
    try {
      files = await readPair(folder, pair);
      const earlier = await store?.unchanged(files);
      if (earlier) {
        unchanged++;
        return earlier;
      }
      searched = await searchInTime(run, { files, options }, timeout, {
        signal: stopper.signal,
        onProgress: ({ fraction }) => show(index, fraction),
      });
    } catch (error) {
      return failedRow(pair, error);
    }
    return store ? store.keep(files, searched) : searched.row;
  }

  // The longest go first, so that no core is left with one at the end.
  const queue = [...pairs].sort((a, b) => b.characters - a.characters);
  try {
    await sideBySide(queue.length, cores, async (i) => {
      rows.set(queue[i], await rowOf(queue[i], i));
      show(i, 1);
    });
  } finally {
    stopper.abort();
    bar.stop();
    pool.close();
  }
  if (unchanged > 0) note(`Skipped ${counted(unchanged, 'unchanged pulsar')}.`);
  return pairs.flatMap((pair) => rows.get(pair) ?? []);
}

async function writeTables(out: string, survey: Survey, folderName: string): Promise<void> {
  const files = surveyFiles(survey, folderName, version);
  for (const ending of SURVEY_ENDINGS) {
    await writeAtomically(join(out, `survey.${ending}`), files[ending]());
  }
  note(`Wrote survey.csv, survey.json, survey.html and the projects to ${out}.`);
}

export async function runSurvey(path: string, flags: SurveyFlags, command: Command): Promise<void> {
  const { out, shard } = flags;
  const options = optionsOf(flags);
  const folder = await openSurveyFolder(path);
  const { pairs, unpaired, warnings } = await listPairs(folder);
  const references = await References.open(referencePaths(flags, PACKAGE_ROOT));
  const runStamp = digestOf([await programDigest(WORKER_SCRIPT), options, references.common]);
  if (out) await preparePrefix(join(out, 'survey'));
  const store = out ? new SurveyStore(out, options, references, runStamp) : null;
  printWarnings(folderWarnings({ warnings, unpaired }));

  const done = await runDivided(command, {
    items: pairs,
    stamp: async (pair) => [
      runStamp,
      await references.clockDigests(),
      [pair.par, pair.tim],
      await readPair(folder, pair).catch(messageOf),
    ],
    run: (some) => searchAll(folder, some, flags, store),
  });
  if (!done) return;
  const survey: Survey = { pulsars: done.results, unpaired, warnings };
  if (flags.json) printJson(survey);
  else print(describeSurvey(survey.pulsars, flags.verbose));
  printWarnings((flags.verbose ? allWarnings : gatheredWarnings)(survey.pulsars));
  if (out && !shard) await writeTables(out, survey, basename(resolve(path)));
}
