import { listen, onFirstInput, targetOf } from '../listen';
import { changed, prototypeOf, wrap, wrapAsync } from '../wrap';

/** A smaller text body that the user did not just send is a long poll or analytics. */
const LARGE_TEXT = 16_384;

/** Watches files that the user gave the page, and requests that carry things away. `lastWord` is from what they typed. */
export function watchTransfers(lastWord: () => string | undefined) {
  /** By the input they were chosen in, or the event that dropped or pasted them. */
  const files = new Map<object, File[]>();
  let uploads = 0;
  let saves = 0;
  /** Binary data sent since a chosen file was first read, for uploads that go in pieces. */
  let piecesBytes = 0;
  let wasRead = false;
  /** A request does not show its body again. */
  const bodies = new WeakMap<object, unknown>();
  const heldFiles = () => [...files.values()].flat();

  const hold = (source: object, list?: FileList | null) => {
    if (list) files.set(source, [...list]);
    piecesBytes = 0;
    wasRead = false;
    changed();
  };
  const onChosen = (event: Event) => event.isTrusted && hold(targetOf(event), targetOf(event).files);
  listen('input', (event) => targetOf(event).type === 'file' && onChosen(event));
  onFirstInput(() => {
    wrap<HTMLInputElement>(
      prototypeOf('HTMLElement'),
      'click',
      (input) => input.type === 'file' && input.addEventListener('input', onChosen),
    );
    wrap<Request, Request, [Request, RequestInit?]>(window, 'Request', (request, _, [source, init]) =>
      bodies.set(request, init?.body ?? bodies.get(source)),
    );
    const onRead = (file: unknown, _: unknown, [given]: unknown[]) => {
      wasRead ||= heldFiles().some((held) => held === file || held === given);
    };
    for (const name of ['slice', 'arrayBuffer', 'stream', 'bytes']) wrap(prototypeOf('Blob'), name, onRead);
    wrap(prototypeOf('FileReader'), 'readAsArrayBuffer', onRead);
  });
  listen<DragEvent & ClipboardEvent>('drop paste', (event) => {
    const taken = [...((event.dataTransfer ?? event.clipboardData)?.files ?? [])];
    if (taken.length > 0) setTimeout(() => event.defaultPrevented && hold(event, taken as unknown as FileList));
  });
  listen('reset', (event) => {
    for (const input of files.keys()) if ((input as HTMLInputElement).form === event.target) files.delete(input);
    changed();
  });

  function begin(body: unknown) {
    if (!body) return undefined;
    const parts = body instanceof FormData || body instanceof URLSearchParams ? [...body.values()] : [body];
    const bulk = parts.filter((part) => typeof part !== 'string' || part.length > LARGE_TEXT);
    const word = lastWord();
    const carriesInput = word && parts.some((part) => typeof part === 'string' && part.includes(word));
    if (!(bulk.length > 0 || carriesInput || navigator.userActivation.isActive)) return undefined;
    uploads++;
    changed();
    return (succeeded?: boolean) => {
      uploads--;
      if (!succeeded) return;
      if (carriesInput) saves++;
      for (const part of bulk as Record<string, number>[])
        if (wasRead && !(part instanceof File)) piecesBytes += part.size ?? part.byteLength ?? 0;
      const allSent = piecesBytes > 0 && piecesBytes >= heldFiles().reduce((sum, { size }) => sum + size, 0);
      const isSent = (file: File) =>
        allSent ||
        bulk.some((part) => {
          if (part instanceof File) return part.size === file.size || part.name === file.name;
          if (part instanceof Request) return /^multipart/.test(part.headers.get('content-type') ?? '');
          const { size, byteLength, length } = part as Record<string, number>;
          const bytes = size ?? byteLength ?? length ?? 0;
          // The file as it is, or in base64.
          return bytes === file.size || (length && bytes > file.size * 1.3 && bytes < file.size * 1.4 + 999);
        });
      for (const [source, held] of files)
        files.set(
          source,
          held.filter((file) => !isSent(file)),
        );
    };
  }

  wrapAsync<unknown, Response, [Request, RequestInit?]>(window, 'fetch', (_, [request, init]) => {
    const end = begin(init?.body ?? bodies.get(request) ?? (request.bodyUsed && request));
    return end && ((response) => end(response?.ok || response?.type === 'opaque'));
  });
  wrap<XMLHttpRequest>(prototypeOf('XMLHttpRequest'), 'send', (request, _, [body]) => {
    const end = begin(body);
    const finish = () => {
      end?.(request.status >= 200 && request.status < 300);
      changed();
    };
    if (end && request.readyState === 4) finish();
    else if (end) request.addEventListener('loadend', finish, { once: true });
  });

  return () => ({ saves, upload: uploads > 0, holdsFile: heldFiles().length > 0 });
}
