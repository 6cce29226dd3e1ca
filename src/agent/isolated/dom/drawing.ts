// Unlike a canvas, an SVG shows what it holds. So it can prove that drags have left it as it was.
import { isVisible } from './fields';
import { sizeOf } from './page-parts';
import { ancestorsOf } from './structure';
import { SMALLEST_SURFACE } from './surfaces';

const SHAPES = 'path,rect,circle,ellipse,line,polyline,polygon,text,image,use,foreignObject';
/** One with more elements than this takes too long to compare. */
const MOST_ELEMENTS = 5000;

export function drawingAt(target: Element): Element | undefined {
  let surface = target.closest('svg');
  while (surface?.ownerSVGElement) surface = surface.ownerSVGElement;
  const isLarge = surface && Math.min(surface.clientWidth, surface.clientHeight) >= SMALLEST_SURFACE;
  return surface && isLarge && sizeOf(surface, MOST_ELEMENTS) <= MOST_ELEMENTS ? surface : undefined;
}

function transformsAround(shape: Element, surface: Element): string {
  const around = ancestorsOf(shape, MOST_ELEMENTS);
  return `${around.slice(0, around.indexOf(surface)).map((group) => group.getAttribute('transform'))}`;
}

/** Each shape in view, with the transforms of the groups around it. Null if the drawing cannot be compared. */
export function shapesIn(surface: Element | undefined): string | null {
  if (!surface?.checkVisibility() || sizeOf(surface, MOST_ELEMENTS) > MOST_ELEMENTS) return null;
  return [...surface.querySelectorAll(SHAPES)]
    .filter((shape) => isVisible(shape) && !shape.closest('[display=none],defs'))
    .map((shape) => shape.outerHTML + transformsAround(shape, surface))
    .join();
}
