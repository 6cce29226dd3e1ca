const node = (functionName, selfSize, ...children) => ({
  callFrame: { functionName, url: 'https://a.test/app.js', lineNumber: 4, columnNumber: 0 },
  selfSize,
  children,
});

export const V8_PROFILE = JSON.stringify({
  head: node('(root)', 0, node('main', 10, node('walk', 100, node('walk', 200, node('', 40))), node('load', 50))),
});

export const GPERFTOOLS_PROFILE = `heap profile:   3:  9504 [   9: 12000] @ heap_v2/524288
   1:  9216 [   1:  9216] @ 0x401101 0x7f0000002201
   2:   288 [   8:  2784] @ 0x401201 0x7f0000002201

MAPPED_LIBRARIES:
00400000-00500000 r-xp 00000000 08:01 11 /bin/app
7f0000000000-7f0000001000 r--p 00000000 08:01 12 /lib/libc.so
7f0000001000-7f0000009000 r-xp 00001000 08:01 12 /lib/libc.so
`;

const sized = (guid, size) => ({ guid, attrs: { size: { type: 'scalar', units: 'bytes', value: size.toString(16) } } });
const dumpEvent = (id, ts, dumps) => ({ ph: 'v', pid: 7, id, ts, args: { dumps } });

export const MEMORY_TRACE = JSON.stringify({
  traceEvents: [
    { ph: 'M', name: 'process_name', pid: 7, args: { name: 'Renderer' } },
    dumpEvent('0x1', 0, { allocators: { malloc: sized('a', 500) } }),
    dumpEvent('0x2', 2e6, {
      allocators: { 'cache/images': sized('b', 300) },
      allocators_graph: [{ source: 'b', target: 'a', importance: 2, type: 'ownership' }],
    }),
    dumpEvent('0x2', 2e6, { allocators: { malloc: sized('a', 1000) } }),
  ],
});
