// What the rows of all text heap profiles have in common.
import { Problem } from '../../messages/message';
import { IN_USE_SPACE } from '../profile';

export const IN_USE_TYPES = [{ type: 'inuse_objects', unit: 'count' }, IN_USE_SPACE];

export const linesOf = (text: string) => text.split('\n').map((line) => line.trim());

export const isBlankOrComment = (line: string) => line === '' || line.startsWith('#');

export const damagedLine = (index: number) => new Problem('error_heap_text_line_damaged', index + 1);

export function readAddresses(text: string, lineIndex: number): string[] {
  const addresses = text.split(/\s+/).filter(Boolean);
  if (!addresses.every((address) => /^0x[\da-f]{1,16}$/i.test(address))) throw damagedLine(lineIndex);
  return addresses;
}

/** A block is sampled with a chance that grows with its size, so each stands for the inverse of that many. */
export function unsample(count: number, bytes: number, period: number, lineIndex: number): number[] {
  if (count === 0 && bytes !== 0) throw new Problem('error_heap_text_line_lacks_objects', lineIndex + 1);
  if (bytes === 0) return [0, 0];
  const scale = period <= 1 ? 1 : 1 / (1 - Math.exp(-bytes / count / period));
  const values = [Math.trunc(count * scale), Math.trunc(bytes * scale)];
  if (!values.every(Number.isFinite)) throw damagedLine(lineIndex);
  return values;
}
