/** An address, up to the line and column that a stack may put after it. */
const ADDRESS = /\b((?:https?|wss?):\/\/)(?:[^\s/?#]*@)?([^\s?#]*)(\?[^\s#]*?)?(#\S*?)?(?=(:\d+){0,2}([\s)'"]|$))/g;

/** A report is made to be sent on, and passwords and tokens travel in addresses. A fragment stays if it is a route. */
export const withoutSecrets = (text: string) =>
  text.replace(
    ADDRESS,
    (_all, scheme, path, _query, fragment = '') => scheme + path + fragment.replace(/\?.*/, '').replace(/.*=.*/, ''),
  );
