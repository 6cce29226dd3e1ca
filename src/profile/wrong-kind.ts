// What a file is, when it is not one that Headroom opens.
import { InputError } from '../files/text-file';
import { looksLikeProgram } from './symbols/program-signature';

const WANTED =
  'Headroom opens a V8 .heapsnapshot, .heaptimeline or .heapprofile (DevTools: Memory), a pprof, Go, Java or gperftools heap profile, or a Chrome trace with memory dumps.';

const KINDS = {
  empty: `The file is empty. ${WANTED}`,
  cpu: `This is a CPU profile. ${WANTED}`,
  threads: `This is a profile of threads, goroutines or locks, not of memory. ${WANTED}`,
  jemalloc: `This is a jemalloc heap profile. ${WANTED}`,
  zip: `This is a zip archive. ${WANTED}`,
  pdf: `This is a PDF. ${WANTED}`,
  image: `This is an image. ${WANTED}`,
  markup: `This is HTML or XML. ${WANTED}`,
  json: `This is JSON of another kind. ${WANTED}`,
  text: `This is text of another kind. ${WANTED}`,
  binary: `This is a binary file of another kind. ${WANTED}`,
  program: 'This is a program or library, not a profile. Open its profile first, and then add this file to it.',
};

const SIGNATURES: [RegExp, keyof typeof KINDS][] = [
  [/^(--- *(contentionz?|mutex|threadz|Thread)\b|\S+ profile: total \d|goroutine \d+ \[)/, 'threads'],
  [/^heap_v2\/\d/, 'jemalloc'],
  [/^PK[^\s -~]/, 'zip'],
  [/^%PDF/, 'pdf'],
  [/^PNG\r/, 'image'],
  [/^<[!?h]/, 'markup'],
];

export const wrongKind = (kind: keyof typeof KINDS) => new InputError(KINDS[kind]);

/** The start of the file as text, whatever its encoding, without leading comments. */
export const headOf = (bytes: Uint8Array) =>
  String.fromCharCode(...bytes.subarray(0, 4096).filter((byte) => byte > 0 && byte < 128)).replace(/^(\s|#.*)+/, '');

/** Comes before the size limit, because it is more use to hear that a file is of the wrong kind. */
export function refuseByHead(bytes: Uint8Array): void {
  if (looksLikeProgram(bytes)) throw wrongKind('program');
  const head = headOf(bytes);
  const [, kind] = SIGNATURES.find(([signature]) => signature.test(head)) ?? [];
  if (kind) throw wrongKind(kind);
}
