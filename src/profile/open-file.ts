import { decodeText, InputError } from '../files/text-file';
import { readGperftoolsHeap } from './formats/gperftools-heap';
import { type MemoryTrace, readMemoryTrace } from './formats/memory-trace';
import { mayBePprof, readPprof } from './formats/pprof-reader';
import { readV8HeapProfile } from './formats/v8-heap-profile';
import { LIMITS, type Profile } from './profile';

export type OpenFile =
  { format: 'v8' | 'pprof' | 'gperftools'; profile: Profile } | { format: 'trace'; trace: MemoryTrace };

const WANTED =
  'Headroom opens a V8 .heapprofile (DevTools: Memory, Allocation sampling), a pprof or gperftools heap profile, or a Chrome trace with memory dumps.';
const wrongKind = (kind: string) => new InputError(`This is ${kind}. ${WANTED}`);
const tooLarge = (when: string) =>
  new InputError(`The file is over ${LIMITS.bytes / 2 ** 20} MB${when}, which is the limit.`);

/** The start of the file as text, whatever its encoding. */
const headOf = (bytes: Uint8Array) =>
  String.fromCharCode(...bytes.subarray(0, 512).filter((byte) => byte > 0 && byte < 128)).trimStart();

/** Heap snapshots are often over the size limit, and it is more use to hear that they are the wrong kind. */
function refuseByHead(bytes: Uint8Array): void {
  const head = headOf(bytes);
  if (/^\{\s*"snapshot"/.test(head))
    throw wrongKind('a heap snapshot, which lists objects and not where they were allocated');
  if (/^(PK|%PDF|<[!?h]|PNG\r)/.test(head))
    throw wrongKind({ PK: 'a zip archive', '%P': 'a PDF', PN: 'an image' }[head.slice(0, 2)] ?? 'HTML or XML');
}

async function readBytes(file: Blob, onProgress: (share: number) => void): Promise<Uint8Array> {
  const start = new Uint8Array(await file.slice(0, 512).arrayBuffer());
  const isGzipped = start[0] === 0x1f && start[1] === 0x8b;
  if (!isGzipped) refuseByHead(start);
  if (file.size > LIMITS.bytes) throw tooLarge('');

  let read = 0;
  const counted = file.stream().pipeThrough(
    new TransformStream<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBuffer>>({
      transform(chunk, controller) {
        // In small pieces, because the decompressor inflates each piece whole before the size can be checked.
        for (let at = 0; at < chunk.length; at += 16_384) controller.enqueue(chunk.subarray(at, at + 16_384));
        read += chunk.length;
        onProgress(read / file.size);
      },
    }),
  );
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of isGzipped ? counted.pipeThrough(new DecompressionStream('gzip')) : counted) {
      if (chunks.push(chunk) === 1) refuseByHead(chunk);
      size += chunk.length;
      if (size > LIMITS.bytes) throw tooLarge(' once decompressed');
    }
  } catch (error) {
    if (error instanceof InputError || !isGzipped) throw error;
    throw new InputError('This gzip file is damaged or cut short.');
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((at, chunk) => {
    bytes.set(chunk, at);
    return at + chunk.length;
  }, 0);
  return bytes;
}

function openJson(text: string): OpenFile {
  let json: Record<string, unknown> | unknown[];
  try {
    // Chrome's array form of a trace may be left without its closing bracket.
    const isOpenArray = /^\s*\[/.test(text) && /\}\s*,?$/.test(text.trimEnd().slice(-16));
    json = JSON.parse(isOpenArray ? `${text.slice(0, text.lastIndexOf('}') + 1)}]` : text);
  } catch (error) {
    const head = text.slice(0, 4096);
    if (/^\s*\{\s*"nodes"/.test(head)) throw wrongKind('a CPU profile');
    const kind = head.includes('"callFrame"')
      ? 'V8 heap profile'
      : /"(traceEvents|ph)"/.test(head)
        ? 'Chrome trace'
        : 'JSON file';
    throw new InputError(`This ${kind} is damaged or cut short: ${(error as Error).message.slice(0, 120)}`);
  }
  if (Array.isArray(json) && !json.some((event) => (event as { ph?: unknown } | null)?.ph))
    throw wrongKind('JSON of another kind');
  const fields = Array.isArray(json) ? { traceEvents: json } : json;
  if (Array.isArray(fields.traceEvents)) return { format: 'trace', trace: readMemoryTrace(fields.traceEvents) };
  if ('startTime' in fields && ('nodes' in fields || 'head' in fields)) throw wrongKind('a CPU profile');
  // The DevTools protocol wraps its answer in `profile`.
  const head = fields.head ?? (fields.profile as typeof fields | null)?.head;
  if (head) return { format: 'v8', profile: readV8HeapProfile(head) };
  throw wrongKind('snapshot' in fields ? 'a heap snapshot' : 'JSON of another kind');
}

/** Tells the format from the content. Every refusal is an `InputError` that says what the file is. */
export async function openFile(file: Blob, onProgress: (share: number) => void = () => {}): Promise<OpenFile> {
  const bytes = await readBytes(file, onProgress);
  if (bytes.length === 0) throw new InputError(`The file is empty. ${WANTED}`);
  const head = headOf(bytes);
  if (/^heap profile:/.test(head)) return { format: 'gperftools', profile: readGperftoolsHeap(decodeText(bytes)) };
  if (/^(\{\s*["}]|\[\s*[{\]])/.test(head)) return openJson(decodeText(bytes));
  const isText = bytes.subarray(0, 512).every((byte) => byte >= 32 || [9, 10, 13].includes(byte));
  if (!isText && mayBePprof(bytes)) return { format: 'pprof', profile: readPprof(bytes) };
  throw wrongKind(isText ? 'text of another kind' : 'a binary file of another kind');
}
