import type messages from '../../../public/_locales/en/messages.json';

export type MessageKey = keyof typeof messages;
type PluralKey = { [K in MessageKey]: K extends `${infer Stem}_one` ? Stem : never }[MessageKey];

export const locale = chrome.i18n.getUILanguage();
const numbers = new Intl.NumberFormat(locale);
/** The language of the messages. It is English where the browser's has no translation. */
export const language = chrome.i18n.getMessage('language');
const pluralRules = new Intl.PluralRules(language);
document.documentElement.lang = language;

export function t(key: MessageKey, ...values: (string | number)[]): string {
  const texts = values.map((value) => (typeof value === 'number' ? numbers.format(value) : value));
  // A unit such as the German "Std." brings the full stop of a sentence that ends with it.
  const abbreviated = texts.filter((text) => /\d\s\p{L}+\.$/u.test(text));
  return abbreviated.reduce((whole, text) => whole.replace(`${text}.`, () => text), chrome.i18n.getMessage(key, texts));
}

/** The count is `$1`. */
export function plural(stem: PluralKey, count: number, ...values: string[]): string {
  return (
    t(`${stem}_${pluralRules.select(count)}` as MessageKey, count, ...values) || t(`${stem}_other`, count, ...values)
  );
}

/** The message for an id that comes from the worker, such as a reason. */
export function named(prefix: string, id: string, ...values: string[]): string {
  return t(`${prefix}_${id.replaceAll('-', '_')}` as MessageKey, ...values) || id;
}
