export interface ObjectCounts {
  /** By class, by the first keys of a plain object, by a function's name, or by the tag of an element in the document. */
  objects: [name: string, count: number][];
  /** The trees outside any document, by their roots. */
  detached: [name: string, count: number][];
  /** The entries of all arrays, maps and sets. */
  entries: number;
  /** Differs for each document. */
  timeOrigin: number;
}

/**
 * Runs in the page or the worker, on the list of all its live objects. The browser is given its source text, so it can
 * use nothing from outside itself. It reads descriptors and not properties, so that no getter of the page's runs.
 */
export function countObjects(this: object[]): ObjectCounts {
  const MOST_KEYS = 6;
  const MOST_NAMES = 2000;
  const LONGEST_NAME = 100;
  const own = (owner: object, key: string) => Object.getOwnPropertyDescriptor(owner, key)?.value;
  const builtIn = (type: { prototype: object } | undefined, key: string) => {
    const get = type && Object.getOwnPropertyDescriptor(type.prototype, key)?.get;
    return (object: object) => get?.call(object);
  };
  const [mapSize, setSize] = [builtIn(Map, 'size'), builtIn(Set, 'size')];
  const isConnected = builtIn(globalThis.Node, 'isConnected');

  const classNames = new Map<object, string>();
  function classOf(prototype: object | null): string {
    if (!prototype) return 'Object';
    if (!classNames.has(prototype)) {
      const type = own(prototype, 'constructor');
      const name = typeof type === 'function' && own(type, 'name');
      classNames.set(prototype, typeof name === 'string' && name ? name : classOf(Object.getPrototypeOf(prototype)));
    }
    return classNames.get(prototype) as string;
  }

  function nameOf(object: object): string {
    const name = classOf(Object.getPrototypeOf(object));
    if (typeof object === 'function')
      return typeof own(object, 'name') === 'string' ? `function ${own(object, 'name')}()` : name;
    if (name !== 'Object') return name;
    // Keys that are ids would give each object a shape of its own.
    const keys = Object.keys(object).map((key) => key.replace(/\d+/g, '#'));
    return `{${keys.slice(0, MOST_KEYS).join(', ')}${keys.length > MOST_KEYS ? ', …' : ''}}`;
  }

  function selectorOf(node: Node): string {
    // `classList` would leave an object of its own behind.
    const firstClass = node instanceof Element ? node.getAttribute('class')?.trim().split(/\s/)[0] : undefined;
    return node.nodeName.toLowerCase() + (firstClass && !/\d/.test(firstClass) ? `.${firstClass}` : '');
  }

  const [objects, detached] = [new Map<string, number>(), new Map<string, number>()];
  const add = (counts: Map<string, number>, name: string) => counts.set(name, (counts.get(name) ?? 0) + 1);
  const roots = new Set<Node>();
  let entries = 0;
  for (let index = 0; index < this.length; index++) {
    const object = this[index] as object;
    try {
      if (globalThis.Node && object instanceof Node) {
        if (!isConnected(object)) roots.add(Node.prototype.getRootNode.call(object, { composed: true }));
        // The browser keeps only so many of these, and Headroom's own probe is what gives them objects.
      } else if (!(object instanceof PerformanceResourceTiming)) {
        add(objects, nameOf(object).slice(0, LONGEST_NAME));
        if (Array.isArray(object)) entries += object.length;
        else if (object instanceof Map) entries += mapSize(object);
        else if (object instanceof Set) entries += setSize(object);
      }
    } catch {
      // A class's prototype passes for an instance of its parent, and the browser's own getters refuse it.
    }
  }
  for (const root of roots) add(detached, selectorOf(root).slice(0, LONGEST_NAME));
  for (const element of globalThis.document?.querySelectorAll('*') ?? []) add(objects, `<${element.localName}>`);

  const largest = (counts: Map<string, number>) => [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_NAMES);
  return { objects: largest(objects), detached: largest(detached), entries, timeOrigin: performance.timeOrigin };
}

/** Runs as `countObjects` does, in a page. Gives what can have listeners: the document, the window, and some of the rest. */
export function findEventTargets(this: object[]): object[] {
  const MOST_TARGETS = 100;
  const targets: object[] = [document, window];
  for (let index = 0; index < this.length && targets.length < MOST_TARGETS; index++) {
    const object = this[index] as object;
    const isOther = !(object instanceof Node || object instanceof Window || Object.hasOwn(object, 'constructor'));
    if (object instanceof EventTarget && isOther) targets.push(object);
  }
  return targets;
}

/** Runs as `countObjects` does. Gives the class or function that has the most objects under a name that it counted. */
export function findFunction(this: object[], name: string): unknown {
  const own = (owner: object | null, key: string) => owner && Object.getOwnPropertyDescriptor(owner, key)?.value;
  const counts = new Map<unknown, number>();
  for (let index = 0; index < this.length; index++) {
    try {
      const object = this[index] as object;
      const code = typeof object === 'function' ? object : own(Object.getPrototypeOf(object), 'constructor');
      const codeName = typeof code === 'function' && own(code, 'name');
      // Many functions have no name, so that tells nothing of which is meant.
      if (codeName && name === (code === object ? `function ${codeName}()` : codeName))
        counts.set(code, (counts.get(code) ?? 0) + 1);
    } catch {
      // A revoked proxy refuses every question.
    }
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
