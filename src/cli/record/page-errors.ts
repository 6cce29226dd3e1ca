import type { Protocol } from 'puppeteer-core';
import type { CodePlace } from '../../profile/snapshot/code-places';
import type { PageError } from '../leaks-api';
import { originIn } from './findings/places';
import { withoutSecrets } from './findings/secrets';
import type { PageMaps } from './page-maps';
import { callsInTrace } from './stacks';
import type { Target, TargetObserver } from './targets';

interface Thrown {
  target: Target;
  message: string;
  calls: CodePlace[];
  count: number;
}

const MOST_ERRORS = 50;
const MOST_REVOCABLE = 1000;
const LONGEST_MESSAGE = 500;

function messageIn({ text, exception }: Protocol.Runtime.ExceptionDetails): string {
  const thrown = String(exception?.description ?? exception?.value ?? '').replace(/\n\s+at [\s\S]*/, '');
  return withoutSecrets((text.includes(thrown) ? text : `${text} ${thrown}`).slice(0, LONGEST_MESSAGE));
}

/** What the page threw and did not catch. A step whose button throws tests nothing, and so leaks nothing. */
export class PageErrors implements TargetObserver {
  isListening = false;
  /** By message and place. */
  readonly #thrown = new Map<string, Thrown>();

  onTarget(target: Target): undefined {
    // A promise's rejection is taken back if the page handles it later.
    const recent = new Map<number, string>();
    target.session.on('Runtime.exceptionThrown', ({ exceptionDetails: details }) => {
      const { scriptId = 0, url = '', lineNumber: line, columnNumber: column, exceptionId } = details;
      const message = messageIn(details);
      const key = `${message} ${url}:${line}:${column}`;
      if (!this.isListening || (!this.#thrown.has(key) && this.#thrown.size >= MOST_ERRORS)) return;
      const calls = [...callsInTrace(details.stackTrace), { name: '', scriptId: Number(scriptId), url, line, column }];
      const thrown = this.#thrown.get(key) ?? { target, message, calls, count: 0 };
      thrown.count++;
      this.#thrown.set(key, thrown);
      recent.set(exceptionId, key).delete(exceptionId - MOST_REVOCABLE);
    });
    target.session.on('Runtime.exceptionRevoked', ({ exceptionId }) => {
      const key = recent.get(exceptionId) ?? '';
      const thrown = this.#thrown.get(key);
      if (thrown && --thrown.count === 0) this.#thrown.delete(key);
    });
  }

  /** Without `maps`, for a page that can no longer be asked, they have no places. */
  async list(maps?: PageMaps): Promise<PageError[]> {
    const errors: PageError[] = [];
    for (const { target, message, calls, count } of this.#thrown.values()) {
      const sources = await maps?.sourcesOf([target], calls);
      const places = calls.flatMap((call) => sources?.locate(call) ?? []);
      errors.push({ message, where: (originIn(places) ?? places[0])?.text ?? '', count });
    }
    return errors;
  }
}
