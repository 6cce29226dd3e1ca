let turn = 0;
/** One item from each of `count` equal stretches. The golden ratio keeps it out of step with a repeating structure. */
function spread<T>(items: ArrayLike<T>, count: number): T[] {
  const picked: T[] = [];
  for (let i = 0; i < count; i++)
    picked.push(items[Math.floor(((i + ((turn++ * 0.618034) % 1)) * items.length) / count)] as T);
  return picked;
}

/** Estimates what the document holds from a spread of its elements, so that a huge page gets no more looks. */
export function countContent() {
  // Each look costs the page memory, and the first reading of a style much more, so small pages get little of either.
  const [FEWEST_LOOKS, MOST_LOOKS, FEWEST_TO_READ_STYLES] = [24, 400, 500];
  const [MOST_CHILDREN, DEEPEST_SHADOW] = [8, 12];
  const counts = {
    elements: 0,
    boxes: 0,
    textBlocks: 0,
    textRuns: 0,
    generatedBoxes: 0,
    clippingBoxes: 0,
    positionedBoxes: 0,
    cells: 0,
    grids: 0,
    links: 0,
    controls: 0,
    options: 0,
    shadowRoots: 0,
    textLength: 0,
    canvasPixels: 0,
  };

  /** An empty block is cheap. What layout keeps for a box depends on what it holds and how it is drawn. */
  function countLayout(element: Element, weight: number): void {
    const { display, overflowX, position } = getComputedStyle(element);
    let textRuns = 0;
    for (let i = 0, child = element.firstChild; child && i < MOST_CHILDREN; i++, child = child.nextSibling)
      if (child.nodeType === Node.TEXT_NODE && /\S/.test(child.nodeValue ?? '')) textRuns++;
    const first = element.firstElementChild;
    const hasLines = textRuns > 0 || (first && getComputedStyle(first).display.startsWith('inline'));
    const generated = ['::before', '::after'].filter((part) => getComputedStyle(element, part).content !== 'none');
    counts.textRuns += weight * textRuns;
    counts.generatedBoxes += weight * (generated.length + Number(display === 'list-item'));
    if (hasLines && display !== 'inline') counts.textBlocks += weight;
    if (overflowX !== 'visible') counts.clippingBoxes += weight;
    if (position !== 'static') counts.positionedBoxes += weight;
    if (display === 'table-cell') counts.cells += weight;
    if (display.endsWith('grid')) counts.grids += weight;
  }

  /** The tree stands for `weight` like it. The shadow trees in it share its `allowance` of looks. */
  function countTree(root: Element | ShadowRoot, weight: number, allowance: number, depth: number): void {
    const total = (selector: string) => weight * root.querySelectorAll(selector).length;
    function sumOver<T>(items: ArrayLike<T>, value: (item: T) => number): number {
      const some = spread(items, Math.min(items.length, allowance));
      return some.reduce((sum, item) => sum + (weight * value(item) * items.length) / some.length, 0);
    }

    const elements = root.querySelectorAll(':not(script,style)');
    const looks = Math.min(elements.length, allowance, Math.max(Math.floor(elements.length / 50), FEWEST_LOOKS));
    const each = looks && (weight * elements.length) / looks;
    const picked = spread(elements, looks);
    const shown = picked.filter((element) => element.checkVisibility({ contentVisibilityAuto: true }));
    counts.elements += weight * elements.length;
    counts.boxes += each * shown.length;
    if (counts.elements >= FEWEST_TO_READ_STYLES) for (const element of shown) countLayout(element, each);
    counts.links += (total('a[href]') * shown.length) / (looks || 1);
    counts.controls += total('input,select,textarea');
    counts.options += total('option');
    counts.canvasPixels += sumOver(root.querySelectorAll('canvas'), ({ width, height }) => width * height);
    const lengthOf = (node: Node) => node.textContent?.length ?? 0;
    const text = weight * lengthOf(root) - sumOver(root.querySelectorAll('script,style'), lengthOf);
    counts.textLength += (Math.max(text, 0) * (shown.length + 1)) / (looks + 1);

    if (depth === DEEPEST_SHADOW) return;
    // A whole app may sit in the shadow tree of one child, which a spread would miss or count many times over.
    const children = root.childElementCount <= Math.min(allowance, FEWEST_LOOKS) ? [...root.children] : [];
    const trees = [...new Set([...children, ...picked])].flatMap((host) =>
      host.shadowRoot ? { tree: host.shadowRoot, alike: children.includes(host) ? weight : each } : [],
    );
    for (const { tree, alike } of trees) {
      counts.shadowRoots += alike;
      countTree(tree, alike, Math.floor(allowance / trees.length) || 1, depth + 1);
    }
  }

  countTree(document.body ?? document.documentElement, 1, MOST_LOOKS, 0);
  return counts;
}
