import { untrack } from 'svelte';
import { InputError, messageOf } from '#shared/base/input-error';
import type { Progress } from '#shared/base/progress';
import type { RunOptions } from '#shared/protocol/pool';

type Work<Result> = (options: RunOptions) => Promise<Result>;

/** Enough for a few steps of undo to cost nothing. */
const REMEMBERED = 4;
const WAITING: Progress = { stage: 'Working', fraction: 0 };

/** One piece of the engine's work, which is done again whenever the hash of its inputs changes. */
export class Task<Result> {
  /** The last result. It stays, to be shown dimmed, until the next one comes. */
  value: Result | null = $state.raw(null);
  /** The one before that, to show what a change did. */
  previous: Result | null = $state.raw(null);
  progress: Progress | null = $state.raw(null);
  private error: unknown = $state.raw(null);
  cancelled = $state(false);
  private valueKey = $state('');
  private wantedKey: string | null = $state(null);
  private work: Work<Result> | null = null;
  private running: { controller: AbortController; urgent: boolean } | null = null;
  private remembered: { key: string; result: Result }[] = [];

  /** The result, if it is for the inputs as they stand. */
  get current(): Result | null {
    return this.valueKey === this.wantedKey ? this.value : null;
  }

  get problem(): string | null {
    return this.error === null ? null : messageOf(this.error);
  }

  /** Whether the engine cannot do it with these inputs, so that trying again is of no use. */
  get refused(): boolean {
    return this.error instanceof InputError;
  }

  /** Whether it has left the queue. */
  get started(): boolean {
    return this.progress !== null && this.progress !== WAITING;
  }

  /** Whether it is wanted but will not be done until the user says so. */
  get halted(): boolean {
    return this.wantedKey !== null && !this.current && !this.progress;
  }

  /** Says what the inputs now are. Unless it is to be held, any work that they need starts. */
  want(key: string, work: Work<Result>, { urgent = false, held = false } = {}): void {
    this.work = work;
    if (key === this.wantedKey) {
      if (urgent && this.progress === WAITING && !this.running?.urgent) this.start(true);
      return;
    }
    this.drop();
    this.wantedKey = key;
    const known = this.remembered.find((entry) => entry.key === key);
    if (known) this.take(key, known.result);
    else if (!held) this.start(urgent);
  }

  /** Stops any work, and wants nothing until it is next told. */
  drop(): void {
    this.stop();
    this.wantedKey = null;
    this.error = null;
    this.cancelled = false;
  }

  /** Keeps a result that was had some other way. */
  remember(key: string, result: Result): void {
    const others = this.remembered.filter((entry) => entry.key !== key);
    this.remembered = [{ key, result }, ...others].slice(0, REMEMBERED);
  }

  start(urgent = false): void {
    const { wantedKey: key, work } = this;
    if (key === null || !work) return;
    this.stop();
    const running = (this.running = { controller: new AbortController(), urgent });
    const ifLatest =
      <T>(act: (value: T) => unknown) =>
      (value: T): void =>
        void (this.running === running && act(value));
    this.error = null;
    this.cancelled = false;
    this.progress = WAITING;
    const onProgress = ifLatest((progress: Progress) => (this.progress = progress));
    void work({ signal: running.controller.signal, onProgress, urgent })
      .then(ifLatest((result: Result) => this.take(key, result)))
      .catch(ifLatest((error) => (this.error = error)))
      .then(ifLatest(() => (this.running = this.progress = null)));
  }

  cancel(): void {
    if (!this.running) return;
    this.stop();
    this.cancelled = true;
  }

  private stop(): void {
    this.running?.controller.abort();
    this.running = this.progress = null;
  }

  private take(key: string, result: Result): void {
    this.remember(key, result);
    if (key !== this.valueKey) this.previous = this.value;
    this.valueKey = key;
    this.value = result;
  }
}

/** What a view needs to know of a task, whatever its result. */
export type AnyTask = Omit<Task<unknown>, 'want' | 'remember'>;

/** Runs `act` when what `read` gives has changed. What `act` itself reads is not watched. */
export function whenever<T>(read: () => T, act: (value: T) => void): void {
  $effect.pre(() => {
    const value = read();
    untrack(() => act(value));
  });
}
