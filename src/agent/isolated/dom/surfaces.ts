// Where a page can show a change: its documents of one origin, their shadow trees, and their canvases. A toolbar is
// often in another of these than what it acts on.
import { findIn, partsOf } from './page-parts';

const MOST_ELEMENTS = 3000;
const MOST_ROOTS = 200;
/** Reaching into a frame makes a script context there, of about 0.3 MB. So only the largest few are reached. */
const MOST_FRAMES = 4;
/** One that is smaller than this many pixels each way is an icon. */
export const SMALLEST_SURFACE = 100;

const shadowRootOf = (element: Element) =>
  element.shadowRoot ??
  (element.localName.includes('-') ? chrome.dom.openOrClosedShadowRoot(element as HTMLElement) : null);

function outermostDocument(): Document {
  let view: Window = window;
  while (view.frameElement) view = view.parent;
  return view.document;
}

/** In square pixels. 0 if the frame is out of view, or too small to work in. */
function areaInView(frame: Element): number {
  const { top, bottom, width, height } = frame.getBoundingClientRect();
  return Math.min(width, height * 2) < SMALLEST_SURFACE || bottom < 0 || top > 2 * innerHeight ? 0 : width * height;
}

function largestDocuments(parts: readonly ParentNode[], most: number): Document[] {
  const frames = findIn<HTMLIFrameElement>(parts, 'iframe');
  const shown = frames.map((frame) => ({ frame, area: areaInView(frame) })).filter(({ area }) => area > 0);
  const documents: Document[] = [];
  for (const { frame } of shown.sort((a, b) => b.area - a.area)) {
    if (documents.length >= most) break;
    if (frame.contentDocument) documents.push(frame.contentDocument);
  }
  return documents;
}

const partsIn = (root: Document | ShadowRoot, anchor?: Element) => {
  const tops = [root.firstElementChild, root.lastElementChild];
  const isWide = root.childElementCount > MOST_ROOTS;
  return (isWide ? tops : [...root.children]).flatMap((top) => (top ? partsOf(top, anchor) : []));
};

/** `path` is that of the gesture, whose own trees come first. */
export function surfacesAround(path: readonly Element[], withFrames: boolean) {
  const ownRoots = path.map((element) => element.getRootNode() as Document | ShadowRoot);
  const roots = new Set([document, outermostDocument(), ...ownRoots]);
  const canvases: HTMLCanvasElement[] = [];
  let [looksLeft, framesLeft] = [MOST_ELEMENTS, withFrames ? MOST_FRAMES : 0];
  for (const root of roots) {
    // The documents are always searched. Once many elements have been, a shadow tree is only watched.
    if (looksLeft <= 0 && root.nodeType !== Node.DOCUMENT_NODE) continue;
    const parts = partsIn(root, path[0]);
    const isLarge = ({ width, height }: HTMLCanvasElement) => Math.min(width, height) >= SMALLEST_SURFACE;
    canvases.push(...findIn<HTMLCanvasElement>(parts, 'canvas').filter(isLarge));
    const inner: (Document | ShadowRoot | null)[] = framesLeft > 0 ? largestDocuments(parts, framesLeft) : [];
    framesLeft -= inner.length;
    for (const part of parts) {
      const walker = document.createTreeWalker(part, NodeFilter.SHOW_ELEMENT);
      for (let next: Node | null = part; next && looksLeft-- > 0; next = walker.nextNode())
        inner.push(shadowRootOf(next as Element));
    }
    for (const found of inner) if (found && roots.size < MOST_ROOTS) roots.add(found);
  }
  return { roots: [...roots], canvases };
}
