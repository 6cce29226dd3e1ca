// A .reg file is a script: each [key] is followed by the values to set in it, and a minus deletes a key or a value.
import { Problem } from '../../../messages/message';
import type { Values } from '../peer-values';
import { WindowsRegistry } from './windows-registry';

const HEADER = /^(Windows\sRegistry\sEditor\sVersion\s[\d.]+|REGEDIT4)/i;
const KEY_LINE = /^\[(-?)(HK.*)\]\s*(;.*)?$/i;
const VALUE_LINE = /^(?:@|"((?:[^"\\]|\\.)*)")\s*=\s*(.*)$/;
const TEXT_DATA = /^"((?:[^"\\]|\\.)*)"\s*(;.*)?$/;
const NUMBER_DATA = /^dword:([\da-f]{1,8})\s*(;.*)?$/i;
const BYTES_DATA = /^hex(?:\(([\da-f]+)\))?:([\da-f,\s]*)$/i;
const [EXPANDABLE_TEXT, LIST_OF_TEXTS] = ['2', '7'];

export const isRegistryFile = (text: string) => HEADER.test(text.trimStart()) || /^\[-?HK(EY_|LM\\|CU\\)/im.test(text);

const unescaped = (text: string) => text.replace(/\\(["\\])/g, '$1');

/** Undefined if the data has none of the registry's forms. */
function valueIn(data: string, encoding: string): unknown {
  const text = TEXT_DATA.exec(data)?.[1];
  if (text !== undefined) return unescaped(text);
  const number = NUMBER_DATA.exec(data)?.[1];
  if (number) return Number.parseInt(number, 16);
  const [isBytes, type, digits = ''] = BYTES_DATA.exec(data) ?? [];
  if (type !== EXPANDABLE_TEXT && type !== LIST_OF_TEXTS) return isBytes && null;
  const bytes = Uint8Array.from(digits.match(/\w\w/g) ?? [], (byte) => Number.parseInt(byte, 16));
  const texts = new TextDecoder(encoding).decode(bytes).split('\0').filter(Boolean);
  return type === LIST_OF_TEXTS ? texts : texts.join('');
}

/** The keys and values that the file would leave in an empty registry, as nested objects. */
export function parseRegistryFile(text: string): Values {
  const encoding = /^\s*REGEDIT4/i.test(text) ? 'windows-1252' : 'utf-16le';
  const registry = new WindowsRegistry();
  let key: string | undefined;
  let continued = '';
  for (const [index, part] of text.split('\n').entries()) {
    const line = continued + part.trim();
    continued = part.trimEnd().endsWith(',\\') && !line.startsWith(';') ? line.slice(0, -1) : '';
    if (continued || !line || line.startsWith(';') || HEADER.test(line)) continue;

    const [, isDeleted, path] = KEY_LINE.exec(line) ?? [];
    if (path) {
      key = isDeleted ? undefined : path;
      if (isDeleted) registry.delete(path);
      else registry.addKey(path);
      continue;
    }
    const [, escapedName = '@', data = ''] = VALUE_LINE.exec(line) ?? [];
    const [name, value] = [unescaped(escapedName), valueIn(data, encoding)];
    if (key && data === '-') registry.delete(key, name);
    else if (key && value !== undefined) registry.set(key, name, value);
    else throw new Problem('error_registry_line_damaged', index + 1, line.slice(0, 80));
  }
  if (continued) throw new Problem('error_registry_line_damaged', text.split('\n').length, continued.slice(0, 80));
  return registry.contents();
}
