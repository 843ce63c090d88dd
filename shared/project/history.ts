interface Step<T> {
  value: T;
  /** What the edit that led here did, as "Mask 3 ToAs". */
  label: string;
}

/** A value with the edits that can be undone and redone. Values share what an edit leaves alone. */
export interface History<T> {
  steps: Step<T>[];
  at: number;
  /** Names the run of edits, such as the typing of one note, that the last step may still take in. */
  run?: string;
}

const MAX_STEPS = 500;

export const historyOf = <T>(value: T): History<T> => ({ steps: [{ value, label: '' }], at: 0 });
export const current = <T>({ steps, at }: History<T>): T => steps[at].value;

export function edited<T>(history: History<T>, step: Step<T>, run?: string): History<T> {
  const continues = run !== undefined && run === history.run;
  const steps = [...history.steps.slice(0, history.at + (continues ? 0 : 1)), step].slice(
    -MAX_STEPS,
  );
  return { steps, at: steps.length - 1, run };
}

/** Null if there is nothing to undo. */
export function undoLabel<T>({ steps, at }: History<T>): string | null {
  return at > 0 ? steps[at].label : null;
}

export function redoLabel<T>({ steps, at }: History<T>): string | null {
  return steps[at + 1]?.label ?? null;
}

/** Undoes one edit or redoes one, if there is one. */
export function moved<T>({ steps, at }: History<T>, by: -1 | 1): History<T> {
  return { steps, at: steps[at + by] ? at + by : at };
}
