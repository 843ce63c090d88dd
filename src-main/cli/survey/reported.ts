// What the last whole run told its reader. Only such a run writes it, and last of all, so that a change
// is neither lost with a run that is killed nor used up by a shard.
import { join } from 'node:path';
import { reportedOf, type Reported } from '#shared/survey/changes';
import { emptyRow, type Survey } from '#shared/survey/row';
import { readState, writeState } from './store';

const pathIn = (out: string): string => join(out, 'reported.json');

/** Null before the first run. The first release left only its table, whose rows lack some fields. */
export async function readReported(out: string): Promise<Reported[] | null> {
  const reported = await readState<Reported[]>(pathIn(out));
  if (Array.isArray(reported)) return reported;
  const table = await readState<Survey>(join(out, 'survey.json'));
  return table?.pulsars?.map((row) => reportedOf({ ...emptyRow(row, null), ...row })) ?? null;
}

export const writeReported = (out: string, reported: Reported[]): Promise<void> =>
  writeState(pathIn(out), reported);
