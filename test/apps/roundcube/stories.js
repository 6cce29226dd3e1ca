import { account } from './mail.js';

const BODY = '#composebody';
const RECIPIENT = '#compose_to .recipient-input input';
const NOTE = 'Two barrels will do';

/** Roundcube ignores commands while it waits for the server. */
const idle = (user) => user.waitFor(() => rcmail.loaded && !rcmail.busy && jQuery.active === 0);

async function open(user, query) {
  await user.go(`/?${query}`);
  await idle(user);
}

async function openInbox(user) {
  await open(user, '_task=mail&_mbox=INBOX');
  await user.see('#messagelist', 'Lamp oil');
}

export async function logIn(user, name = account.name) {
  await user.go('/');
  await user.write('#rcmloginuser', name);
  await user.write('#rcmloginpwd', account.password);
  await user.submit();
  await user.see('#messagelist', 'Lamp oil');
  await idle(user);
}

/** An account keeps the language of its first login. All accounts share one mailbox. */
async function logInInGerman(user) {
  user.startAfresh('de');
  await logIn(user, 'greta');
  await user.see('#mailboxlist', 'Posteingang');
}

async function read(user, subject) {
  await user.click('#messagelist td.subject a span', subject);
  await user.see('h2.subject', subject);
  await idle(user);
}

const openComposer = (user) => open(user, '_task=mail&_action=compose');

async function openHtmlComposer(user) {
  await openComposer(user);
  await user.click('.editor-toolbar a.mce-i-html');
  await user.see('body#tinymce');
}

async function compose(user) {
  await openComposer(user);
  await user.write(RECIPIENT, 'marta');
  await user.type('@coast.test');
  await user.write('#compose-subject', 'Supplies');
  await user.write(BODY, NOTE);
}

async function saveDraft(user) {
  await user.click('#toolbar-menu a.save, #messagetoolbar a.save');
  await user.see('#messagestack .confirmation');
  await idle(user);
}

async function search(user, text) {
  await user.write('#mailsearchform', text);
  await user.press('Enter');
  await user.seeNo('#messagelist', 'Lamp oil');
  await user.see('#messagelist', text);
}

async function fillContact(user, first, address) {
  await open(user, '_task=addressbook');
  await user.click('#toolbar-menu a.create');
  await user.write('#ff_firstname', first);
  await user.write('input.ff_email', address);
}

async function saveContact(user, first) {
  await user.click('.formbuttons button.submit');
  await user.see('#contacts-table', first);
  await user.seeNo('input#ff_firstname');
}

async function flipPreference(user, selector) {
  await open(user, '_task=settings&_action=preferences');
  await user.click('#sections-table td', 'Displaying Messages');
  await user.click(`${selector} + label`);
  await user.see(`${selector}:checked + label`);
}

export const keep = {
  'message-typed': compose,

  async 'reply-typed'(user) {
    await openInbox(user);
    await read(user, 'Lamp oil');
    await user.follow('#toolbar-menu a.reply');
    await user.see(BODY, 'The boat comes');
    await user.write(BODY, NOTE);
  },

  async 'rich-text-typed'(user) {
    await openHtmlComposer(user);
    await user.write('body#tinymce', NOTE);
  },

  // The upload lives only in the session, which expires once no open tab keeps it alive.
  async 'file-attached'(user) {
    await openComposer(user);
    await user.pickFile('#compose-attachments button.attach', 'order.txt', NOTE);
    await user.see('#attachment-list li:not(.uploading)', 'order.txt');
    await idle(user);
  },

  async 'recipient-autocompleted'(user) {
    await fillContact(user, 'Oskar', 'oskar@coast.test');
    await saveContact(user, 'Oskar');
    await openComposer(user);
    await user.write(RECIPIENT, 'osk');
    await user.click('#rcmKSearchpane li', 'oskar@coast.test');
    await user.see('#compose_to li.recipient', 'Oskar');
  },

  async 'edited-after-draft'(user) {
    await compose(user);
    await saveDraft(user);
    await user.write(BODY, ', and some wicks');
  },

  'preference-changed': (user) => flipPreference(user, '#rcmfd_message_show_email'),

  async 'german-contact-typed'(user) {
    await logInInGerman(user);
    await fillContact(user, 'Hanne', 'hanne@coast.test');
    await user.see('.formbuttons button.submit', 'Speichern');
  },
};

