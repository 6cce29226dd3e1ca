import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../manifest.json';

const keys = Object.values(manifest.commands).flatMap((command) => command.suggested_key ?? []);

/** With Control and Shift, these letters extend a selection in macOS text fields, or control an input method. */
const TAKEN_ON_MAC = [...'ABEFNPV', ...'CJKR'];

test('only the popup has a key, since a page never hears a key that a command has', () => {
  const bound = Object.keys(manifest.commands).filter((name) => manifest.commands[name].suggested_key);
  expect(bound).toEqual(['_execute_action']);
});

test.each(keys)('$default has a Mac key that types nothing and is free', ({ mac }) => {
  // Option types characters, and Chrome and macOS use most letters with Command.
  expect(mac).toMatch(/^MacCtrl\+Shift\+[A-Z]$/);
  expect(TAKEN_ON_MAC).not.toContain(mac.at(-1));
  expect(keys.filter((other) => other.mac === mac)).toHaveLength(1);
});

test.each(keys)('the docs give $default and its Mac key in one row', (key) => {
  const rows = readFileSync('docs/using.md', 'utf8').split('\n');
  expect(rows.find((row) => row.includes(`| ${key.default} `))).toContain(key.mac.replace('MacCtrl', 'Control'));
});
