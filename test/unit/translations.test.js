import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inEnglish, message, Problem, textOf } from '../../src/messages/message';

const FOLDER = 'public/_locales';
const messagesOf = (locale) =>
  Object.fromEntries(
    Object.entries(JSON.parse(readFileSync(`${FOLDER}/${locale}/messages.json`, 'utf8'))).map(([key, { message }]) => [
      key,
      message,
    ]),
  );
const english = messagesOf('en');
const slotsOf = (message) => message.match(/\$./g)?.sort() ?? [];

test('there are seven languages', () => {
  expect(readdirSync(FOLDER).sort()).toEqual(['de', 'en', 'es', 'fr', 'ja', 'pt_BR', 'zh_CN']);
});

describe.each(readdirSync(FOLDER))('%s', (locale) => {
  const messages = messagesOf(locale);

  test('has every key, and the plural forms of its language', () => {
    expect(messages.language).toBe(locale.replace('_', '-'));
    const hasSingular = new Intl.PluralRules(messages.language).select(1) === 'one';
    const wanted = Object.keys(english).filter((key) => hasSingular || !key.endsWith('_one'));
    expect(Object.keys(messages).sort()).toEqual(wanted.sort());
  });

  test('keeps every placeholder, and leaves nothing empty', () => {
    const wrong = Object.entries(messages).filter(
      ([key, message]) => !message.trim() || `${slotsOf(message)}` !== `${slotsOf(english[key])}`,
    );
    expect(wrong).toEqual([]);
  });

  test('has a description that the store accepts', () => {
    expect(messages.description.length).toBeLessThanOrEqual(132);
  });
});

describe('errors', () => {
  test('each one that is translated is used', () => {
    const source = readdirSync('src', { recursive: true })
      .filter((path) => /\.tsx?$/.test(path))
      .map((path) => readFileSync(`src/${path}`, 'utf8'))
      .join();
    expect(Object.keys(english).filter((key) => key.startsWith('error_') && !source.includes(`'${key}'`))).toEqual([]);
  });

  test('one may hold another, and a value that looks like a slot stays as it is', () => {
    const problem = new Problem('error_pattern_unusable', '$2 $&', message('error_pattern_too_long', 9));
    expect(problem.message).toBe('The pattern "$2 $&" cannot be used. It is longer than 9 characters.');
    expect(inEnglish(structuredClone(textOf(problem)))).toBe(problem.message);
  });

  test("Chrome's own are passed on as they are", () => {
    expect(textOf(new Error('No tab with id 7.'))).toBe('No tab with id 7.');
  });
});
