import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const DOCS = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
const read = (path) => readFileSync(path, 'utf8');

const linksIn = (page) => [...read(page).matchAll(/\]\((?!https?:)(.+?)\)/g)].map(([, link]) => link);

const anchorsIn = (page) =>
  [...read(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(['README.md', 'PRIVACY.md', ...DOCS])('every link in %s leads somewhere', (page) => {
  function isBroken(link) {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor !== undefined && !anchorsIn(target).includes(anchor));
  }
  expect(linksIn(page).filter(isBroken)).toEqual([]);
});

test('the README links to every page of the manual', () => {
  expect(linksIn('README.md')).toEqual(expect.arrayContaining(DOCS));
});
