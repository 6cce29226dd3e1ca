// What a file is, when it is not one that Headroom opens.
import { message, Problem } from '../messages/message';
import { looksLikeProgram } from './symbols/program-signature';

const WANTED = message('error_profile_formats_hint');

const KINDS = {
  empty: 'error_profile_empty',
  cpu: 'error_profile_is_of_cpu',
  threads: 'error_profile_is_of_threads',
  jemalloc: 'error_profile_is_jemallocs',
  zip: 'error_profile_is_zip',
  pdf: 'error_profile_is_pdf',
  image: 'error_profile_is_image',
  markup: 'error_profile_is_markup',
  json: 'error_profile_is_other_json',
  text: 'error_profile_is_other_text',
  binary: 'error_profile_is_other_binary',
  program: 'error_profile_is_program',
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
