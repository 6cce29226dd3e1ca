// Decides where the browser of `headroom` keeps its files, and which flags it gets.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';

const LARGEST_WRAPPER_BYTES = 65_536;

/** The snap that `program` runs, if any. Ubuntu's `chromium-browser` is a script that runs one. */
export function snapName(program: string): string | undefined {
  const nameIn = (text: string) => /(?:^|\s)(?:\/var\/lib\/snapd)?\/snap\/bin\/([\w-]+)/.exec(text)?.[1];
  const isSmall = () => existsSync(program) && statSync(program).size < LARGEST_WRAPPER_BYTES;
  return nameIn(program) ?? (isSmall() ? nameIn(readFileSync(program, 'latin1')) : undefined);
}

/** A snap may use the home folder, apart from the hidden folders at its top. */
export const isOpenToSnaps = (path: string, home: string) => !posix.relative(home, path).startsWith('.');

/** The default profile, and the folder to load the build in `dist` from. */
export function chooseFolders({ home, dist, snap }: { home: string; dist: string; snap: string | undefined }) {
  const usualProfile = `${home}/.headroom/profile`;
  if (!snap) return { profile: usualProfile, extension: dist };
  const snapFolder = `${home}/snap/${snap}/common/headroom`;
  return {
    profile: existsSync(`${usualProfile}/Local State`) ? usualProfile : `${snapFolder}/profile`,
    extension: isOpenToSnaps(dist, home) ? dist : `${snapFolder}/extension`,
  };
}

/** Only a start with a pipe gets these, since the browser shows a warning bar for them. */
const PIPE_START_FLAGS = [
  '--enable-unsafe-extension-debugging',
  // The pipe would set `navigator.webdriver`, and sites would take the user for a bot.
  '--disable-blink-features=AutomationControlled',
];

export function browserFlags(profile: string, { hasDisplay, hasPipe }: { hasDisplay: boolean; hasPipe: boolean }) {
  return [
    `--user-data-dir=${profile}`,
    '--no-first-run',
    '--no-default-browser-check',
    ...(hasPipe ? PIPE_START_FLAGS : []),
    ...(hasDisplay ? [] : ['--headless', '--disable-background-networking', '--disable-component-update']),
  ];
}
