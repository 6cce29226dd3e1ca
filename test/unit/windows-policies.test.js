import { expect, test } from 'vitest';
import { inEnglish } from '../../src/messages/message';
import { previewImport } from '../../src/settings/importers/settings-file';
import { DEFAULT_SETTINGS } from '../../src/settings/schema';
import { siteMatcher } from '../../src/settings/site-list';

const preview = (...lines) => previewImport(new TextEncoder().encode(lines.join('\r\n')), DEFAULT_SETTINGS);
const edge = (...patterns) => preview(JSON.stringify({ SleepingTabsBlockedForUrls: patterns }));

test.each([
  ['example.com', 'http://example.com:81/a', 'http://www.example.com/'],
  ['[*.]example.com', 'https://a.b.example.com/', 'https://notexample.com/'],
  ['https://mail.example.com', 'https://mail.example.com/', 'http://mail.example.com/'],
  ['*://[*.]example.com:*', 'http://www.example.com:81/', 'https://example.org/'],
  ['https://example.com:8443/docs', 'https://example.com:8443/other', 'https://example.com/docs'],
  ['10.0.0.5', 'http://10.0.0.5/', 'http://10.0.0.50/'],
  ['http://[::1]:81', 'http://[::1]:81/', 'http://[::1]/'],
  ['file:///notes/a.html', 'file:///notes/a.html', 'file:///b.html'],
])("Edge's %s matches %s and not %s", (pattern, hit, miss) => {
  const { patch, source } = edge(pattern);
  expect([inEnglish(source), ...[hit, miss].map(siteMatcher(patch.keepSites))]).toEqual(["Edge's policy", true, false]);
});

test('what Edge would not read is left out, and named', () => {
  const { patch, leftOut } = edge('*.example.com', '/docs/', 'a.test');
  expect([patch.keepSites, leftOut.map(inEnglish).join()]).toEqual([
    ['.a.test'],
    expect.stringContaining('"*.example.com"'),
  ]);
});

const KEY = 'HKLM\\Software\\Policies\\Google\\Chrome\\TabDiscardingExceptions';

test.each([
  [
    'plain lines',
    [`reg add ${KEY} /v 1 /t REG_SZ /d a.test /f`, `REG.EXE ADD "${KEY}" /f /d "b.test" /V "2" >nul 2>&1`],
  ],
  [
    'variables, comments and a continued line',
    [
      '@echo off',
      'set ROOT=HKCU\\Software\\Policies\\Google\\Chrome',
      'set "key=%ROOT%\\TabDiscardingExceptions"',
      'rem reg add "%KEY%" /v 9 /d old.test',
      'reg add "%KEY%" /v 1 ^',
      '  /d "a.test" /f',
      '%windir%\\system32\\reg.exe add "%KEY%" /v 2 /d b.test /f',
      'reg add "%ROOT%\\URLBlocklist" /v 1 /d blocked.test /f',
    ],
  ],
  [
    'deletions',
    [
      `reg add ${KEY} /v 1 /d old.test`,
      `reg delete ${KEY} /f`,
      ...['a', 'b', 'c'].map((site, i) => `reg add ${KEY} /v ${i} /d ${site}.test`),
      `reg delete ${KEY} /v 2 /f`,
    ],
  ],
  ['PowerShell', [`$key = '${KEY}'`, "reg add $key /v 1 /d 'a.test' /f", 'reg add "$key" /v 2 /d "b.test" /f']],
  ['both sides of an if', [`if exist x (reg add ${KEY} /v 1 /d a.test) else (reg add ${KEY} /v 2 /d b.test)`]],
  ['a line that is continued closely', [`reg add "${KEY}"^`, ' /v 1 /d a.test', `reg add ${KEY} /v 2 /d b.test`]],
  [
    'a name that looks like an escape',
    ['set DB=b.test', `reg add ${KEY} /v 1 /d a.test`, `reg add ${KEY} /v 2 /d %DB%`],
  ],
  [
    'comments in PowerShell',
    [
      `$key = "${KEY}" # policy`,
      '<#',
      'reg add $key /v 3 /d c.test',
      '#>',
      '$s = "b.test";',
      'reg add $key /v 1 /d a.test',
      'reg add $key /v 2 /d $s',
    ],
  ],
  [
    'other keys that cannot be known',
    ['reg add HKLM\\Corp /v Dir /d "%1"', `reg add ${KEY} /v 1 /d a.test`, `reg add ${KEY} /v 2 /d b.test`],
  ],
  [
    'two commands on a line',
    [`reg add ${KEY} /v 1 /d a.test /f >nul 2>&1 && echo y| reg add ${KEY} /v 2 /d "b.test" & rem done`],
  ],
  ['a counter', ['set N=1', `reg add ${KEY} /v %N% /d a.test`, 'set /a N+=1', `reg add ${KEY} /v %N% /d b.test`]],
  [
    'a counter that was never set',
    ['a', 'b'].map((site) => `set /a "i=i + 1" & reg add ${KEY} /v !i! /d ${site}.test`),
  ],
  ['a counter in PowerShell', ['$i = 1', `reg add ${KEY} /v $i /d a.test; $i++; reg add ${KEY} /v $i /d b.test`]],
])('a script of reg add lines, with %s', (_, lines) => {
  expect(preview(...lines).patch.keepSites).toEqual(['a.test', 'b.test']);
});

