import { Problem } from '../messages/message';

const PIECE_BYTES = 16_384;

/** A file's bytes in pieces, decompressed if it is gzipped. `limitFor` is shown the first piece, and may refuse it. */
export async function* contentOf(
  file: Blob,
  limitFor: (start: Uint8Array) => number,
  onProgress: (share: number) => void,
): AsyncGenerator<Uint8Array, void> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzipped = first === 0x1f && second === 0x8b;
  let read = 0;
  const counted = file.stream().pipeThrough(
    new TransformStream<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBuffer>>({
      transform(chunk, controller) {
        // In small pieces, because the decompressor inflates each piece whole before the size can be checked.
        for (let at = 0; at < chunk.length; at += PIECE_BYTES) controller.enqueue(chunk.subarray(at, at + PIECE_BYTES));
        read += chunk.length;
        onProgress(read / file.size);
      },
    }),
  );
  let limit: number | undefined;
  let size = 0;
  try {
    for await (const chunk of isGzipped ? counted.pipeThrough(new DecompressionStream('gzip')) : counted) {
      limit ??= limitFor(chunk);
      size += chunk.length;
      if (file.size > limit) throw new Problem('error_profile_too_large', limit / 2 ** 20);
      if (size > limit) throw new Problem('error_profile_too_large_unpacked', limit / 2 ** 20);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof Problem || !isGzipped) throw error;
    throw new Problem('error_gzip_damaged');
  }
}
