/** A place in a user's file. Lines count from 1. */
export interface Place {
  file: string;
  line?: number;
}

/** "file, line 3: text", the form of every error and warning about a user's file. */
export function located(place: Place | undefined, text: string): string {
  if (!place) return text;
  return `${place.file}${place.line ? `, line ${place.line}` : ''}: ${text}`;
}

/** Something that the user can mend. It is shown as one message, never with a stack trace. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(cause: string, place?: Place) {
    super(located(place, cause));
  }
}

/** Quotes a user's text in a message, cut short and without control characters. */
export function quoted(text: string): string {
  const printable = text.replace(/\p{Cc}/gu, ' ');
  return `"${printable.length > 60 ? `${printable.slice(0, 57)}…` : printable}"`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For a `catch` that expects bad input. Any other error is thrown on. */
export function keepInputError(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}
