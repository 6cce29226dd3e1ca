/** What the name of a class starts with if its objects are DOM nodes that have left their document. */
export const DETACHED_PREFIX = 'Detached ';

const LONGEST_NAME = 200;

const CLASS_OF_TYPE: Record<string, string> = {
  hidden: '(system)',
  code: '(compiled code)',
  closure: 'Function',
  regexp: 'RegExp',
};

/** The types of node whose name is their class. Others are named by their content, such as a string by its text. */
export const NAMED_BY_CLASS = ['object', 'native', 'synthetic'];

export const classOfType = (type: string) => (Object.hasOwn(CLASS_OF_TYPE, type) && CLASS_OF_TYPE[type]) || `(${type})`;

/** Leaves out what differs between objects of one class: an element's attributes, a template's arguments, and an id. */
export const classOfName = (name: string) =>
  name
    .slice(0, LONGEST_NAME)
    .replace(/^((?:Detached )?<[^\s>]+)\s.*/s, '$1>')
    .replace(/^((?:Detached )?\w+(?:::\w+)+)<.*/s, '$1<…>')
    .replace(/( \/ scope)? @\d+$/, '')
    .toWellFormed() || '(unnamed)';
