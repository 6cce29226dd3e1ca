import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberAsTyped, parseNumber } from '../../src/ui/text/typed-number';

test.each([
  ['en', '1.5', 1.5],
  ['en', '2,000', 2000],
  ['en', '1,5', 1.5],
  ['en', '.5', 0.5],
  ['en', '00', 0],
  ['en-IN', '1,00,000.5', 100000.5],
  ['de', '2.000', 2000],
  ['de', '1,5', 1.5],
  ['de', '1.5', 1.5],
  ['de', '0.125', 0.125],
  ['de', '1.234.567,8', 1234567.8],
  ['de-CH', '2’000', 2000],
  ['fr', '2\u202f000,5', 2000.5],
  ['ja', '１２０', 120],
])('in %s, %s is %d', (locale, text, number) => {
  expect(parseNumber(text, locale)).toBe(number);
});

test.each(['', '.', '-5', '1e3', '0x10', '1.2.3', '1,2,3', '5 min', '1 5', 'Infinity'])('"%s" is refused', (text) => {
  expect(['en', 'de'].map((locale) => parseNumber(text, locale))).toEqual([undefined, undefined]);
});

test('a number reads back as it is shown', () => {
  const readsBack = (number, locale) => parseNumber(numberAsTyped(number, locale), locale) === number;
  const numbers = fc.oneof(fc.nat(), fc.double({ min: 1e-9, max: 2 ** 30, noNaN: true }));
  expect(() =>
    fc.assert(fc.property(numbers, fc.constantFrom('en', 'de', 'fr'), readsBack), { seed: 1 }),
  ).not.toThrow();
});
