import { expect, test } from 'vitest';
import { inEnglish } from '../../src/messages/message';
import { demangle } from '../../src/profile/symbols/demangle';
import { analyse, sourceOf, top } from '../support/analyse.js';
import { APP_FUNCTIONS, appProfile, elfFile, LIBRARY_FUNCTIONS } from '../support/elf.js';
import { GO_PROFILE } from '../support/profile-files.js';

const app = (options) => elfFile({ functions: APP_FUNCTIONS, ...options });
const NAMED = ['shop::Cart::add 700 700', 'grow 300 300', 'main 0 1000'];

test.each([
  [{}],
  [{ bits: 32 }],
  [{ bigEndian: true }],
  [{ bits: 32, bigEndian: true }],
  [{ table: 'dynsym' }],
  [{ base: 0x400000 }],
])('a program and a library name their frames, and allocators are pruned: %j', async (options) => {
  const library = elfFile({ ...options, base: 0, functions: LIBRARY_FUNCTIONS });
  const profile = appProfile(options.base && options.base + 0x2000);
  expect(await top(profile, { programs: { app: app(options), 'libgrow.so': library } })).toEqual(NAMED);
});

test('an address past the end of a function keeps its offset', async () => {
  const programs = { app: app({ functions: [['main', 0x200, 0x10]] }) };
  expect((await analyse(appProfile(), { programs })).addresses).toEqual({
    total: 5,
    named: 1,
    missingModules: ['app', 'libgrow.so.1.2'],
  });
});

const withBuildId = appProfile().replace(/ r-xp .*app/, ': /bin/app (@1000) 0123abcd');

test('a build id finds a renamed program, and a fixed program needs no memory map', async () => {
  expect(await top(withBuildId, { programs: { renamed: app({ buildId: '0123abcd' }) } })).toContain(NAMED[0]);
  const unmapped = appProfile(0x402000).split('MAPPED')[0];
  expect(await top(unmapped, { programs: { app: app({ base: 0x400000 }) } })).toContain(NAMED[0]);
});

test('a base from another run is named by the same program', async () => {
  const base = sourceOf('b', appProfile(0x66002000).replaceAll('700', '200'));
  expect(await top(appProfile(), { programs: { app: app() }, base })).toEqual([
    'shop::Cart::add 500 500',
    'main 0 500',
  ]);
});

test.each([
  ['is stripped', appProfile(), { app: app({ table: null }) }],
  ['is stripped', appProfile(), { app: app({ table: 'dynsym', functions: [['other', 0x800, 8]] }) }],
  ['names none', appProfile(), { app: app({ functions: [['other', 0x800, 8]] }) }],
  ['They are in: app, libgrow', appProfile(), { other: app() }],
  ['not the build', withBuildId, { app: app({ buildId: 'ffffffff' }) }],
  ['not the build', appProfile(), { app: app({ base: 0x400000 }) }],
  ['no memory map', appProfile().split('MAPPED')[0], { app: app() }],
  ['cut short', appProfile(), { app: app().subarray(0, -20) }],
  ['not an ELF file', appProfile(), { app: '#!/bin/sh\n' }],
  ['not needed', GO_PROFILE, { app: app() }],
])('a program is refused, and the profile kept: %s', async (message, profile, programs) => {
  const { refusals, report } = await analyse(profile, { programs });
  expect(refusals.map(({ text }) => inEnglish(text))).toEqual([expect.stringContaining(message)]);
  expect(report).toEqual((await analyse(profile)).report);
});

test('a mangled program is used or refused, and nothing else', async () => {
  const whole = app({ buildId: '0123abcd' });
  for (let at = 0; at < whole.length; at = at === 240 ? 0x2000 : at + 1) {
    const programs = { app: Buffer.from(whole).fill(0xff, at, at + 1) };
    expect((await analyse(appProfile(), { programs })).total).toBe(1000);
  }
});

test('a program opened by itself says what to do', () =>
  expect(analyse(app())).rejects.toThrow('Open its profile first'));

test.each([
  ['_ZL4growi', 'grow'],
  ['_Znam', 'operator new[]'],
  ['_ZN12_GLOBAL__N_14leakEv.cold', '(anonymous namespace)::leak'],
  ['_ZN4shop4CartD2Ev', 'shop::Cart::~Cart'],
  ['_ZNK4shop4nameB5cxx11Ev', 'shop::name'],
  ['_ZNSt6vectorIiSaIiEE6resizeEm', 'std::vector::resize'],
  ['_ZNSt5arrayIN4shop4CartELm16EEixEm', 'std::array::operator[]'],
  ['_ZZ4mainENKUlvE0_clEv', 'main::{lambda#2}::operator()'],
  ['_ZN4CartcvbEv', '_ZN4CartcvbEv'],
  ['_ZN4shop9Ca', '_ZN4shop9Ca'],
])('%s reads %s', (symbol, name) => expect(demangle(symbol)).toBe(name));

const v8Profile = (...functions) => {
  const children = functions.map(([path, lineNumber, selfSize]) => ({
    callFrame: { functionName: 'draw', url: `https://a.test/${path}`, lineNumber, columnNumber: 0 },
    selfSize,
  }));
  return JSON.stringify({ head: { callFrame: {}, selfSize: 0, children } });
};

test('V8 functions of one name have rows of their own, in an export too', async () => {
  const profile = v8Profile(['a.js', 0, 30], ['a.js', 0, 20], ['a.js', 7, 40], ['x/b.js', 0, 20], ['y/b.js', 0, 10]);
  const rows = [
    'draw a.js:1:1 50 50',
    'draw a.js:8:1 40 40',
    'draw https://a.test/x/b.js:1:1 20 20',
    'draw https://a.test/y/b.js:1:1 10 10',
  ];
  expect(await top(profile)).toEqual(rows);
  expect(await top((await analyse(profile, { view: 'export' })).report.pprof)).toEqual(rows);
});

test('a V8 function has the same name in a profile and in its base', async () => {
  const base = sourceOf('b', v8Profile(['a.js', 0, 30]));
  expect(await top(v8Profile(['a.js', 0, 35], ['b.js', 0, 9]), { base })).toEqual([
    'draw b.js:1:1 9 9',
    'draw a.js:1:1 5 5',
  ]);
});
