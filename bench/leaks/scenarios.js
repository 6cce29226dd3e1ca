// Leaks that were reported against real libraries. Each page has `mount(host)`, which returns what undoes it.
// `cause` matches the name of what the library's maintainers mended.
export const SCENARIOS = {
  Tabulator: {
    report: 'olifolkerd/tabulator#4044',
    leaking: 'tabulator-tables@5.4.2',
    mended: 'tabulator-tables@5.4.3',
    cause: /(before|after)print/,
    source: `
      import { TabulatorFull } from 'LIBRARY';
      export function mount(host) {
        const data = Array.from({ length: 400 }, (_, row) => ({ row, word: 'word ' + row }));
        const table = new TabulatorFull(host, { data, autoColumns: true, height: 200, printAsHtml: true });
        return () => table.destroy();
      }`,
  },
  CodeMirror: {
    report: 'codemirror/view#17',
    leaking: '@codemirror/view@0.19.21',
    mended: '@codemirror/view@0.19.48',
    cause: /selectionchange/,
    source: `
      import { EditorView } from 'LIBRARY';
      export function mount(parent) {
        const editor = new EditorView({ parent });
        editor.dispatch({ changes: { from: 0, insert: 'a line of text\\n'.repeat(300) } });
        return () => editor.destroy();
      }`,
  },
  RxJS: {
    report: 'ReactiveX/rxjs#6624',
    leaking: 'rxjs@7.3.0',
    mended: 'rxjs@7.4.0',
    cause: /_teardowns|Subscription\./,
    source: `
      import { Subject, observeOn, queueScheduler } from 'LIBRARY';
      const readings = new Subject();
      readings.pipe(observeOn(queueScheduler)).subscribe(() => {});
      export function mount() {
        for (let degrees = 0; degrees < 200; degrees++) readings.next({ degrees });
      }`,
  },
  Leaflet: {
    report: 'Leaflet/Leaflet#5263',
    leaking: 'leaflet@1.0.2',
    cause: /scroll|dblclick/,
    source: `
      import L from 'LIBRARY';
      const container = document.body.appendChild(document.createElement('aside'));
      container.style = 'display:block;height:200px;overflow:hidden';
      export function mount() {
        const map = L.map(container).setView([0, 0], 3);
        L.circle([0, 0], { radius: 9000 }).addTo(map);
        return () => map.remove();
      }`,
  },
  Pikaday: {
    report: 'Pikaday/Pikaday#630',
    leaking: 'pikaday@1.5.1',
    mended: 'pikaday@1.6.1',
    cause: /keydown/,
    source: `
      import Pikaday from 'LIBRARY';
      export function mount(host) {
        const picker = new Pikaday({ field: host.appendChild(document.createElement('input')) });
        picker.show();
        return () => picker.destroy();
      }`,
  },
  axios: {
    report: 'axios/axios#3001',
    leaking: 'axios@0.21.4',
    mended: 'axios@0.22.0',
    cause: /promise|onCanceled/,
    source: `
      import axios from 'LIBRARY';
      const { token } = axios.CancelToken.source();
      export function mount(host) {
        axios.get(location.href, { cancelToken: token }).then(({ data }) => (host.textContent = data.length));
      }`,
  },
};
