// The variables of a batch or PowerShell script, as far as they can be known without running it.

/** Stands where a value comes from a loop, an argument or the machine. */
export const UNKNOWN = '\uffff';

/** A loop's variable, `%%`, an argument, and a name between percent signs, exclamation marks or after a dollar. */
const REFERENCE = /%%~?[a-z]\b|%%|%~\w+|%\d(?![\da-f])|%([a-z_]\w*)(:[^%]*)?%|!(\w+)!|\$(\w+)/gi;
/** What looks like a variable in `caf%C3%A9`. */
const ESCAPED_BYTE = /^[\da-f]{2}$/i;
const TEXT_ASSIGNMENTS = [
  /^[@(\s]*set\s+"([^=]+)=(.*)"/i,
  /^[@(\s]*set\s+([^=\s/]+)=(.*)$/i,
  /^\$(\w+)\s*=\s*["']([^"']*)["']\s*;?\s*(?:#.*)?$/,
];
const SUM_ASSIGNMENT = /^(?:[@(\s]*set\s+\/a\s+"?|\$)(\w+)\s*(?:(\+?=)\s*([^"'\s][^"']*)|\+\+)/i;
/** Any other command that may set a variable. */
const OTHER_ASSIGNMENT = /\bset\s+(?:\/[ap]\s+)?"?(\w+)\s*\W?=|^[{(\s]*\$(\w+)\s*(?:\W?=|--)/i;

export class Variables {
  readonly #values = new Map<string, string>();
  /** Those that have not been used since they were last set. */
  readonly #unused = new Set<string>();
  /** An address may hold a dollar or an exclamation mark, so those mean a variable only in a script that has such. */
  readonly #has: { dollars: boolean; marks: boolean };

  constructor(script: string) {
    this.#has = { dollars: /(^|[\s"'(])\$\w/.test(script), marks: /delayedexpansion/i.test(script) };
  }

  #get(name: string): string | undefined {
    this.#unused.delete(name.toLowerCase());
    return this.#values.get(name.toLowerCase());
  }

  #set(name: string, value: string): void {
    this.#values.set(name.toLowerCase(), value);
    this.#unused.add(name.toLowerCase());
  }

  expand(text: string): string {
    return text.replace(REFERENCE, (whole, batch, edit, marked, dollar) => {
      if (whole === '%%') return '%';
      const isPlain = marked ? !this.#has.marks : dollar ? !this.#has.dollars : ESCAPED_BYTE.test(batch);
      return (edit ? undefined : this.#get(batch ?? marked ?? dollar ?? '')) ?? (isPlain ? whole : UNKNOWN);
    });
  }

  /**
   * Takes note if the command sets a variable. Returns whether it does nothing but store text. `mayBeSkipped`: the
   * script has branched, so a second value with no use of the first is one of two alternatives.
   */
  assign(command: string, mayBeSkipped: boolean): boolean {
    const [, name, text = ''] = TEXT_ASSIGNMENTS.map((form) => form.exec(command)).find(Boolean) ?? [];
    const [, counter, operator, terms = '1'] = SUM_ASSIGNMENT.exec(command) ?? [];
    const [, batch, shell] = OTHER_ASSIGNMENT.exec(command) ?? [];
    const other = batch ?? shell;
    if (name) {
      const value = this.expand(text);
      const isAlternative = mayBeSkipped && this.#unused.has(name.toLowerCase()) && this.#get(name) !== value;
      this.#set(name, isAlternative ? UNKNOWN : value);
    } else if (counter) this.#set(counter, this.#sum(`${operator === '=' ? 0 : counter}+${this.expand(terms)}`));
    else if (other) this.#set(other, UNKNOWN);
    return Boolean(name);
  }

  /** A counter that was never set starts at 0. */
  #sum(expression: string): string {
    const amountOf = (term: string) => Number(/^[a-z_]\w*$/i.test(term) ? (this.#get(term) ?? 0) : term);
    const sum = expression.split('+').reduce((total, term) => total + amountOf(term.trim()), 0);
    return Number.isNaN(sum) ? UNKNOWN : String(sum);
  }
}
