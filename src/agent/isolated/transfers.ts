import { onSignal } from '../channel';
import { listen } from '../listen';
import type { RequestEnd, RequestStart } from '../protocol';
import { isWrite, type Transfer } from '../rules/observations';
import { inProgressUntil, NEXT_PIECE_MS } from '../rules/progress';
import { readingsOf } from '../rules/text-match';
import type { Gesture, Gestures } from './gestures';

interface Listener {
  /** Returns whether the transfer holds something that the user wrote. */
  noteTransfer(transfer: Transfer, readings: () => readonly string[], cause: Gesture | undefined): boolean;
}

const MOST_REMEMBERED = 200;
const ACTIONS: readonly Gesture['kind'][] = ['press', 'enter', 'shortcut', 'choose'];

const siteOf = (url: string) => URL.parse(url)?.hostname.split('.').slice(-2).join('.');
const endpointOf = (url: string) => url.split('?')[0] as string;

/** What the frame sends: requests, of which the worker tells it, and what the hooks see go to sockets and databases. */
export class Transfers {
  readonly #requests = new Map<string, Transfer>();
  /** Addresses that the page polls by itself. A poll that happens to follow a click is still not the user's. */
  readonly #polled = new Set<string>();

  constructor(
    private readonly gestures: Gestures,
    private readonly listeners: readonly Listener[],
    private readonly onChange: () => void,
  ) {
    const entries = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
    const fetched = entries
      .filter(({ initiatorType }) => /fetch|xmlhttp/.test(initiatorType))
      .map(({ name }) => endpointOf(name));
    for (const [index, endpoint] of fetched.entries())
      if (fetched.indexOf(endpoint) < index) this.#polled.add(endpoint);

    onSignal('sent', ({ via, url, text, payload }) => {
      const transfer = this.#note(via, { method: '', at: Date.now(), url, text, payload });
      Object.assign(transfer, { endedAt: transfer.startedAt, succeeded: true });
    });
    listen<FormDataEvent>('formdata', (event) => this.#onFormData(event));
  }

  start(request: RequestStart): void {
    if (this.#requests.has(request.id)) return;
    this.#requests.set(request.id, this.#note('request', request));
    for (const [id, transfer] of this.#requests) {
      if (this.#requests.size <= MOST_REMEMBERED) break;
      if (inProgressUntil(transfer) < Date.now()) this.#requests.delete(id);
    }
  }

  end({ id, at, succeeded }: RequestEnd): void {
    const transfer = this.#requests.get(id);
    if (!transfer || transfer.endedAt !== null) return;
    Object.assign(transfer, { endedAt: at, succeeded });
    setTimeout(this.onChange, NEXT_PIECE_MS);
  }

  observe(): Transfer[] {
    return [...this.#requests.values()];
  }

  #note(via: Transfer['via'], { method, url, at, text, payload }: Omit<RequestStart, 'id'>): Transfer {
    const isSameSite = via === 'database' || siteOf(url) === siteOf(origin);
    const transfer: Transfer = {
      via,
      method,
      url,
      isSameSite,
      payload,
      startedAt: at,
      endedAt: null,
      succeeded: false,
      causedAt: null,
    };
    const cause = this.gestures.causeOf(at);
    let readings: string[] | undefined;
    const read = () => {
      readings ??= readingsOf(isWrite(transfer) ? text : url.replace(/^\w+:\/\/[^/]*/, ''));
      return readings;
    };
    const holdsInput = this.listeners.filter((listener) => listener.noteTransfer(transfer, read, cause)).length > 0;
    transfer.causedAt = holdsInput && isWrite(transfer) ? at : this.#causeOf(transfer, cause);
    if (isSameSite && isWrite(transfer)) cause?.writes.push(transfer);
    if (via === 'request' || holdsInput || payload.isBinary) this.onChange();
    return transfer;
  }

  #causeOf(transfer: Transfer, gesture: Gesture | undefined): number | null {
    const { url, startedAt } = transfer;
    if (!isWrite(transfer) && this.#polled.has(endpointOf(url))) return null;
    if (gesture && ACTIONS.includes(gesture.kind)) return gesture.at;
    const isLastPiece = ({ causedAt, endedAt }: Transfer) =>
      causedAt !== null && endedAt !== null && Math.abs(startedAt - endedAt) <= NEXT_PIECE_MS;
    const causedAt = this.observe().findLast(isLastPiece)?.causedAt ?? null;
    if (causedAt === null && !gesture && this.#polled.size < MOST_REMEMBERED) this.#polled.add(endpointOf(url));
    return causedAt;
  }

  /** A form that is posted into a hidden frame is a save too. The frame's next load is its answer. */
  #onFormData({ target, formData }: FormDataEvent): void {
    const form = target as HTMLFormElement;
    const name = form.getAttribute('target');
    const frame = name && document.querySelector(`iframe[name="${CSS.escape(name)}"]`);
    if (!frame || form.getAttribute('method')?.toLowerCase() !== 'post') return;
    const values = [...formData.values()];
    const text = [...formData].map(([key, value]) => `${key}\n${value}`).join('\n');
    const fileNames = values.flatMap((value) => (value instanceof File && value.name) || []);
    const [id, url] = [`form:${Date.now()}`, new URL(form.getAttribute('action') ?? '', document.baseURI).href];
    const payload = { fileNames, isOpaque: false, isBinary: false, bytes: text.length };
    this.start({ id, at: Date.now(), method: 'POST', url, text, payload });
    // On the document, so as to hear of it before a page that removes the frame at once.
    const finish = (event: Event) => {
      if (event.target !== frame) return;
      document.removeEventListener('load', finish, true);
      const timing = performance.getEntriesByName(url).at(-1) as PerformanceResourceTiming | undefined;
      const isErrorPage = (frame as HTMLIFrameElement).contentDocument === null;
      this.end({ id, at: Date.now(), succeeded: !isErrorPage && (timing?.responseStatus ?? 0) < 400 });
    };
    document.addEventListener('load', finish, true);
  }
}
