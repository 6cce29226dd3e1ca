// Nearly all of a snapshot is arrays of whole numbers. A general JSON parser makes an object or a call for each.
import { joinBytes } from '../join-bytes';
import { cutShort, malformed, strayByte } from './faults';

const [QUOTE, COMMA, ZERO, NINE, COLON, BACKSLASH] = [0x22, 0x2c, 0x30, 0x39, 0x3a, 0x5c];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const isSpace = (byte: number) => byte === 0x0a || byte === 0x20 || byte === 0x0d || byte === 0x09;
const decoder = new TextDecoder();

/** `part` is what an error calls these bytes. */
export function parseJson(bytes: Uint8Array, part: string): unknown {
  try {
    return JSON.parse(decoder.decode(bytes));
  } catch {
    throw malformed(part);
  }
}

/** Reads one JSON object from UTF-8, a member at a time. */
export class JsonStream {
  readonly #chunks: AsyncIterator<Uint8Array>;
  #chunk: Uint8Array = new Uint8Array();
  #at = 0;
  #bytesBefore = 0;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The caller takes each key's value, with `numbers` or `rawValue`, before it asks for the next key. */
  async *keys(): AsyncGenerator<string> {
    if ((await this.#peek()) === 0xef) for (const byte of [0xef, 0xbb, 0xbf]) await this.#take(byte);
    await this.#take(OPEN_OBJECT);
    do {
      if ((await this.#peek()) !== QUOTE) throw this.#stray();
      const key = String(parseJson(await this.rawValue(), 'snapshot'));
      await this.#take(COLON);
      yield key;
    } while ((await this.#take(COMMA, CLOSE_OBJECT)) === COMMA);
    // Reading to the end also has a gzip file's checksum checked.
    if (await this.#skipSpace()) throw this.#stray();
  }

  /** Hands over an array of whole numbers in batches. A batch is overwritten by the next. */
  async numbers(onBatch: (batch: Float64Array) => void): Promise<void> {
    await this.#take(OPEN_ARRAY);
    if ((await this.#peek()) === CLOSE_ARRAY) return void this.#at++;
    const scan = new NumberScan();
    while (!scan.isDone) {
      if (!(await this.#fill())) throw cutShort();
      this.#at = scan.read(this.#chunk, this.#at);
      if (!scan.isDone && this.#at < this.#chunk.length) throw this.#stray();
      onBatch(scan.batch);
    }
  }

  /** The bytes of the next value, unparsed. */
  async rawValue(): Promise<Uint8Array> {
    await this.#peek();
    const scan = new ValueScan();
    const parts: Uint8Array[] = [];
    do {
      if (!(await this.#fill())) throw cutShort();
      const start = this.#at;
      this.#at = scan.read(this.#chunk, start);
      parts.push(this.#chunk.subarray(start, this.#at));
    } while (this.#at === this.#chunk.length);
    return joinBytes(parts);
  }

  #stray = () => strayByte(this.#bytesBefore + this.#at + 1);

  /** False at the end of the file. */
  async #fill(): Promise<boolean> {
    while (this.#at === this.#chunk.length) {
      const { done, value } = await this.#chunks.next();
      if (done) return false;
      this.#bytesBefore += this.#chunk.length;
      [this.#chunk, this.#at] = [value, 0];
    }
    return true;
  }

  async #skipSpace(): Promise<boolean> {
    while (await this.#fill()) {
      while (isSpace(this.#chunk[this.#at] ?? 0)) this.#at++;
      if (this.#at < this.#chunk.length) return true;
    }
    return false;
  }

  async #peek(): Promise<number> {
    if (!(await this.#skipSpace())) throw cutShort();
    return this.#chunk[this.#at] as number;
  }

  async #take(...allowed: number[]): Promise<number> {
    const byte = await this.#peek();
    if (!allowed.includes(byte)) throw this.#stray();
    this.#at++;
    return byte;
  }
}

/** The inside of an array of whole numbers, over any number of chunks. */
class NumberScan {
  isDone = false;
  batch = new Float64Array();
  #buffer = new Float64Array();
  /** Negative until a number's first digit. */
  #value = -1;
  #isAfterSpace = false;

  /** Returns where it stopped: after the array, at the end of the chunk, or on a byte that does not belong. */
  read(chunk: Uint8Array, start: number): number {
    if (this.#buffer.length < chunk.length) this.#buffer = new Float64Array(chunk.length);
    const buffer = this.#buffer;
    let value = this.#value;
    let isAfterSpace = this.#isAfterSpace;
    let count = 0;
    let at = start;
    for (; at < chunk.length; at++) {
      const byte = chunk[at] as number;
      if (byte >= ZERO && byte <= NINE) {
        if (value < 0) value = byte - ZERO;
        else if (isAfterSpace) break;
        else value = value * 10 + byte - ZERO;
        isAfterSpace = false;
      } else if (value >= 0 && (byte === COMMA || byte === CLOSE_ARRAY)) {
        buffer[count++] = value;
        value = -1;
        if (byte === COMMA) continue;
        this.isDone = true;
        at++;
        break;
      } else if (isSpace(byte)) isAfterSpace = true;
      else break;
    }
    this.#value = value;
    this.#isAfterSpace = isAfterSpace;
    this.batch = buffer.subarray(0, count);
    return at;
  }
}

/** Finds where a key or a value ends, over any number of chunks. */
class ValueScan {
  #depth = 0;
  #isInString = false;
  #isEscaped = false;

  /** Returns the position of the punctuation that follows it, or the chunk's length. */
  read(chunk: Uint8Array, start: number): number {
    for (let at = start; at < chunk.length; at++) {
      const byte = chunk[at];
      if (this.#isEscaped) this.#isEscaped = false;
      else if (byte === QUOTE) this.#isInString = !this.#isInString;
      else if (this.#isInString) this.#isEscaped = byte === BACKSLASH;
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) this.#depth++;
      else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
        if (this.#depth-- === 0) return at;
      } else if (this.#depth === 0 && (byte === COMMA || byte === COLON)) return at;
    }
    return chunk.length;
  }
}
