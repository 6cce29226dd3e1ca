import english from '../../public/_locales/en/messages.json';

export type ErrorKey = Extract<keyof typeof english, `error_${string}`>;

/** A text that is not yet in any language: the key of a translation, and what goes into `$1`, `$2` and so on. */
export interface Message {
  key: ErrorKey;
  values: (Wording | number)[];
}

/** A string is the same in every language: a name, or an error of Chrome's own. */
export type Wording = Message | string;

export const message = (key: ErrorKey, ...values: Message['values']): Message => ({ key, values });

/** What programs, logs and the terminal get. */
export function inEnglish(text: Wording | number): string {
  if (typeof text !== 'object') return String(text);
  return english[text.key].message.replace(/\$(\d)/g, (_, slot) => inEnglish(text.values[slot - 1] ?? ''));
}

/** An error for the user. Its `message` is English, and a view translates its `text`. */
export class Problem extends Error {
  readonly text: Message;

  constructor(key: ErrorKey, ...values: Message['values']) {
    const text = message(key, ...values);
    super(inEnglish(text));
    this.text = text;
  }
}

/** What to tell the user about anything that was thrown. It survives being sent to a view. */
export function textOf(error: unknown): Wording {
  if (!(error instanceof Error)) return String(error);
  return (error as Partial<Problem>).text ?? error.message;
}
