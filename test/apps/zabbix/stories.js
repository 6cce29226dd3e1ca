import { account } from './server.js';

const HOSTS = '/zabbix.php?action=host.list&filter_rst=1';
const DIALOG = '.overlay-dialogue';
const WIDGET_HEAD = '.dashboard-grid-widget-head';
const MAP_ICON = '.sysmap_element';

const idle = (user) => user.waitFor(() => jQuery.active === 0 && !document.querySelector('.is-loading'));

export async function logIn(user) {
  await user.go('/index.php');
  await user.write('#name', account.name);
  await user.write('#password', account.password);
  await user.submit();
  await user.see('.menu-main', 'Monitoring');
  await user.seeNo('.msg-bad');
}

async function openDashboard(user, id) {
  await user.go(`/zabbix.php?action=dashboard.view&dashboardid=${id}`);
  await user.see(WIDGET_HEAD, 'Time');
  await idle(user);
}

async function editDashboard(user, id) {
  await openDashboard(user, id);
  await user.click('#dashboard-edit');
  await user.see('#dashboard-save');
}

/** Drags an element, and checks that it went. */
async function moveRight(user, selector, text) {
  const before = await user.hover(selector, text);
  await user.drag(selector, text, { right: 250 });
  const after = await user.hover(selector, text);
  if (after.x < before.x + 150) throw new Error(`${selector} did not move`);
}

async function moveOnMap(user, id) {
  await user.go(`/sysmap.php?sysmapid=${id}`);
  await moveRight(user, MAP_ICON, '');
}

async function openHostDialog(user, selector, text) {
  await user.go(HOSTS);
  await user.click(selector, text);
  await user.see(`${DIALOG} #host`);
  await idle(user);
}

const editHost = (user, host) => openHostDialog(user, '.list-table a', host);

export const keep = {
  async 'widget-dragged'(user) {
    await editDashboard(user, 1);
    await moveRight(user, WIDGET_HEAD, 'Time');
  },

  // The dialog's button only puts the widget on the dashboard, which is not saved yet.
  async 'widget-renamed-in-dialog'(user) {
    await editDashboard(user, 1);
    await user.hover(WIDGET_HEAD, 'Time');
    await user.click('.btn-widget-edit');
    await user.replace(`${DIALOG} #name`, 'Harbour time');
    await user.click(`${DIALOG} button`, 'Apply');
    await user.seeNo(DIALOG);
    await user.see(WIDGET_HEAD, 'Harbour time');
    await idle(user);
  },

  'map-icon-dragged': (user) => moveOnMap(user, 1),

  async 'map-shape-added'(user) {
    await user.go('/sysmap.php?sysmapid=1');
    await user.click('#shapeAdd');
    await user.see('.sysmap_shape');
  },

  async 'host-rejected'(user) {
    await openHostDialog(user, 'button', 'Create host');
    await user.write(`${DIALOG} #host`, 'weather-mast');
    await user.write(`${DIALOG} #description`, 'On the roof of the customs house.');
    await user.click('.overlay-dialogue-footer button', 'Add');
    await user.see(`${DIALOG} .msg-bad`, 'groups');
    await idle(user);
  },

  async 'macro-typed-on-hidden-tab'(user) {
    await editHost(user, 'lighthouse');
    await user.click(`${DIALOG} .ui-tabs-nav a`, 'Macros');
    await user.write('#macros_0_macro', '{$LAMP_WATTS}');
    await user.write('#macros_0_value', '1000');
    await user.click(`${DIALOG} .ui-tabs-nav a`, 'Host');
    await user.seeNo('#macros_0_value');
  },

  async 'group-picked'(user) {
    await editHost(user, 'lighthouse');
    await user.click(`${DIALOG} .multiselect-control:has(#groups_) .multiselect-button button`);
    await user.click(`${DIALOG} .list-table a`, 'Hypervisors');
    await user.see(`${DIALOG} #groups_ .multiselect-list`, 'Hypervisors');
  },

  async 'theme-chosen'(user) {
    await user.go('/zabbix.php?action=userprofile.edit');
    await user.click('z-select[name=theme] button');
    await user.click('z-select[name=theme] li', 'Dark');
    await user.see('z-select[name=theme] button', 'Dark');
  },

  async 'import-chosen'(user) {
    await user.go(HOSTS);
    await user.click('button', 'Import');
    await user.pickFile('#import_file', 'hosts.yaml', "zabbix_export:\n  version: '6.0'\n");
    await user.see('#import_file', 'hosts.yaml');
  },
};

export const free = {
  async 'dashboard-watched'(user) {
    await user.go('/zabbix.php?action=dashboard.list');
    await user.follow('.list-table a', 'Harbour');
    await user.click(WIDGET_HEAD, 'Trouble');
    await user.see('.dashboard-grid-widget .list-table', 'No data found');
    await idle(user);
  },

  async 'dashboard-saved'(user) {
    await editDashboard(user, 2);
    await moveRight(user, WIDGET_HEAD, 'Time');
    await user.follow('#dashboard-save');
    await user.see('.msg-good', 'Dashboard updated');
    await idle(user);
  },

  async 'widget-dialog-cancelled'(user) {
    await openDashboard(user, 1);
    await user.hover(WIDGET_HEAD, 'Time');
    await user.click('.btn-widget-edit');
    await user.replace(`${DIALOG} #name`, 'Never mind');
    await user.click(`${DIALOG} button`, 'Cancel');
    await user.seeNo(DIALOG);
    await user.see(WIDGET_HEAD, 'Time');
    await idle(user);
  },

  async 'map-saved'(user) {
    await moveOnMap(user, 2);
    // Zabbix says that the map is updated, and offers to go back to the list. `User` accepts.
    await user.follow('#sysmap_update');
    await user.see('.list-table a', 'Bay');
  },

  // The list is fetched by script, and the filter goes into the address.
  async 'hosts-filtered'(user) {
    await user.go('/zabbix.php?action=host.view');
    await user.see('.list-table', 'foghorn');
    await user.write('input[name=name]', 'tide');
    await user.click('button[name=filter_apply]');
    await user.seeNo('.list-table', 'foghorn');
    await user.see('.list-table', 'tide-gauge');
    await user.waitFor(() => location.search.includes('name=tide'));
  },

  async 'period-picked'(user) {
    await user.go('/zabbix.php?action=auditlog.list');
    await user.follow('.time-quick a', 'Last 7 days');
    await user.see('.btn-time', 'Last 7 days');
    await idle(user);
  },

  async 'search-suggested'(user) {
    await user.go(HOSTS);
    await user.write('#search', 'fog');
    await user.see('.search-suggest li', 'horn');
  },

  async 'host-saved'(user) {
    await editHost(user, 'foghorn');
    await user.write(`${DIALOG} #description`, 'Sounds twice a minute in fog.');
    await user.follow('.overlay-dialogue-footer button', 'Update');
    await user.see('.msg-good', 'Host updated');
  },

  async 'host-looked-over'(user) {
    await editHost(user, 'tide-gauge');
    for (const tab of ['Tags', 'Macros', 'Encryption']) {
      await user.click(`${DIALOG} .ui-tabs-nav a`, tab);
      await user.see(`${DIALOG} .ui-tabs-active`, tab);
    }
    await idle(user);
  },
};

/** One plain press looks like reading, as the limits say. */
export const knownLosses = ['map-shape-added'];
