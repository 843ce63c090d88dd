import { messageOf } from '#shared/base/input-error';

const NOTICE_MS = 5000;

interface Question {
  title: string;
  text: string;
  /** The last is the default. */
  answers: string[];
  /** Null if the user cancels. */
  answer(answer: string | null): void;
}

/** What the window has to tell the user, or to ask. */
export class Messages {
  /** Why the last thing that the user asked for failed. What was open stays open. */
  error: string | null = $state(null);
  /** Good news, which goes by itself. */
  notice: string | null = $state(null);
  question: Question | null = $state.raw(null);
  dialog: 'settings' | 'keys' | 'par' | null = $state(null);
  private timer?: ReturnType<typeof setTimeout>;

  /** Runs something for the user, and shows why if it fails. */
  async attempt(action: () => Promise<unknown>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if ((error as Error).name !== 'CancelledError') this.error = messageOf(error);
    }
  }

  tell(notice: string): void {
    this.notice = notice;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.notice = null), NOTICE_MS);
  }

  async ask<Answer extends string>(
    title: string,
    text: string,
    answers: Answer[],
  ): Promise<Answer | null> {
    this.question?.answer(null);
    const answer = await new Promise(
      (answer) => (this.question = { title, text, answers, answer }),
    );
    if (this.question?.answers === answers) this.question = null;
    return answer as Answer | null;
  }
}

/** The engine's messages start in lower case and have no stop, to follow a file's name. */
export function sentence(text: string): string {
  const isName = /^\S+\.\w/.test(text);
  return text
    .replace(/^[a-z]/, (first) => (isName ? first : first.toUpperCase()))
    .replace(/\.?$/, '.');
}
