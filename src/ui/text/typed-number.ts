// Numbers as people type them. A field of type "number" reads "2.000" as 2 in every language.

const decimalMarkOf = (locale: string) => ((0.5).toLocaleString(locale).includes(',') ? ',' : '.');

/** A whole number, which may be in groups, as in 2,000, 2.000, 2 000, 2'000 or 2,00,000. */
const WHOLE = /^(\d*|[1-9]\d{0,2}([.,'’ ])(\d\d?\d\2)*\d{3})$/;

function withMark(text: string, mark: string): number | undefined {
  const [whole = '', fraction = '', ...rest] = text.split(mark);
  if (rest.length > 0 || !WHOLE.test(whole) || !/^\d*$/.test(fraction) || !(whole + fraction)) return undefined;
  return Number(`${whole.replace(/\D/g, '')}.${fraction}`);
}

/** The language's own decimal mark is tried first, and then the other. Undefined if the text is no number from 0 up. */
export function parseNumber(typed: string, locale: string): number | undefined {
  const text = typed.normalize('NFKC').trim();
  const mark = decimalMarkOf(locale);
  return withMark(text, mark) ?? withMark(text, mark === '.' ? ',' : '.');
}

/** Text that `parseNumber` reads back as the same number. */
export const numberAsTyped = (value: number, locale: string) =>
  value.toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 17 }).replace('.', decimalMarkOf(locale));
