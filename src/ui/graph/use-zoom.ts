import { select, zoom, zoomIdentity } from 'd3';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Mark } from './layout';

const MARGIN = 60;

/** Dragging and the wheel pan; pinching and Ctrl with the wheel zoom. Nothing is animated. */
export function useZoom(width: number, height: number, contentHeight: number) {
  const svgRef = useRef<SVGSVGElement>(null);
  const [transform, setTransform] = useState(zoomIdentity);
  const behaviour = useMemo(
    () =>
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([0.4, 4])
        .duration(0)
        .filter((event: MouseEvent) => (event.type === 'wheel' ? event.ctrlKey : !event.button))
        .on('zoom', (event) => setTransform(event.transform)),
    [],
  );
  const svg = () => select(svgRef.current as SVGSVGElement);

  useLayoutEffect(() => {
    if (!svgRef.current) return;
    behaviour.translateExtent([
      [0, 0],
      [width, Math.max(contentHeight, height)],
    ]);
    svg().call(behaviour).call(behaviour.translateBy, 0, 0);
  }, [width, height, contentHeight]);

  return {
    svgRef,
    transform,
    zoomBy: (factor: number) => svg().call(behaviour.scaleBy, factor),
    reset: () => svg().call(behaviour.transform, zoomIdentity),
    onWheel: ({ ctrlKey, deltaX, deltaY }: WheelEvent) =>
      ctrlKey || svg().call(behaviour.translateBy, -deltaX / transform.k, -deltaY / transform.k),
    reveal({ x, y }: Mark): void {
      const [left, top] = transform.apply([x, y]);
      if (left < 0 || left > width || top < 0 || top > height - MARGIN) svg().call(behaviour.translateTo, x, y);
    },
  };
}
