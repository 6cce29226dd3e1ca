// Unlike a canvas, an SVG shows what it holds. So it can prove that a press or a drag left it as it was.
import type { Change } from '../rules/observations';
import { shown } from './fields';
import { FollowedChange } from './followed-change';
import type { Gestures } from './gestures';

const SHAPES = 'path,rect,circle,ellipse,line,polyline,polygon,text,image,use,foreignObject';
/** One that is smaller than this many pixels is an icon. */
const SMALLEST_SURFACE = 100;
/** One with more elements than this takes too long to compare. */
const MOST_ELEMENTS = 5000;

export function surfaceOf(target: Element): Element | undefined {
  let surface = target.closest('svg');
  while (surface?.ownerSVGElement) surface = surface.ownerSVGElement;
  const isLarge = surface && Math.min(surface.clientWidth, surface.clientHeight) >= SMALLEST_SURFACE;
  return surface && isLarge && surface.getElementsByTagName('*').length <= MOST_ELEMENTS ? surface : undefined;
}

/** Each shape in view, with the transforms of the groups around it. */
function shapesIn(surface: Element): string[] {
  const transformsOf = (element: Element | null): string =>
    element && element !== surface ? `${element.getAttribute('transform')} ${transformsOf(element.parentElement)}` : '';
  return shown(surface, SHAPES)
    .filter((shape) => !shape.closest('[display=none],defs'))
    .map((shape) => shape.outerHTML + transformsOf(shape.parentElement));
}

export class Drawing extends FollowedChange {
  /** A press alone often highlights a shape or zooms, so then only shapes that come or go count. */
  wasDragged = false;
  readonly #before: string[];

  constructor(surface: Element, gestures: Gestures) {
    super('drawing', surface, gestures);
    this.#before = shapesIn(surface);
  }

  override observe(): Change {
    if (this.presence !== 'shown') return super.observe();
    const shapes = shapesIn(this.element);
    const isSame = (shape: string, index: number) => !this.wasDragged || shape === this.#before[index];
    this.facts.isUndone = shapes.length === this.#before.length && shapes.every(isSame);
    return super.observe();
  }
}
