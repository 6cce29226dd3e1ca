// Unlike a canvas, an SVG shows what it holds. So it can prove that drags have left it as it was.
import { shown } from './fields';
import { SMALLEST_SURFACE } from './page-parts';

const SHAPES = 'path,rect,circle,ellipse,line,polyline,polygon,text,image,use,foreignObject';
/** One with more elements than this takes too long to compare. */
const MOST_ELEMENTS = 5000;

export function surfaceOf(target: Element): Element | undefined {
  let surface = target.closest('svg');
  while (surface?.ownerSVGElement) surface = surface.ownerSVGElement;
  const isLarge = surface && Math.min(surface.clientWidth, surface.clientHeight) >= SMALLEST_SURFACE;
  return surface && isLarge && surface.getElementsByTagName('*').length <= MOST_ELEMENTS ? surface : undefined;
}

/** Each shape in view, with the transforms of the groups around it. */
function shapesIn(surface: Element): string {
  const transformsOf = (element: Element | null): string =>
    element && element !== surface ? `${element.getAttribute('transform')} ${transformsOf(element.parentElement)}` : '';
  return shown(surface, SHAPES)
    .filter((shape) => !shape.closest('[display=none],defs'))
    .map((shape) => shape.outerHTML + transformsOf(shape.parentElement))
    .join();
}

/** An SVG as it was before the user began to drag in it. */
export class Drawing {
  isAsBefore = true;
  readonly #before: string;

  constructor(readonly surface: Element) {
    this.#before = shapesIn(surface);
  }

  compare(): void {
    this.isAsBefore = this.surface.checkVisibility() && shapesIn(this.surface) === this.#before;
  }
}
