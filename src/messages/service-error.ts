import { inEnglish, type Wording } from './message';

/** A call that failed. Programs get the code and the English message, and views get the text to translate. */
export class ServiceError extends Error {
  constructor(
    readonly code: string,
    readonly text: Wording,
  ) {
    super(inEnglish(text));
  }
}
