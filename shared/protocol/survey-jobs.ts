import { InputError, messageOf } from '../base/input-error';
import type { Pair } from '../survey/pairs';
import { emptyRow, type SurveyRow } from '../survey/row';
import type { SearchedPulsar } from '../survey/search-pulsar';
import type { JobRequest, RunJob } from './jobs';
import { CancelledError } from './messages';
import type { RunOptions } from './pool';

const HOUR_SECONDS = 3600;

export const usualTimeoutSeconds = (withLimits: boolean): number =>
  (withLimits ? 10 : 1) * HOUR_SECONDS;

/** Ends the worker of a pulsar that takes too long. The pool must have a worker free for it. */
export async function searchInTime(
  run: RunJob,
  request: JobRequest<'surveyPulsar'>,
  timeoutSeconds: number,
  { signal, onProgress }: RunOptions = {},
): Promise<SearchedPulsar> {
  if (signal?.aborted) throw new CancelledError();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  signal?.addEventListener('abort', stop);
  const timer = setTimeout(stop, 1000 * timeoutSeconds);
  try {
    return await run('surveyPulsar', request, { signal: stopper.signal, onProgress });
  } catch (error) {
    if (!stopper.signal.aborted || signal?.aborted) throw error;
    const cause = `its search was stopped at the time limit of ${timeoutSeconds} s`;
    throw new InputError(cause, { file: request.files.tim.name });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}

/** Whatever went wrong with one pulsar, be it a bad file or a crash, is no more than its row. */
export function failedRow(pair: Pair, error: unknown): SurveyRow {
  if (error instanceof CancelledError) throw error;
  return emptyRow(pair, messageOf(error));
}
