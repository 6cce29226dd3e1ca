// The commands and variables of a batch or PowerShell script, as far as they can be known without running it.

export interface ScriptCommand {
  text: string;
  lineNumber: number;
  line: string;
  /** It follows `||`, so it runs only if the command before it has failed. */
  isFallback: boolean;
}

const COMMENT = /^@?\s*(rem\b|::|#)/i;
/** Quoted text, an escaped character and a redirection such as `2>&1` hold no separator. */
const PIECE = /"(?:\\"(?=.*")|[^"])*"|(?<=\s)'[^']*'|\^.|>&|&&|\|\||./gis;
const SEPARATOR = /^(&&?|\|\|?)$/;

function commandsIn(line: string, lineNumber: number): ScriptCommand[] {
  const next = (isFallback: boolean) => ({ text: '', lineNumber, line, isFallback });
  const commands = [next(false)];
  for (const { 0: piece, index } of line.matchAll(PIECE)) {
    const current = commands.at(-1) as ScriptCommand;
    if (piece === ' ' && COMMENT.test(current.text.trim())) break;
    const isSemicolon = piece === ';' && /^;\s*(\$|reg\b)/i.test(line.slice(index, index + 20));
    if (SEPARATOR.test(piece) || isSemicolon) commands.push(next(piece === '||'));
    else current.text += piece;
  }
  return commands
    .map((command) => ({ ...command, text: command.text.trim() }))
    .filter(({ text }) => !COMMENT.test(text));
}

export function* commandsOf(script: string): Generator<ScriptCommand> {
  let continued = '';
  for (const [index, part] of script.split('\n').entries()) {
    const line = continued + part.trim();
    continued = /\s[\^`]$/.test(line) ? line.slice(0, -1) : '';
    if (!continued && !COMMENT.test(line)) yield* commandsIn(line, index + 1);
  }
}

/** Stands where a value comes from a loop, an argument or the machine. */
export const UNKNOWN = '\uffff';

/** `%%`, a loop's variable, an argument, and the three ways to name a variable. `%20` and `%C3` are part of an address. */
const REFERENCE = /%%~?[a-z]\b|%%|%~\w+|%\d(?![\da-f])|%(?![\da-f]{2}(?:%|\b)|\d)(\w+)(:[^%]*)?%|!(\w+)!|\$(\w+)/gi;
const TEXT_ASSIGNMENTS = [
  /^[@(\s]*set\s+"([^=]+)=(.*)"/i,
  /^[@(\s]*set\s+([^=\s/]+)=(.*)$/i,
  /^\$(\w+)\s*=\s*["'](.*)["']$/,
];
const SUM_ASSIGNMENT = /^(?:[@(\s]*set\s+\/a\s+"?|\$)(\w+)\s*(\+\+|\+?=)([^"]*)/i;
/** Any other command that may set a variable. */
const OTHER_ASSIGNMENT = /\bset\s+(?:\/[ap]\s+)?"?(\w+)\s*\W?=|^[{(\s]*\$(\w+)\s*(?:\W?=|\+\+|--)/i;

export class Variables {
  readonly #values = new Map<string, string>();

  #get(name: string): string | undefined {
    return this.#values.get(name.toLowerCase());
  }

  expand(text: string): string {
    return text.replace(REFERENCE, (whole, batch, edit, delayed, shell, at) => {
      if (whole === '%%') return '%';
      const value = edit ? undefined : this.#get(batch ?? delayed ?? shell ?? '');
      // An address may hold a dollar sign, as in `?$top=1`.
      return value ?? (shell && /[?&]/.test(text[at - 1] ?? '') ? whole : UNKNOWN);
    });
  }

  /** Takes note if the command sets a variable. Returns whether it does nothing but store text. */
  assign(command: string): boolean {
    const [, name, text = ''] = TEXT_ASSIGNMENTS.map((form) => form.exec(command)).find(Boolean) ?? [];
    const [, counter, operator, terms = ''] = SUM_ASSIGNMENT.exec(command) ?? [];
    const [, batch, shell] = OTHER_ASSIGNMENT.exec(command) ?? [];
    if (name) this.#values.set(name.toLowerCase(), this.expand(text));
    else if (counter) {
      const start = operator === '=' ? '' : `${counter}+`;
      this.#values.set(counter.toLowerCase(), this.#sum(start + (operator === '++' ? '1' : this.expand(terms))));
    } else if (batch ?? shell) this.#values.set(`${batch ?? shell}`.toLowerCase(), UNKNOWN);
    return Boolean(name);
  }

  /** A counter that was never set starts at 0. */
  #sum(expression: string): string {
    const amountOf = (term: string) => Number(/^[a-z_]\w*$/i.test(term) ? (this.#get(term) ?? 0) : term);
    const sum = expression.split('+').reduce((total, term) => total + amountOf(term.trim()), 0);
    return Number.isNaN(sum) ? UNKNOWN : String(sum);
  }
}
