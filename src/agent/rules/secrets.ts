const DECLARED = /password|one-time-code/;
const CARD = /(^|\s)cc-/;
/** These mean a secret wherever they stand in a name. */
const PASSWORD_WORD = /pass(wor[dt]|wd|code|phrase)|\b(pwd|otp|totp|2fa|mfa)\b/;
const BANK_WORD = /\b(cv[vc]2?|csc|iban)\b/;
/** These have everyday meanings too, so they count only as what the field is: "API token", but not "Token of thanks". */
const SECRET_ENDING = /\b((secret|token|pin)( ?(key|code|number|\d+))?|(card|cc) ?(number|num|no|code|holder))\W*$/;

/** A code, in the languages that Headroom speaks. Postcodes and source code are codes too, so its purpose must be named. */
const CODE = /code|c[oó]digo|\b(key|phrase|words|cl[eé]|clave|chave|frase)\b|schl[uü]ssel|コード|番号|キー|码|碼|密钥/;
const PURPOSE_OF_CODE =
  /v[eé]rif|recover|r[eé]cup[eé]ra|s[eé]curit|seguridad|seguran[cç]a|back ?up|confirm|au(th|t)enti|\bauth\b|one ?time|(two|2) ?(factor|step)|\b(sms|access|login|log in|sign ?in|seed|private)|best[aä]tig|wiederherstell|sicherheit|einmal|secours|確認|認証|リカバリ|回復|セキュリティ|验证|驗證|恢复|安全/;

/** What the page says of a field. */
export interface FieldHints {
  autocomplete: string;
  /** Its name, id and labels. */
  names: string[];
  /** It hides its text now, or has done so. */
  wasMasked: boolean;
}

/** A `password` is also a code that proves who the user is: they know it, or use it once. No secret is ever held. */
export type Secrecy = 'password' | 'other' | 'none';

const wordsOf = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_[\]-]+/g, ' ')
    .toLowerCase();

const namesPassword = (words: string) => PASSWORD_WORD.test(words) || (CODE.test(words) && PURPOSE_OF_CODE.test(words));

export function secrecyOf({ autocomplete, names, wasMasked }: FieldHints): Secrecy {
  const spelledOut = names.map(wordsOf);
  if (wasMasked || DECLARED.test(autocomplete) || spelledOut.some(namesPassword)) return 'password';
  const isSecret =
    CARD.test(autocomplete) || spelledOut.some((words) => BANK_WORD.test(words) || SECRET_ENDING.test(words));
  return isSecret ? 'other' : 'none';
}

/** Codes and card details are mere digits in any language and script, so no field of digits alone is ever held. */
export const isOnlyFigures = (text: string) => !/[^\p{N}\p{P}\p{Cf}\s]/u.test(text);
