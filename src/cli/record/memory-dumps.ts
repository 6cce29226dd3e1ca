import { appendFile, truncate } from 'node:fs/promises';
import type { CDPSession } from 'puppeteer-core';
import { LIMITS } from '../../profile/profile';

interface TraceEvent {
  ph?: unknown;
  name?: unknown;
  id?: unknown;
  args?: { dumps?: { allocators?: Record<string, { attrs?: { size?: { value?: string } } }> } };
}

const OPENING = '{"traceEvents":[\n';
const CLOSING = '\n]}\n';

/** One of Chrome's own dumps, with the names of its processes. A trace of its own cannot overflow or die with the browser. */
export async function takeDump(browser: CDPSession): Promise<{ events: Promise<TraceEvent[]> }> {
  await browser.send('Tracing.start', {
    transferMode: 'ReportEvents',
    traceConfig: {
      includedCategories: ['disabled-by-default-memory-infra'],
      excludedCategories: ['*'],
      // Without this, Chrome may add dumps on a timer of its own.
      memoryDumpConfig: {},
    },
  });
  // If it fails, the trace has no dump in it, which is said below.
  await browser.send('Tracing.requestMemoryDump', { levelOfDetail: 'detailed' }).catch(() => undefined);
  return { events: endTrace(browser) };
}

/** The browser takes half a second to hand a trace over, in which the page may go on. */
async function endTrace(browser: CDPSession): Promise<TraceEvent[]> {
  const batches: TraceEvent[][] = [];
  const collect = ({ value }: { value: TraceEvent[] }) => batches.push(value);
  browser.on('Tracing.dataCollected', collect);
  try {
    const complete = new Promise((resolve) => browser.once('Tracing.tracingComplete', resolve));
    await browser.send('Tracing.end');
    await complete;
  } finally {
    browser.off('Tracing.dataCollected', collect);
  }
  const events = batches.flat().filter(({ ph, name }) => ph === 'v' || name === 'process_name');
  if (!events.some(({ ph }) => ph === 'v')) throw new Error('The browser gave an empty one.');
  return events;
}

/** The pixels of canvases, which lie outside the heap. A dump gives sizes in hexadecimal. */
export const canvasBytesIn = (events: TraceEvent[]) =>
  events.reduce(
    (sum, { args }) => sum + Number.parseInt(args?.dumps?.allocators?.canvas?.attrs?.size?.value ?? '0', 16),
    0,
  );

/** A trace that is whole after every dump. Once it is as large as the Profiler opens, each dump replaces the last. */
export class TraceFile {
  readonly #path: string;
  readonly #limit: number;
  /** Where each dump ends, in bytes. */
  readonly #ends: number[] = [];

  constructor(path: string, limit = LIMITS.bytes) {
    this.#path = path;
    this.#limit = limit;
  }

  /** Dumps from separate traces may share an id, so each takes its profile's number. */
  async add(events: TraceEvent[], number: number): Promise<void> {
    const id = `0x${number.toString(16)}`;
    const body = events.map((event) => JSON.stringify(event.ph === 'v' ? { ...event, id } : event)).join(',\n');
    const room = this.#limit - Buffer.byteLength(`,\n${body}${CLOSING}`);
    const isNew = this.#ends.length === 0;
    while ((this.#ends.at(-1) ?? -Infinity) > room) this.#ends.pop();
    const start = this.#ends.at(-1) ?? 0;
    const bytes = Buffer.from(`${start === 0 ? OPENING : ',\n'}${body}${CLOSING}`);
    if (!isNew) await truncate(this.#path, start);
    await appendFile(this.#path, bytes);
    this.#ends.push(start + bytes.length - CLOSING.length);
  }
}
