// The browser gives a stack in three forms. Each becomes a list of calls, innermost first.
import type { Protocol } from 'puppeteer-core';
import type { CodePlace } from '../../profile/snapshot/code-places';

const STACK_LINE = /^\s*at (?:async |new )?(?:(.*?) \()?(\S+):(\d+):(\d+)\)?$/;
/**
 * The ways in which code has other code run later. The browser also links an observer's call to the change that set it
 * off, but whoever made that change did not ask for what the observer then does.
 */
const DEFERRALS =
  /^(set[A-Z]|request[A-Z]|Promise\.|await|queueMicrotask|postTask|(\w+\.)?postMessage|XMLHttpRequest|fetch|<)/;
const LONGEST_LINE = 4000;

export const callsInText = (stack: string): CodePlace[] =>
  stack.split('\n').flatMap((text) => {
    const [, name = '', url = '', line, column] = (text.length < LONGEST_LINE && STACK_LINE.exec(text)) || [];
    return url.includes('://') ? { name, scriptId: 0, url, line: Number(line) - 1, column: Number(column) - 1 } : [];
  });

const callsBefore = (task: Protocol.Runtime.StackTrace | undefined) =>
  DEFERRALS.test(task?.description ?? '') ? callsInTrace(task) : [];

/** With the calls that asked for the task in which these ran. */
export function callsInTrace(trace: Protocol.Runtime.StackTrace | undefined): CodePlace[] {
  if (!trace) return [];
  const calls = trace.callFrames.map(({ functionName: name, scriptId, url, lineNumber, columnNumber }) => ({
    name,
    scriptId: Number(scriptId),
    url,
    line: lineNumber,
    column: columnNumber,
  }));
  return [...calls, ...callsBefore(trace.parent)];
}

export const placeAt = (
  { scriptId, lineNumber, columnNumber = 0 }: Protocol.Debugger.Location,
  name = '',
): CodePlace => ({
  name,
  scriptId: Number(scriptId),
  url: '',
  line: lineNumber,
  column: columnNumber,
});

export const callsInPause = ({ callFrames, asyncStackTrace }: Protocol.Debugger.PausedEvent): CodePlace[] => [
  ...callFrames.map(({ location, functionName }) => placeAt(location, functionName)),
  ...callsBefore(asyncStackTrace),
];
