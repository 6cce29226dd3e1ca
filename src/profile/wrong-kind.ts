// What a file is, when it is not one that Headroom opens.
import { message, Problem } from '../messages/message';
import { looksLikeProgram } from './symbols/program-signature';

const WANTED = message('error_profile_headroom_opens_v8_heapprofile');

const KINDS = {
  empty: 'error_profile_file_empty',
  cpu: 'error_profile_cpu_profile',
  threads: 'error_profile_profile_threads_goroutines_locks',
  jemalloc: 'error_profile_jemalloc_heap_profile',
  zip: 'error_profile_zip_archive',
  pdf: 'error_profile_pdf',
  image: 'error_profile_image',
  markup: 'error_profile_html_xml',
  json: 'error_profile_json_another_kind',
  text: 'error_profile_text_another_kind',
  binary: 'error_profile_binary_file_another_kind',
  program: 'error_profile_program_library_not_profile',
} as const;

const SIGNATURES: [RegExp, keyof typeof KINDS][] = [
  [/^(--- *(contentionz?|mutex|threadz|Thread)\b|\S+ profile: total \d|goroutine \d+ \[)/, 'threads'],
  [/^heap_v2\/\d/, 'jemalloc'],
  [/^PK[^\s -~]/, 'zip'],
  [/^%PDF/, 'pdf'],
  [/^PNG\r/, 'image'],
  [/^<[!?h]/, 'markup'],
];

export const wrongKind = (kind: keyof typeof KINDS) => new Problem(KINDS[kind], WANTED);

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
