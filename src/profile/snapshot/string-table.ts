import { malformed } from './faults';
import { parseJson } from './json-stream';

const [QUOTE, COMMA, OPEN_ARRAY, BACKSLASH, CLOSE_ARRAY, SPACE] = [0x22, 0x2c, 0x5b, 0x5c, 0x5d, 0x20];

/** A JSON array of strings, each decoded when it is asked for. Most are the page's own text, which no report shows. */
export class StringTable {
  readonly #json: Uint8Array;
  /** The comma or bracket before each string, and the bracket after the last. */
  readonly #bounds = [0];

  constructor(json: Uint8Array) {
    this.#json = json;
    if (json[0] !== OPEN_ARRAY) throw malformed('strings');
    let hasString = false;
    for (let at = 1; at < json.length; at++) {
      const byte = json[at] as number;
      if (byte === QUOTE && !hasString) {
        for (at++; at < json.length && json[at] !== QUOTE; at++) if (json[at] === BACKSLASH) at++;
        hasString = true;
      } else if (hasString && (byte === COMMA || byte === CLOSE_ARRAY)) {
        this.#bounds.push(at);
        hasString = false;
      } else if (byte > SPACE) throw malformed('strings');
    }
  }

  get length(): number {
    return this.#bounds.length - 1;
  }

  at(index: number): string {
    const json = this.#json.subarray((this.#bounds[index] as number) + 1, this.#bounds[index + 1]);
    return parseJson(json, 'strings') as string;
  }
}