export const free = {
  async 'logged-in-and-read'(user) {
    user.startAfresh();
    await logIn(user);
    await read(user, 'Ferry times');
  },

  async searched(user) {
    await openInbox(user);
    await search(user, 'Storm');
  },

  async 'rows-selected'(user) {
    await openInbox(user);
    await read(user, 'Visitors');
    await user.press('Control+a');
    await user.see('#messagelist tr.selected', 'Lamp oil');
    await user.see('#messagelist tr.selected', 'Anchor chain');
  },

  async sent(user) {
    await compose(user);
    await user.follow('.formbuttons button.send');
    await idle(user);
    await user.click('#mailboxlist .sent a');
    await user.see('#messagelist', 'Supplies');
    await idle(user);
  },

  async 'draft-saved'(user) {
    await compose(user);
    await saveDraft(user);
    await user.see(BODY, NOTE);
  },

  async 'preference-saved'(user) {
    await flipPreference(user, '#rcmfd_message_extwin');
    await user.click('.formbuttons button.submit');
    await user.see('#messagestack .confirmation', 'saved');
  },

  async 'group-dialog-cancelled'(user) {
    await open(user, '_task=addressbook');
    await user.click('#layout-sidebar a.sidebar-menu');
    await user.click('#groupoptions-menu a.create');
    await user.write('.ui-dialog input[type=text]', 'Pilots');
    await user.click('.ui-dialog button.cancel');
    await user.seeNo('.ui-dialog');
  },

  async 'german-contact-saved'(user) {
    await logInInGerman(user);
    await fillContact(user, 'Jens', 'jens@coast.test');
    await saveContact(user, 'Jens');
  },
};

const SUBJECTS = ['Lamp oil', 'Ferry times', 'Storm warning', 'Paint order', 'Visitors'];

export const spells = {
  async 'many-read-in-pane'(user) {
    await openInbox(user);
    for (let round = 0; round < 4; round++) for (const subject of SUBJECTS) await read(user, subject);
  },

  async 'many-flagged'(user) {
    await openInbox(user);
    const flagged = (count) => document.querySelectorAll('#messagelist tr.flagged').length === count;
    for (const [from, step] of [
      [0, 1],
      [5, -1],
      [0, 1],
    ]) {
      for (let row = 1; row <= 5; row++) {
        await user.hover(`#messagelist tbody tr:nth-child(${row})`);
        await user.clickAt(`#messagelist tbody tr:nth-child(${row}) td.flags`, 14, 14);
        await user.waitFor(flagged, from + step * row);
        await idle(user);
      }
    }
    return (back) => back.waitFor(flagged, 5);
  },
};

export const pages = {
  inbox: [
    openInbox,
    async (user) => {
      await openInbox(user);
      for (const subject of ['Lamp oil', 'Ferry times', 'Visitors']) await read(user, subject);
      await free.sent(user);
      await openInbox(user);
    },
  ],
  contacts: [
    (user) => open(user, '_task=addressbook'),
    async (user) => {
      await fillContact(user, 'Ida', 'ida@coast.test');
      await saveContact(user, 'Ida');
      for (const task of ['settings', 'mail', 'addressbook']) await open(user, `_task=${task}`);
    },
  ],
  'html-composer': [
    openHtmlComposer,
    async (user) => {
      await openHtmlComposer(user);
      await user.write('#compose-subject', 'Wicks');
      await user.write('body#tinymce', NOTE);
      await saveDraft(user);
      await openInbox(user);
      await read(user, 'Paint order');
    },
  ],
};
