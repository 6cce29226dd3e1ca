import { account } from './server.js';

const SOURCE = '#wpTextbox1';
const VISUAL = '.ve-ce-documentNode[contenteditable=true], .ve-ce-attachedRootNode[contenteditable=true]';
const NOTE = 'Fog since morning';

/** Scripts arrive after the load event, and replace some of the fields. */
function scriptsReady(user) {
  return user.waitFor(() => {
    const states = mw.loader.getModuleNames().map((module) => mw.loader.getState(module));
    const isBusy = states.some((state) => ['loading', 'loaded', 'executing'].includes(state));
    return mw.loader.getState('mediawiki.page.ready') === 'ready' && !isBusy;
  });
}

async function open(user, title, query = '') {
  await user.go(`/index.php?title=${title}&${query}`);
  await scriptsReady(user);
}

export async function logIn(user) {
  await open(user, 'Special:UserLogin', 'returnto=Harbour');
  await user.write('#wpName1', account.name);
  await user.write('#wpPassword1', account.password);
  await user.submit();
  await user.see('#pt-userpage', account.name);
}

async function openSource(user, title) {
  await open(user, title, 'action=edit');
  await user.see('.wikiEditor-ui-toolbar [rel=bold]');
}

async function writeSource(user, title) {
  await openSource(user, title);
  await user.write(SOURCE, NOTE);
}

async function saveSource(user) {
  await user.follow('#wpSave');
  await user.see('.mw-parser-output', NOTE);
  await user.seeNo(SOURCE);
}

async function preview(user) {
  await user.follow('#wpPreview');
  await user.see('#wikiPreview', NOTE);
  await user.see(SOURCE, NOTE);
}

async function writeVisually(user, text) {
  await user.click('#ca-ve-edit a');
  await user.see('.ve-active:not(.ve-activating)');
  await user.write(VISUAL, text);
  await user.see('.oo-ui-tool-name-showSave.oo-ui-widget-enabled');
}

async function saveVisually(user, text) {
  await user.click('.ve-ui-toolbar-saveButton');
  await user.see('.ve-ui-mwSaveDialog.oo-ui-window-ready');
  await user.click('.ve-ui-mwSaveDialog .oo-ui-processDialog-actions-primary .oo-ui-widget-enabled a');
  await user.seeNo('.ve-activated');
  await user.see('.mw-parser-output', text);
}

async function search(user) {
  await user.write('#searchInput', 'lamp dusk');
  await user.submit();
  await user.see('.mw-search-results', 'Lighthouse');
}

export const keep = {
  'source-typed': (user) => writeSource(user, 'Logbook'),

  async previewed(user) {
    await writeSource(user, 'Weather');
    await preview(user);
  },

  async 'toolbar-only'(user) {
    await openSource(user, 'Harbour');
    await user.click(SOURCE);
    await user.press('Control+a');
    await user.click('.wikiEditor-ui-toolbar [rel=bold]');
    await user.see(SOURCE, "'''Boats");
  },

  async 'visual-typed'(user) {
    await open(user, 'Harbour');
    await writeVisually(user, NOTE);
  },

  async 'visual-edited-after-save'(user) {
    await open(user, 'Ferry');
    await writeVisually(user, 'Tickets on board');
    await saveVisually(user, 'Tickets on board');
    await writeVisually(user, 'Dogs ride free');
  },

  async 'preference-changed'(user) {
    await open(user, 'Special:Preferences');
    await user.click('.oo-ui-tabOptionWidget', 'Editing');
    await user.click('[name=wpminordefault]');
    await user.see('[name=wpminordefault]:checked');
    await user.see('#prefcontrol.oo-ui-widget-enabled');
  },

  async 'upload-chosen'(user) {
    await open(user, 'Special:Upload');
    await user.pickFile('#wpUploadFile', 'Chart.png', 'a chart');
    await user.see('#wpDestFile', 'Chart.png');
  },

  async 'german-previewed'(user) {
    user.startAfresh('de');
    await logIn(user);
    await writeSource(user, 'Wetter');
    await user.see('#wpPreview', 'Vorschau');
    await preview(user);
  },
};

export const free = {
  async 'logged-in-and-read'(user) {
    user.startAfresh();
    await logIn(user);
    await user.follow('.mw-parser-output a', 'Lighthouse');
    await user.scroll('#firstHeading');
    await user.waitFor(() => scrollY > 0);
  },

  async searched(user) {
    await open(user, 'Harbour');
    await search(user);
  },

  async 'source-saved'(user) {
    await writeSource(user, 'Pier');
    await saveSource(user);
  },

  async 'visual-saved'(user) {
    await open(user, 'Ferry');
    await writeVisually(user, 'No service on Sundays');
    await saveVisually(user, 'No service on Sundays');
  },

  async 'editor-dialog-cancelled'(user) {
    await openSource(user, 'Ferry');
    await user.click('.wikiEditor-ui-toolbar [rel=file]');
    await user.write('#wikieditor-toolbar-file-target', 'Deck.png');
    await user.click('.ui-dialog-buttonset button', 'Cancel');
    await user.seeNo('.ui-dialog');
    await user.seeNo(SOURCE, 'Deck.png');
  },

  async 'table-sorted'(user) {
    await open(user, 'Tides');
    await user.click('th.headerSort', 'Height');
    await user.see('.sortable tbody tr:first-child', 'Tuesday');
  },

  async 'pages-filtered'(user) {
    await open(user, 'Special:PrefixIndex');
    await user.write('[name=prefix]', 'Light');
    await user.submit();
    await user.see('.mw-prefixindex-list', 'Lighthouse');
    await user.seeNo('.mw-prefixindex-list', 'Harbour');
  },

  async 'german-saved'(user) {
    user.startAfresh('de');
    await logIn(user);
    await writeSource(user, 'Mole');
    await user.see('#wpSave', 'speichern');
    await saveSource(user);
  },
};

export const spells = {
  async 'often-watched'(user) {
    await open(user, 'Tides');
    for (let press = 0; press < 15; press++) {
      const [from, to] = press % 2 === 0 ? ['watch', 'unwatch'] : ['unwatch', 'watch'];
      await user.click(`#ca-${from} a`);
      await user.see(`#ca-${to} a:not(.loading)`);
    }
    return (back) => back.see('#ca-unwatch');
  },
};

async function openVisual(user, title) {
  await open(user, title, 'veaction=edit');
  await user.see('.ve-active:not(.ve-activating)');
  await user.see(VISUAL);
}

export const pages = {
  article: [
    (user) => open(user, 'Lighthouse'),
    async (user) => {
      await open(user, 'Harbour');
      await search(user);
      await writeSource(user, 'Journal');
      await saveSource(user);
      await open(user, 'Special:RecentChanges');
      await open(user, 'Lighthouse');
    },
  ],
  preferences: [
    (user) => open(user, 'Special:Preferences'),
    async (user) => {
      for (const page of ['Watchlist', 'SpecialPages', 'Log', 'Preferences']) await open(user, `Special:${page}`);
    },
  ],
  'visual-editor': [
    (user) => openVisual(user, 'Lighthouse'),
    async (user) => {
      await open(user, 'Ferry');
      await writeVisually(user, NOTE);
      await saveVisually(user, NOTE);
      await open(user, 'Ferry', 'action=history');
      await open(user, 'Harbour');
    },
  ],
};
