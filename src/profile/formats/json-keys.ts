const [QUOTE, BACKSLASH, COLON] = [0x22, 0x5c, 0x3a];
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = [0x7b, 0x7d, 0x5b, 0x5d];
const LONGEST_KEY = 20;

/** Reads a text's units, whether it is in UTF-8 or in UTF-16 of either order. JSON's own marks are the same in all. */
function unitsOf(bytes: Uint8Array): { length: number; at(index: number): number } {
  const isLittle = bytes[0] === 0xff || bytes[1] === 0;
  if (!isLittle && bytes[0] !== 0xfe && bytes[0] !== 0)
    return { length: bytes.length, at: (index) => bytes[index] as number };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { length: bytes.length >> 1, at: (index) => view.getUint16(2 * index, isLittle) };
}

/**
 * Which of these keys a JSON text has, found without building its objects, which take many times its size. A key is
 * `name` at the top, `outer.name` inside an object there, `[].name` in an element of an array at the top, and `*.name` deeper.
 */
export function keysAmong(bytes: Uint8Array, wanted: readonly string[]): Set<string> {
  const units = unitsOf(bytes);
  const found = new Set<string>();
  let [depth, start, end, outer] = [0, 0, 0, '[]'];
  for (let index = 0; index < units.length; index++) {
    const unit = units.at(index);
    if (unit === QUOTE) {
      start = ++index;
      for (; index < units.length && units.at(index) !== QUOTE; index++) if (units.at(index) === BACKSLASH) index++;
      end = Math.min(index, start + LONGEST_KEY);
    } else if (unit === OPEN_OBJECT || unit === OPEN_ARRAY) depth++;
    else if (unit === CLOSE_OBJECT || unit === CLOSE_ARRAY) depth--;
    else if (unit === COLON && (depth <= 2 || wanted.some((key) => key.length === end - start + 2))) {
      let name = '';
      for (let at = start; at < end; at++) name += String.fromCharCode(units.at(at));
      if (depth === 1) outer = name;
      const key = depth === 1 ? name : `${depth === 2 ? outer : '*'}.${name}`;
      if (wanted.includes(key)) found.add(key);
    }
  }
  return found;
}
