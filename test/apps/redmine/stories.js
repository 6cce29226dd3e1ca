import { account } from './server.js';

const ISSUES = '/projects/harbour/issues';
const WIKI = '/projects/harbour/wiki';
const NOTES = '#issue_notes';
const SUBMIT = '#issue-form input[name=commit]';

const idle = (user) => user.waitFor(() => jQuery.active === 0);

export async function logIn(user) {
  await user.go('/login');
  await user.write('#username', account.name);
  await user.write('#password', account.password);
  await user.submit();
  await user.see('#loggedas', account.name);
}

async function editIssue(user, id) {
  await user.go(`/issues/${id}`);
  await user.click('#content > .contextual .icon-edit');
  await user.see(NOTES);
}

async function attach(user, name) {
  await user.pickFile('.file_selector', name, 'Twelve tins of white paint.');
  await user.see('.attachments_fields .filename', name);
  await user.waitFor(() => document.querySelector('.attachments_fields .token').value !== '');
}

async function editFirstNote(user, id, text) {
  await user.go(`/issues/${id}`);
  await user.click('.journal .icon-edit');
  await user.write('.journal textarea', text);
}

export const keep = {
  async 'issue-typed-then-tracker-changed'(user) {
    await user.go(`${ISSUES}/new`);
    await user.write('#issue_subject', 'The gangway is loose');
    await user.write('#issue_description', 'Two bolts are missing on the seaward side.');
    // The form is sent, and comes back redrawn for the new tracker. Nothing is saved.
    await user.choose('#issue_tracker_id', 'Support');
    await user.see('#issue_tracker_id:has([selected]:checked)', 'Support');
    await idle(user);
    await user.see('#issue_description', 'Two bolts');
  },

  async 'note-previewed'(user) {
    await editIssue(user, 1);
    await user.write(NOTES, 'The painter can come on **Friday**.');
    await user.click('#add_notes .tab-preview');
    await user.see('#preview_issue_notes strong', 'Friday');
    await user.seeNo(NOTES);
  },

  // The file is uploaded at once, but belongs to no issue until the form is submitted.
  async 'attachment-waiting'(user) {
    await editIssue(user, 1);
    await attach(user, 'quote.txt');
  },

  async 'issue-rejected'(user) {
    await user.go(`${ISSUES}/new`);
    await user.write('#issue_description', 'The bell on the east buoy has stopped ringing.');
    await user.follow(SUBMIT);
    await user.see('#errorExplanation', 'Subject cannot be blank');
    await user.see('#issue_description', 'east buoy');
  },

  async 'assignee-and-progress-chosen'(user) {
    await editIssue(user, 1);
    await user.choose('#issue_assigned_to_id', 'Robin');
    await user.choose('#issue_done_ratio', '60');
  },

  'note-being-edited': (user) => editFirstNote(user, 1, ' It came to 400 crowns.'),

  async 'text-pasted'(user) {
    await user.go(WIKI);
    await user.copy('.wiki-page p', 'High water');
    await user.go(`${WIKI}/Almanac/edit`);
    await user.paste('#content_text');
    await user.see('#content_text', 'High water is at noon.');
  },

  async 'version-typed-in-dialog'(user) {
    await user.go(`${ISSUES}/new`);
    await user.click('a[href*="versions/new"]');
    await user.write('#ajax-modal #version_name', 'Spring refit');
    await user.write('#ajax-modal #version_description', 'All that must be done before the ferry runs');
  },

  async 'permissions-ticked'(user) {
    await user.go('/roles/5/edit');
    for (const permission of ['manage_versions', 'edit_issues', 'delete_issues']) {
      await user.click(`#role_permissions_${permission}`);
      await user.see(`#role_permissions_${permission}:checked`);
    }
  },
};

export const free = {
  async 'wiki-read-and-copied'(user) {
    await user.go('/projects/harbour');
    await user.follow('#main-menu a.wiki');
    await user.copy('.wiki-page p', 'High water');
    await user.waitFor(() => getSelection().toString().includes('High water'));
    await user.scroll('.wiki-page');
    await user.waitFor(() => scrollY > 0);
  },

  async searched(user) {
    await user.go(ISSUES);
    await user.write('#q', 'nets');
    await user.submit();
    await user.see('#search-results', 'Mend the nets');
  },

  async 'filter-applied'(user) {
    await user.go(`${ISSUES}?set_filter=1`);
    await user.click('#add_filter_select');
    await user.type('Subject');
    await user.press('Enter');
    await user.write('#values_subject', 'buoy');
    await user.follow('#query_form .buttons a', 'Apply');
    await user.see('table.issues', 'Replace the buoy');
    await user.seeNo('table.issues', 'Mend the nets');
  },

  async 'rows-ticked-and-menu-opened'(user) {
    await user.go(`${ISSUES}?set_filter=1`);
    for (const id of [1, 2]) await user.click(`#issue-${id} input[type=checkbox]`);
    await user.see('#issue-1.context-menu-selection');
    await user.click('#issue-2 td.status', '', { button: 'right' });
    await user.see('#context-menu a', 'Priority');
  },

  async 'note-and-attachment-saved'(user) {
    await editIssue(user, 2);
    await user.write(NOTES, 'The twine has arrived.');
    await attach(user, 'receipt.txt');
    await user.follow(SUBMIT);
    await user.see('.journal .wiki', 'The twine has arrived.');
    await user.see('.attachments', 'receipt.txt');
  },

  async 'note-edited-in-place'(user) {
    await editFirstNote(user, 3, ' The dredger is booked.');
    await user.click('.journal input[name=commit]');
    await user.seeNo('.journal textarea');
    await user.see('.journal .wiki', 'The dredger is booked.');
    return (back) => back.see('.journal .wiki', 'The dredger is booked.');
  },

  async 'note-edit-cancelled'(user) {
    await editFirstNote(user, 4, ' Never mind.');
    await user.click('.journal form a', 'Cancel');
    await user.seeNo('.journal textarea');
    await user.seeNo('.journal .wiki', 'Never mind');
  },

  // The new order is saved on the drop.
  async 'statuses-reordered'(user) {
    await user.go('/issue_statuses');
    await user.drag('tbody tr:last-child .sort-handle', '', { down: -40 });
    await user.seeNo('tbody tr:last-child', 'Rejected');
    await idle(user);
  },

  async 'watcher-added-in-dialog'(user) {
    await user.go('/issues/5');
    await user.click('#watchers .contextual a', 'Add');
    await user.write('#user_search', 'Pilot');
    await user.seeNo('#users_for_watcher label', 'Robin');
    await user.click('#users_for_watcher label', 'Pat Pilot');
    await user.click('#ajax-modal input[type=submit]');
    await user.see('#watchers li', 'Pat Pilot');
    await user.seeNo('#ajax-modal');
    return (back) => back.see('#watchers li', 'Pat Pilot');
  },
};

export const spells = {
  async 'many-roles-reordered'(user) {
    await user.go('/roles');
    const order = () => [...document.querySelectorAll('tr.givable td.name')].map((cell) => cell.textContent).join();
    for (let drag = 0; drag < 13; drag++) {
      const before = await user.read(order);
      await user.drag('tr.givable:nth-child(2) .sort-handle', '', { down: -30 });
      await user.waitFor(`(before) => (${order})() !== before`, before);
      await idle(user);
    }
    const left = await user.read(order);
    return (back) => back.waitFor(`(left) => (${order})() === left`, left);
  },
};
