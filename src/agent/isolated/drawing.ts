// Unlike a canvas, an SVG shows what it holds. So it can prove that a press or a drag left it as it was.
import { shown } from './fields';
import { FollowedChange } from './followed-change';
import { ANSWER_MS, answeredAt, type Gesture } from './gestures';

const SHAPES = 'path,rect,circle,ellipse,line,polyline,polygon,text,image,use,foreignObject';
/** One that is smaller than this many pixels is an icon. */
const SMALLEST_SURFACE = 100;
/** One with more elements than this takes too long to compare. */
const MOST_ELEMENTS = 5000;

type Shape = Record<'look' | 'all', string>;

export function surfaceOf(target: Element): Element | undefined {
  let surface = target.closest('svg');
  while (surface?.ownerSVGElement) surface = surface.ownerSVGElement;
  const isLarge = surface && Math.min(surface.clientWidth, surface.clientHeight) >= SMALLEST_SURFACE;
  return surface && isLarge && surface.getElementsByTagName('*').length <= MOST_ELEMENTS ? surface : undefined;
}

/** Each shape in view, with the transforms of the groups around it. */
function shapesIn(surface: Element): Shape[] {
  const transformsOf = (element: Element | null): string =>
    element && element !== surface ? `${element.getAttribute('transform')} ${transformsOf(element.parentElement)}` : '';
  return shown(surface, SHAPES)
    .filter((shape) => !shape.closest('[display=none],defs'))
    .map((shape) => ({
      look: `${shape.getAttribute('fill')} ${shape.style.fill} ${shape.textContent}`,
      all: shape.outerHTML + transformsOf(shape.parentElement),
    }));
}

export class Drawing extends FollowedChange {
  /** A press alone often highlights a shape or zooms, so then only the shapes' number, colours and text count. */
  wasDragged = false;
  #before: Shape[] = [];
  #touchedBy: Gesture | undefined;

  /** Call before the page hears of a press on it, or on a button that may act on it. */
  touch(gesture: Gesture): void {
    if (this.facts.isUndone !== false) this.#before = shapesIn(this.element);
    this.facts.isUndone ??= true;
    this.#touchedBy = gesture;
    if (this.facts.isUndone || !gesture.button) this.noteChanged(gesture);
  }

  override follow(last: Gesture | undefined, isOver: boolean): void {
    super.follow(last, isOver);
    if (!this.#touchedBy) return;
    const shapes = this.presence === 'shown' ? shapesIn(this.element) : null;
    const part = this.wasDragged ? 'all' : 'look';
    const isSame = (shape: Shape, index: number) => shape[part] === this.#before[index]?.[part];
    if (shapes) this.facts.isUndone = shapes.length === this.#before.length && shapes.every(isSame);
    else if (this.wasDragged) this.facts.isUndone = false;
    // What changes later is the page's own doing.
    if (Date.now() > answeredAt(this.#touchedBy) + ANSWER_MS) this.#touchedBy = undefined;
  }
}
