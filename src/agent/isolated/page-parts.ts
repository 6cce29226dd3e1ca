const MOST_ELEMENTS = 3000;
const MOST_ROOTS = 200;
/** One that is smaller than this many pixels each way is an icon. */
export const SMALLEST_SURFACE = 100;

export const shadowRootOf = (element: Element) =>
  element.shadowRoot ??
  (element.localName.includes('-') ? chrome.dom.openOrClosedShadowRoot(element as HTMLElement) : null);

function outermostDocument(): Document {
  let view: Window = window;
  while (view.frameElement) view = view.parent;
  return view.document;
}

/** Reaching into a frame makes a script context there, of about 0.3 MB. So those that cannot be seen are left alone. */
const documentsShownIn = (root: ParentNode) =>
  [...root.querySelectorAll('iframe')]
    .filter((frame) => Math.min(frame.clientWidth, frame.clientHeight) > 1)
    .map((frame) => frame.contentDocument);

/**
 * Where a page can show a change: its documents of one origin, their shadow trees, and their canvases. A toolbar is
 * often in another of these than what it acts on. In a huge page, only the first elements are searched for shadow trees.
 */
export function pageParts(withFrames: boolean): { roots: ParentNode[]; canvases: HTMLCanvasElement[] } {
  const roots = new Set<ParentNode>([document, outermostDocument()]);
  const canvases: HTMLCanvasElement[] = [];
  let looksLeft = MOST_ELEMENTS;
  for (const root of roots) {
    for (const canvas of root.querySelectorAll('canvas'))
      if (Math.min(canvas.width, canvas.height) >= SMALLEST_SURFACE) canvases.push(canvas);
    const inner: (ParentNode | null)[] = withFrames ? documentsShownIn(root) : [];
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT);
    while (looksLeft-- > 0 && walker.nextNode()) inner.push(shadowRootOf(walker.currentNode as Element));
    for (const found of inner) if (found && roots.size < MOST_ROOTS) roots.add(found);
  }
  return { roots: [...roots], canvases };
}
