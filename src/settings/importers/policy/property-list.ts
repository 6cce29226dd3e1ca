// Apple's XML property lists. A .mobileconfig profile is one too.
import { parseXml, type XmlDocument, XmlElement, XmlError } from '@rgrove/parse-xml';
import { message, Problem } from '../../../messages/message';

const PROLOGUE = /^\s*(?:(?:<\?[^>]*>|<!--[\s\S]*?-->|<!DOCTYPE[^>[]*(?:\[[^\]]*\]\s*)?>)\s*)*/i;

export const isPropertyList = (text: string) =>
  /^<(dict|key)[\s>/]/.test(text.replace(PROLOGUE, '')) ||
  (/^\s*</.test(text) && /<(!DOCTYPE\s+)?plist[\s>]/.test(text));

const elementsIn = ({ children }: XmlElement | XmlDocument) => children.filter((child) => child instanceof XmlElement);

function entriesIn(dictionary: XmlElement): [string, unknown][] {
  const elements = elementsIn(dictionary);
  return elements.flatMap((key, index) => {
    if (index % 2 === 1) return [];
    const value = elements[index + 1];
    if (key.name !== 'key' || !value || value.name === 'key')
      throw new Problem('error_plist_damaged', message('error_plist_unpaired', key.text.trim().slice(0, 80)));
    return [[key.text.trim(), valueIn(value)]];
  });
}

function valueIn(element: XmlElement): unknown {
  switch (element.name) {
    case 'plist':
    case 'array':
      return elementsIn(element).map(valueIn);
    case 'dict':
      return Object.fromEntries(entriesIn(element));
    case 'integer':
    case 'real':
      return Number(element.text);
    case 'true':
    case 'false':
      return element.name === 'true';
    default:
      return element.text;
  }
}

export function parsePropertyList(text: string): unknown {
  // Device managers such as Intune take the keys alone, with nothing around them.
  const isBareKeys = text.replace(PROLOGUE, '').startsWith('<key');
  const xml = isBareKeys ? `${text.replace(PROLOGUE, '$&<dict>')}</dict>` : text;
  // Nothing may come before the XML declaration, so blank lines move behind it, where they still count as lines.
  const declaredFirst = xml.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1');
  // Text that was copied from a web page has non-breaking spaces, which XML does not allow in a tag.
  const spaced = declaredFirst.replaceAll('\xa0', ' ');
  try {
    return elementsIn(parseXml(spaced)).map(valueIn);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new Problem('error_plist_damaged', message('error_position', error.line, error.column));
  }
}
