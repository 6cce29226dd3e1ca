import { Problem } from '../messages/message';
import { contentOf } from './file-content';
import { decodeProfileText } from './formats/decode';
import { linesOf } from './formats/heap-rows';
import { type OpenSnapshot, readHeapSnapshot, startsAsSnapshot } from './formats/heap-snapshot';
import { readHeapText } from './formats/heap-text';
import { readJavaHeap } from './formats/java-heap';
import { keysAmong } from './formats/json-keys';
import { type MemoryTrace, readMemoryTrace } from './formats/memory-trace';
import { mayBePprof, readPprof } from './formats/pprof-reader';
import { isCpuLayout, readSymbolised } from './formats/symbolised';
import { readV8HeapProfile } from './formats/v8-heap-profile';
import { joinBytes } from './join-bytes';
import { LIMITS, type Profile } from './profile';
import { malformed, SNAPSHOT_LIMITS } from './snapshot/faults';
import { headOf, refuseByHead, wrongKind } from './wrong-kind';

export type OpenFile =
  | { format: 'v8' | 'pprof' | 'gperftools' | 'go' | 'java' | 'symbolised'; profile: Profile }
  | { format: 'trace'; trace: MemoryTrace }
  | OpenSnapshot;

function limitFor(start: Uint8Array): number {
  refuseByHead(start);
  return startsAsSnapshot(start) ? SNAPSHOT_LIMITS.bytes : LIMITS.bytes;
}

async function* startingWith(start: Uint8Array, rest: AsyncIterable<Uint8Array> | [] = []) {
  yield start;
  yield* rest;
}

/** Parsing a file of this size only to refuse it could take all the memory that there is. */
const LARGE_JSON_BYTES = 4 * 2 ** 20;
const PROFILE_KEYS = ['traceEvents', '[].ph', 'head.callFrame', 'head.children', 'profile.head', 'snapshot.meta'];

function refuseByKeys(bytes: Uint8Array): void {
  const keys = keysAmong(bytes, [...PROFILE_KEYS, 'startTime', 'nodes', '*.dumps']);
  if (keys.has('startTime') && keys.has('nodes')) throw wrongKind('cpu');
  if (!PROFILE_KEYS.some((key) => keys.has(key))) throw wrongKind('json');
  if ((keys.has('traceEvents') || keys.has('[].ph')) && !keys.has('*.dumps'))
    throw new Problem('error_trace_lacks_dumps');
}

function openJson(text: string): OpenFile | Promise<OpenFile> {
  let json: Record<string, unknown> | unknown[];
  try {
    // Chrome's array form of a trace may be left without its closing bracket.
    const isOpenArray = /^\s*\[/.test(text) && /\}\s*,?$/.test(text.trimEnd().slice(-16));
    json = JSON.parse(isOpenArray ? `${text.slice(0, text.lastIndexOf('}') + 1)}]` : text);
  } catch (error) {
    const head = text.slice(0, 4096);
    if (/^\s*\{\s*"snapshot"/.test(head)) throw malformed('snapshot');
    if (/^\s*\{\s*"nodes"/.test(head)) throw wrongKind('cpu');
    const fault = (error as Error).message.slice(0, 120);
    if (/^\s*\{\s*"head"|"callFrame"/.test(head)) throw new Problem('error_v8_profile_damaged', fault);
    if (/"(traceEvents|ph)"/.test(head)) throw new Problem('error_trace_json_damaged', fault);
    throw new Problem('error_profile_json_damaged', fault);
  }
  if (Array.isArray(json) && !json.some((event) => (event as { ph?: unknown } | null)?.ph)) throw wrongKind('json');
  const fields = Array.isArray(json) ? { traceEvents: json } : json;
  if (Array.isArray(fields.traceEvents)) return { format: 'trace', trace: readMemoryTrace(fields.traceEvents) };
  if ('startTime' in fields && ('nodes' in fields || 'head' in fields)) throw wrongKind('cpu');
  // The DevTools protocol wraps its answer in `profile`.
  const head = fields.head ?? (fields.profile as typeof fields | null)?.head;
  if (head) return { format: 'v8', profile: readV8HeapProfile(head) };
  if (!('snapshot' in fields && 'nodes' in fields)) throw wrongKind('json');
  // A snapshot that another tool has saved again, in UTF-16 or with its keys sorted, is put back as V8 writes it.
  const { snapshot, ...rest } = fields;
  return readHeapSnapshot(startingWith(new TextEncoder().encode(JSON.stringify({ snapshot, ...rest }))));
}

function openBytes(bytes: Uint8Array): OpenFile | Promise<OpenFile> {
  const head = headOf(bytes);
  if (/^heap profile:/.test(head)) return readHeapText(linesOf(decodeProfileText(bytes)));
  if (/^--- heapz \d/.test(head)) return { format: 'java', profile: readJavaHeap(linesOf(decodeProfileText(bytes))) };
  if (/^--- *symbol/.test(head)) return { format: 'symbolised', profile: readSymbolised(bytes) };
  if (/^(\{\s*(["}]|$)|\[\s*([{\]]|$))/.test(head)) {
    if (bytes.length > LARGE_JSON_BYTES) refuseByKeys(bytes);
    return openJson(decodeProfileText(bytes));
  }
  if (isCpuLayout(bytes)) throw wrongKind('cpu');
  const isUtf16 = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
  const isText = isUtf16 || bytes.subarray(0, 512).every((byte) => byte >= 32 || [9, 10, 13].includes(byte));
  if (!isText && mayBePprof(bytes)) return { format: 'pprof', profile: readPprof(bytes) };
  throw wrongKind(isText ? 'text' : 'binary');
}

/** Tells the format from the content. Every refusal is an `Problem` that says what the file is. */
export async function openFile(file: Blob, onProgress: (share: number) => void = () => {}): Promise<OpenFile> {
  const content = contentOf(file, limitFor, onProgress);
  try {
    const { value: start } = await content.next();
    if (!start) throw wrongKind('empty');
    if (startsAsSnapshot(start)) return await readHeapSnapshot(startingWith(start, content));
    const chunks = [start];
    for await (const chunk of content) chunks.push(chunk);
    return await openBytes(joinBytes(chunks.splice(0)));
  } finally {
    await content.return();
  }
}
