// Each line that is marked has a leak, unless the app is served from mended.localhost.
import cytoscape from 'cytoscape';
import { useEffect, useRef, useState } from 'react';

const isMended = location.hostname.startsWith('mended');
const seenOrders = {};

export function Orders() {
  const [orders] = useState(() => Array.from({ length: 200 }, (_, id) => ({ id, town: `Town ${Math.random()}` })));
  const [width, setWidth] = useState(innerWidth);
  const map = useRef();

  useEffect(() => {
    const onResize = () => setWidth(innerWidth);
    addEventListener('resize', onResize); // Leaks.
    return () => isMended && removeEventListener('resize', onResize);
  }, []);

  useEffect(() => {
    const onKey = () => setWidth(0);
    document.addEventListener('keydown', onKey);
    return () => document.removeEventListener('keydown', onKey);
  }, []);

  useEffect(() => {
    const visit = Math.random();
    seenOrders[visit] = orders; // Leaks.
    return () => isMended && delete seenOrders[visit];
  }, [orders]);

  useEffect(() => {
    const elements = orders.slice(0, 5).map(({ town }) => ({ data: { id: town } }));
    const graph = cytoscape({ container: map.current, elements }); // Leaks.
    return () => isMended && graph.destroy();
  }, [orders]);

  return (
    <section title={width}>
      <div style={{ height: 100 }}>
        <div ref={map} style={{ height: 100 }} />
      </div>
      {orders.map(({ id, town }) => (
        <p key={id}>{town}</p>
      ))}
    </section>
  );
}
