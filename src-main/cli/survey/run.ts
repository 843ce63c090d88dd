import type { Command } from 'commander';
import { setMaxListeners } from 'node:events';
import { basename, join, resolve } from 'node:path';
import { sideBySide } from '#shared/base/async';
import { InputError, messageOf } from '#shared/base/input-error';
import { sum } from '#shared/base/numbers';
import { counted } from '#shared/base/wording';
import { WorkerPool } from '#shared/protocol/pool';
import { runInPool } from '#shared/protocol/run-in-pool';
import { failedRow, searchInTime, usualTimeoutSeconds } from '#shared/protocol/survey-jobs';
import { compared } from '#shared/survey/changes';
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
import { writePopulation } from './population';
import { References } from './references';
import { describeChanges, describeSurvey } from './report';
import { readReported, writeReported } from './reported';
import { SurveyStore } from './store';

export interface SurveyFlags extends LimitsFlags {
  timeout?: number;
  verbose?: boolean;
  changesOnly?: boolean;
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
  const bar = progressBar(flags.changesOnly);
  const rows = new Map<Pair, SurveyRow>();
  const shares = pairs.map(() => 0);
  let [unchanged, extended] = [0, 0];
  const stopper = new AbortController();
  setMaxListeners(cores, stopper.signal);

  const show = (index: number, share: number): void => {
    shares[index] = share;
    const stage = `${rows.size} of ${counted(pairs.length, 'pulsar')}`;
    bar.update({ stage, fraction: sum(shares) / pairs.length });
  };

  async function rowOf(pair: Pair, index: number): Promise<SurveyRow> {
    let slot, searched: SearchedPulsar;
    try {
      const files = await readPair(folder, pair);
      slot = await store?.open(files);
      if (slot?.unchanged) {
        unchanged++;
        return slot.unchanged;
      }
      searched = await searchInTime(run, { files, options: slot?.options ?? options }, timeout, {
        signal: stopper.signal,
        onProgress: ({ fraction }) => show(index, fraction),
      });
    } catch (error) {
      return failedRow(pair, error);
    }
    if (searched.row.extendedFrom !== undefined) extended++;
    return slot ? slot.keep(searched) : searched.row;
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
  const remarks = [
    unchanged > 0 && `Skipped ${counted(unchanged, 'unchanged pulsar')}.`,
    extended > 0 && `Extended the last solution of ${counted(extended, 'pulsar')}.`,
  ].filter(Boolean);
  if (remarks.length > 0 && !flags.changesOnly) note(remarks.join(' '));
  return pairs.flatMap((pair) => rows.get(pair) ?? []);
}

async function writeTables(out: string, survey: Survey, folderName: string): Promise<void> {
  const files = surveyFiles(survey, folderName, version);
  for (const ending of SURVEY_ENDINGS) {
    await writeAtomically(join(out, `survey.${ending}`), files[ending]());
  }
  await writePopulation(out, survey.pulsars);
}

function printSurvey(survey: Survey, { json, verbose, changesOnly }: SurveyFlags): void {
  const { pulsars, changes = [] } = survey;
  if (changesOnly) {
    if (changes.length === 0) return;
    return json ? printJson({ changes }) : print(describeChanges(changes));
  }
  if (json) printJson(survey);
  else print(describeSurvey(pulsars, verbose, changes));
  printWarnings((verbose ? allWarnings : gatheredWarnings)(pulsars));
}

export async function runSurvey(path: string, flags: SurveyFlags, command: Command): Promise<void> {
  const { out, shard, changesOnly } = flags;
  if (changesOnly && !out) {
    throw new InputError('--changes-only needs --out, where the last run is kept');
  }
  const options = optionsOf(flags);
  const folder = await openSurveyFolder(path);
  const { pairs, unpaired, warnings } = await listPairs(folder);
  const references = await References.open(referencePaths(flags, PACKAGE_ROOT));
  const runStamp = digestOf([await programDigest(WORKER_SCRIPT), options, references.common]);
  if (out) await preparePrefix(join(out, 'survey'));
  const store = out ? new SurveyStore(out, options, references, runStamp) : null;
  if (!changesOnly) printWarnings(folderWarnings({ warnings, unpaired }));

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
  if (!out || shard) return printSurvey(survey, flags);
  const { changes, reported } = compared(survey.pulsars, await readReported(out));
  printSurvey({ ...survey, changes }, flags);
  await writeTables(out, { ...survey, changes }, basename(resolve(path)));
  await writeReported(out, reported);
  if (changesOnly) return;
  note(`Wrote survey.csv, survey.json, survey.html, the projects and the figures to ${out}.`);
}
