// A batch or PowerShell script of `reg add` lines. It is read from top to bottom with its variables filled in, and
// nothing in it is run.
import { message, Problem, type Wording } from '../../../messages/message';
import { commandsOf, type ScriptCommand } from './script-text';
import { UNKNOWN, Variables } from './script-variables';
import { WindowsRegistry } from './windows-registry';

const REG = /(?:^|[\s@({\\"])reg(?:\.exe)?"?\s+(add|delete)\s+(.*)/i;
const ECHO = /^[@(\s]*(echo|write-host)\b/i;
/** From such a command on, a line may run only on request. */
const BRANCH = /^[@)}\s]*(:\w|(goto|exit|return|if|else|switch|function)\b)/i;
const WORD = /"((?:\\"(?=.*")|[^"])*)"|'([^']*)'|\S+/g;

export const isRegistryScript = (text: string) => /\breg(\.exe)?"?\s+add\s+["'%!$H]/i.test(text);

function wordsOf(text: string): string[] {
  const words = [...text.matchAll(WORD)];
  const end = words.findIndex(([word]) => /^(\d?>|[)}])/.test(word));
  return words
    .slice(0, end < 0 ? undefined : end)
    .map(([bare, double, single]) => double?.replaceAll('\\"', '"') ?? single ?? bare.replace(/\^(.)/g, '$1'));
}

/** Returns false if the command is not whole. */
function apply(registry: WindowsRegistry, verb: string, [path, ...flags]: string[]): boolean {
  const placeOf = (flag: string) => flags.findIndex((word) => word.toLowerCase() === flag);
  const after = (flag: string) => (placeOf(flag) < 0 ? undefined : flags[placeOf(flag) + 1]);
  const [name, type = '', data = ''] = [after('/v'), after('/t'), after('/d')];
  if (!path || ['/v', '/d'].some((flag) => placeOf(flag) >= 0 && after(flag) === undefined)) return false;
  if (/delete/i.test(verb)) registry.delete(path, name);
  else if (name === undefined) registry.addKey(path);
  else registry.set(path, name, /WORD$/i.test(type) ? Number(data) : /MULTI/i.test(type) ? data.split('\\0') : data);
  return true;
}

/** A `call`, or a `goto` backwards, that would run a `reg add` more than once. */
function findRepeat(commands: readonly ScriptCommand[]): ScriptCommand | undefined {
  const adding = new Map<string, number>();
  let label: string | undefined;
  for (const { text, lineNumber } of commands) {
    label = /^:(\w+)/.exec(text)?.[1]?.toLowerCase() ?? label;
    if (label && isRegistryScript(text)) adding.set(label, lineNumber);
  }
  const called = new Set<string>();
  return commands.find(({ text, lineNumber }) => {
    const [, verb, target = ''] = /\b(call|goto)\s*:?\s*(\w+)/.exec(text.toLowerCase()) ?? [];
    const addsAt = adding.get(target);
    if (addsAt === undefined) return false;
    return verb === 'goto' ? addsAt <= lineNumber : called.has(target) || !called.add(target);
  });
}

const unreadable = ({ lineNumber, line }: ScriptCommand) =>
  new Problem('error_script_line_unreadable', lineNumber, line.slice(0, 80));

/** What the script would make of an empty registry, and where that is a guess. */
export function parseRegistryScript(script: string): { registry: WindowsRegistry; caveats: Wording[] } {
  const [registry, variables, commands] = [new WindowsRegistry(), new Variables(script), commandsOf(script)];
  const repeat = findRepeat(commands);
  if (repeat) throw unreadable(repeat);
  const caveats: Wording[] = [];
  let [hasAdded, hasBranched] = [false, false];
  for (const command of commands) {
    const { text } = command;
    hasBranched ||= BRANCH.test(text);
    if (variables.assign(text, hasBranched) || ECHO.test(text)) continue;
    // The bracket that ends a block is no part of its last word.
    const bare = /\(\s*reg\b/i.test(text) ? text.replace(/\)$/, '') : text;
    const [, verb, rest = ''] = REG.exec(variables.expand(bare)) ?? [];
    if (!verb) continue;
    const words = wordsOf(rest);
    const isAdd = verb.toLowerCase() === 'add';
    const mayHoldSites = words[0]?.includes(UNKNOWN) || /\\Policies\\/i.test(rest);
    // A deletion that may not run is how a script takes its own work back.
    if (!isAdd && hasAdded && (hasBranched || command.isFallback))
      caveats.push(message('error_script_line_uninstalls', command.lineNumber));
    else if ((mayHoldSites && words.join().includes(UNKNOWN)) || REG.test(rest) || !apply(registry, verb, words))
      throw unreadable(command);
    hasAdded ||= isAdd;
  }
  return { registry, caveats };
}
