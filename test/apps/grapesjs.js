// GrapesJS, a page builder. Its canvas is a frame, and its toolbars are in the page around that. Here it stores nothing
// and gives no leave warning, so whatever is built is lost on a reload.
export const name = 'grapesjs';
export const origin = 'http://builder.localhost:8750';

const SOURCE = `
  import grapesjs from 'grapesjs'; import 'grapesjs/dist/css/grapes.min.css';
  window.editor = grapesjs.init({
    container: app, height: '560px', storageManager: false, noticeOnUnload: false, cssIcons: '', telemetry: false,
    components: ['Tides', 'Moorings', 'Fuel', 'Weather', 'Charts'].map((word) => '<h2>' + word + '</h2>').join(''),
    blockManager: { blocks: [{ id: 'note', label: 'Note', content: '<p>A new note</p>' }] },
  });
  document.head.insertAdjacentHTML('beforeend', '<style>.gjs-pn-btn { min-width: 30px; min-height: 30px }</style>');`;

export const start = (_, servers) => servers.bundles(origin, { '/': [SOURCE] });

const headings = (user, count) => user.waitFor((count) => editor.getComponents().length === count, count);
const tool = (user, place) => user.click(`.gjs-toolbar-item:nth-last-child(${place})`);

async function select(user, word) {
  await user.click('h2', word);
  await user.see('h2.gjs-selected', word);
}

async function open(user, word) {
  await user.go('/');
  await user.see('h2', 'Tides');
  if (word) await select(user, word);
}

export const keep = {
  async 'two-deleted-by-toolbar'(user) {
    await open(user, 'Fuel');
    await tool(user, 1);
    await select(user, 'Charts');
    await tool(user, 1);
    await headings(user, 3);
  },
  async 'one-deleted-by-toolbar'(user) {
    await open(user, 'Fuel');
    await tool(user, 1);
    await headings(user, 4);
  },
  async 'copied-three-times'(user) {
    await open(user, 'Moorings');
    for (const count of [6, 7, 8]) {
      await tool(user, 2);
      await headings(user, count);
    }
  },
  async 'deleted-by-key'(user) {
    await open(user, 'Fuel');
    await user.press('Delete');
    await select(user, 'Charts');
    await user.press('Delete');
    await headings(user, 3);
  },
  async 'block-dragged-in'(user) {
    await open(user);
    await user.click('.gjs-pn-btn[title="Open Blocks"]');
    await user.drag('.gjs-block', 'Note', { right: -400, down: 40 });
    await user.see('p', 'A new note');
  },
  async 'heading-rewritten'(user) {
    await open(user);
    await user.click('h2', 'Weather', { count: 2 });
    await user.see('h2[contenteditable]');
    await user.press('End');
    await user.type(' for the week');
    await select(user, 'Tides');
  },
};

/** Two plain presses look like reading, as the limits say. */
export const knownLosses = ['one-deleted-by-toolbar'];

export const free = {
  'only-opened': open,
  'heading-selected': (user) => open(user, 'Fuel'),
  async 'layers-looked-at'(user) {
    await open(user);
    await user.click('.gjs-pn-btn[title="Open Layer Manager"]');
    await user.see('.gjs-layer');
  },
  async 'code-viewed'(user) {
    await open(user);
    await user.click('.gjs-pn-btn[title="View code"]');
    await user.see('.CodeMirror', 'Moorings');
    await user.click('.gjs-mdl-btn-close');
    await user.seeNo('.CodeMirror');
  },
};
