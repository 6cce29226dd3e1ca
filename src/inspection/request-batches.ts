import type { RequestNotice } from '../agent/protocol';
import type { Timers } from '../time/clock';

/** Each message to a frame delays the keys that are typed in it, so those of a busy page travel together. */
const PERIOD_MS = 200;
const SENT_AT_ONCE = 8;

/** Passes notices on in order: at once while a frame has few, and once a period while it has many. */
export class RequestBatches {
  readonly #periods = new Map<string, { sent: number; held: RequestNotice[] }>();

  constructor(private readonly timers: Timers) {}

  add(documentId: string, notice: RequestNotice, send: (notices: RequestNotice[]) => void): void {
    const period = this.#periods.get(documentId) ?? this.#begin(documentId, 0, send);
    if (period.sent++ < SENT_AT_ONCE) send([notice]);
    else period.held.push(notice);
  }

  #begin(documentId: string, sent: number, send: (notices: RequestNotice[]) => void) {
    const period = { sent, held: [] as RequestNotice[] };
    this.#periods.set(documentId, period);
    this.timers.after(PERIOD_MS, () => {
      this.#periods.delete(documentId);
      if (period.held.length === 0) return;
      send(period.held);
      this.#begin(documentId, SENT_AT_ONCE, send);
    });
    return period;
  }
}