test.each([
  [`reg add ${KEY} /v 1 /d`],
  ['reg add "%KEY%" /v 1 /d a.test'],
  [`reg add ${KEY} /v %N% /d a.test`],
  [`set /a N=%RANDOM%*2 & reg add ${KEY} /v %N% /d a.test`],
  [`set /p SITE=Site? & reg add ${KEY} /v 1 /d %SITE%`],
  [`reg add ${KEY} /v 1 /d "%~1"`],
  [`cmd /c "reg add ${KEY} /v 1 /d a.test && reg add ${KEY} /v 2 /d b.test"`],
  [`$s = "erp." + $d; reg add ${KEY} /v 1 /d $s`],
  [`for %%s in (a.test b.test) do reg add ${KEY} /v %%s /d %%s`],
])('a line that cannot be followed is named: %s', (line) => {
  expect(() => preview('@echo off', line)).toThrow('Line 2 of the script');
});

const ADD_TWO = ['a', 'b'].map((site, i) => `reg add ${KEY} /v ${i} /d ${site}.test /f`);

test.each([
  [['if "%1"=="/u" goto uninstall', ...ADD_TWO, 'exit /b', ':uninstall', `reg delete ${KEY} /v 1 /f`], 6],
  [[...ADD_TWO, `if "%1"=="/u" reg delete ${KEY} /f`], 3],
  [['if ($Install) {', ...ADD_TWO, `} else { reg delete ${KEY} /f }`], 4],
])('a part that uninstalls is passed over, and pointed out: %j', (lines, number) => {
  const { patch, caveats } = preview(...lines);
  expect(patch.keepSites).toEqual(['a.test', 'b.test']);
  expect(caveats.map(inEnglish)).toEqual([expect.stringContaining(`Line ${number} looks like a way to uninstall`)]);
});

test.each([[[...ADD_TWO, `reg add ${KEY} /v 0 /d c.test /f`]], [[...ADD_TWO, `reg delete ${KEY} /v 0 /f`]]])(
  'a site that the script itself replaces or deletes is named: %j',
  (lines) => {
    expect(preview(...lines).leftOut.map(inEnglish)).toEqual([expect.stringContaining('"a.test", and later deletes')]);
  },
);

test('what an address holds is not taken for a variable or a separator', () => {
  const sites = ['a.test/?$top=1&b=2', 'b.test/caf%C3%A9%20bar', 'c.test/mail.nsf/$Inbox', 'd.test/!ut!/p'];
  expect(preview(...sites.map((site, i) => `reg add ${KEY} /v ${i} /d "${site}"`)).patch.keepSites).toEqual(sites);
});

test.each([
  [['set S=a.test', 'call :add', 'set S=b.test', 'call :add', 'exit /b', ':add', `reg add ${KEY} /v 1 /d %S%`], 4],
  [[':next', 'set /a N+=1', `reg add ${KEY} /v %N% /d s%N%.test`, 'if %N% lss 3 goto next'], 4],
  [['set S=a.test', 'if "%1"=="test" (', 'set S=b.test', ')', `reg add ${KEY} /v 1 /d %S%`], 5],
])('a script that repeats a line, or chooses a value, is refused: %j', (lines, number) => {
  expect(() => preview(...lines)).toThrow(`Line ${number} of the script`);
});
