const DECLARED = /password|one-time-code/;
const CARD = /(^|\s)cc-/;
/** These mean a secret wherever they stand in a name. */
const SECRET_WORD = /pass(wor[dt]|wd|code|phrase)|\b(pwd|otp|totp|2fa|mfa|cv[vc]2?|csc|iban)\b/;
/** These have everyday meanings too, so they count only as what the field is: "API token", but not "Token of thanks". */
const SECRET_ENDING = /\b((secret|token|pin)( ?(key|code|number|\d+))?|(card|cc) ?(number|num|no|code|holder))\W*$/;

/** What the page says of a field. */
export interface FieldHints {
  autocomplete: string;
  /** Its name, id and label. */
  names: string[];
  /** It hides its text now, or has done so. */
  wasMasked: boolean;
}

export const isDeclaredSecret = ({ autocomplete, wasMasked }: FieldHints) => wasMasked || DECLARED.test(autocomplete);

function namesSecret(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_[\]-]+/g, ' ')
    .toLowerCase();
  return SECRET_WORD.test(words) || SECRET_ENDING.test(words);
}

/** Codes and card details are mere digits in any language and script, so no field of digits alone is ever held. */
export function mayBeSecret(hints: FieldHints, text: string): boolean {
  const isOnlyDigits = !/[^\p{N}\p{P}\p{Cf}\s]/u.test(text);
  return isDeclaredSecret(hints) || CARD.test(hints.autocomplete) || hints.names.some(namesSecret) || isOnlyDigits;
}
