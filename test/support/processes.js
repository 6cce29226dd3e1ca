// What Linux says about the browser's processes.
import { readdirSync, readFileSync } from 'node:fs';

export const onLinux = process.platform === 'linux';

function read(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

const statFields = (pid) => read(pid, 'stat').split(') ').at(-1).split(' ');

/** The browser's own process and all its descendants. */
export function browserPids(browser) {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => [Number(pid), Number(statFields(pid)[1])]);
  const pids = new Set([browser.process().pid]);
  for (const parent of pids) for (const [pid, ppid] of parents) if (ppid === parent) pids.add(pid);
  return [...pids];
}

/** The renderer that the extension APIs call `processId`. */
export function rendererPid(browser, processId) {
  const flag = new RegExp(`--renderer-client-id=${processId}\\b`);
  return browserPids(browser).find((pid) => flag.test(read(pid, 'cmdline')));
}

/** Anonymous memory, resident or swapped: the footprint in Chrome's Task Manager. */
export function privateBytes(pid) {
  const status = read(pid, 'status');
  const kilobytes = (field) => Number(status.match(new RegExp(`${field}:\\s+(\\d+)`))?.[1] ?? 0);
  return (kilobytes('RssAnon') + kilobytes('VmSwap')) * 1024;
}

export function cpuSeconds(pid) {
  const fields = statFields(pid);
  return (Number(fields[11] ?? 0) + Number(fields[12] ?? 0)) / 100;
}

export function isTabRenderer(pid) {
  const command = read(pid, 'cmdline');
  return command.includes('--type=renderer') && !command.includes('--extension-process');
}

export const isExtensionProcess = (pid) => read(pid, 'cmdline').includes('--extension-process');

/** Finer than `cpuSeconds`, but it loses the time of threads that have exited. */
export function cpuMilliseconds(pid) {
  return readdirSync(`/proc/${pid}/task`).reduce(
    (sum, task) => sum + Number(read(pid, `task/${task}/schedstat`).split(' ')[0]) / 1e6,
    0,
  );
}
