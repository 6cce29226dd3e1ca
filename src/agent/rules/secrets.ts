const DECLARED = /password|one-time-code/;
const CARD = /(^|\s)cc-/;
/** These mean a secret wherever they stand in a name. */
const PASSWORD_WORD = /pass(wor[dt]|wd|code|phrase)|\b(pwd|otp|totp|2fa|mfa)\b/;
const BANK_WORD = /\b(cv[vc]2?|csc|iban)\b/;
/** These have everyday meanings too, so they count only as what the field is: "API token", but not "Token of thanks". */
const SECRET_ENDING = /\b((secret|token|pin)( ?(key|code|number|\d+))?|(card|cc) ?(number|num|no|code|holder))\W*$/;

/** A code, in the languages that Headroom speaks. Postcodes and source code are codes too, so its purpose must be named. */
const CODE =
  'codes?|c[oó]digos?|key|phrase|words|answer|cl[eé]|clave|chave|frase|schl[uü]ssel|コード|番号|キー|码|碼|密钥';
const PURPOSE = [
  'verif|recover|securit|back ?up|confirm|auth(enti|ori|\\b)|one ?time|(two|2) ?(factor|step)|digit|sms|access|log ?in|sign ?in|seed|private',
  'vérif|r[eé]cup[eé]ra|sécurit|seguridad|seguran[cç]a|autenti|secours|acc[eè]s|acesso',
  'best[aä]tig|wiederherstell|sicherheit|einmal',
  '確認|認証|リカバリー?|回復|セキュリティー?|验证|驗證|恢复|安全',
].join('|');
const NAMES_CODE = new RegExp(
  `(${PURPOSE})[a-z用]* ?(${CODE})(?![a-z])|(${CODE}) (de |d['’])(${PURPOSE})|\\bcode (that )?(we|was) sent`,
);

/** What the page says of a field. */
export interface FieldHints {
  autocomplete: string;
  /** Its name, id and labels. */
  names: string[];
  /** It hides its text now, or has done so. */
  wasMasked: boolean;
  isOneLine: boolean;
}

/** A `password` is also a code that proves who the user is: they know it, or use it once. No secret is ever held. */
export type Secrecy = 'password' | 'other' | 'none';

const wordsOf = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_[\]-]+/g, ' ')
    .toLowerCase();

export function secrecyOf({ autocomplete, names, wasMasked, isOneLine }: FieldHints): Secrecy {
  if (wasMasked || DECLARED.test(autocomplete)) return 'password';
  const isNamed = (...patterns: RegExp[]) =>
    names.map(wordsOf).some((words) => patterns.some((one) => one.test(words)));
  // A longer field may ask about a password, and hold work.
  if (isNamed(PASSWORD_WORD, NAMES_CODE)) return isOneLine ? 'password' : 'other';
  return CARD.test(autocomplete) || isNamed(BANK_WORD, SECRET_ENDING) ? 'other' : 'none';
}

/** A field that was once a secret stays one. */
export const stricter = (a: Secrecy, b: Secrecy): Secrecy => (a === 'none' || b === 'password' ? b : a);

/** Codes and card details are mere digits in any language and script, so no field of digits alone is ever held. */
export const isOnlyFigures = (text: string) => !/[^\p{N}\p{P}\p{Cf}\s]/u.test(text);
