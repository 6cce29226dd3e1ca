import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { command } from '../command.js';
import { seedDatabase, startDatabase } from '../mariadb.js';

export const name = 'zabbix';
export const origin = 'http://monitor.localhost:8731';
// Only the web interface runs. The server's package is here for the database's tables and first data.
export const packages = [
  'zabbix-frontend-php',
  'zabbix-server-mysql',
  'mariadb-server-core',
  'mariadb-client-core',
  'php-cli',
  'php-mysql',
];
/** The account that Zabbix comes with. */
export const account = { name: 'Admin', password: 'zabbix' };

const ROOT = '/usr/share/zabbix';
const DATABASE_PORT = 8732;
const SERVER_PORT = 8733;

const DATABASE = `
CREATE DATABASE zabbix CHARSET utf8mb4 COLLATE utf8mb4_bin;
CREATE USER zabbix@'127.0.0.1';
GRANT ALL ON zabbix.* TO zabbix@'127.0.0.1';
`;

/** The rest is slow to load, or is the first dashboard, whose map of the world would fetch tiles from outside. */
const WANTED = /^INSERT INTO `(role|role_rule|users|usrgrp|users_groups|hstgrp|config|config_autoreg_tls|graph_theme)`/;

const DATA = `
-- Any other language needs its locale installed.
UPDATE config SET default_lang = 'en_GB';
INSERT INTO hosts (hostid, host, name, description) VALUES
  (1, 'lighthouse', 'lighthouse', ''), (2, 'tide-gauge', 'tide-gauge', ''), (3, 'foghorn', 'foghorn', '');
INSERT INTO hosts_groups (hostgroupid, hostid, groupid) VALUES (1, 1, 2), (2, 2, 2), (3, 3, 6);
INSERT INTO dashboard (dashboardid, name, userid) VALUES (1, 'Harbour', 1), (2, 'Pier', 1);
INSERT INTO dashboard_page (dashboard_pageid, dashboardid) VALUES (1, 1), (2, 2);
INSERT INTO widget (widgetid, dashboard_pageid, type, name, x, y, width, height) VALUES
  (1, 1, 'clock', 'Time', 0, 0, 6, 3), (2, 1, 'problems', 'Trouble', 0, 3, 12, 3), (3, 2, 'clock', 'Time', 0, 0, 6, 3);
INSERT INTO sysmaps (sysmapid, name, width, height, userid) VALUES (1, 'Coast', 800, 500, 1), (2, 'Bay', 800, 500, 1);
INSERT INTO sysmaps_elements (selementid, sysmapid, elementtype, iconid_off, label, x, y) VALUES
  (1, 1, 4, 4, 'Relay', 100, 100), (2, 2, 4, 4, 'Relay', 100, 100);
-- A server that was seen lately is taken to be running, and is not called.
INSERT INTO ha_node (ha_nodeid, address, port, lastaccess, status) VALUES ('1', '127.0.0.1', ${SERVER_PORT}, 2147483647, 3);
`;

const SETTINGS = `<?php
$DB = ['TYPE' => 'MYSQL', 'SERVER' => '127.0.0.1', 'PORT' => '${DATABASE_PORT}', 'DATABASE' => 'zabbix', 'USER' => 'zabbix'];
$DB['DOUBLE_IEEE754'] = true;
$ZBX_SERVER = '127.0.0.1';
$ZBX_SERVER_PORT = '${SERVER_PORT}';
`;

const packaged = (part) => gunzipSync(readFileSync(`/usr/share/zabbix-server-mysql/${part}.sql.gz`)).toString();

export async function seed(folder) {
  const settings = join(folder, 'zabbix.conf.php');
  writeFileSync(settings, SETTINGS);
  // One class has the path of the system's configuration written into it. This copy is loaded first.
  const reader = readFileSync(join(ROOT, 'include/classes/core/CConfigFile.php'), 'utf8');
  writeFileSync(join(folder, 'prepend.php'), reader.replace('/etc/zabbix/zabbix.conf.php', settings));
  await seedDatabase(folder, DATABASE);
}

export async function start(folder, servers) {
  await startDatabase(folder, servers, DATABASE_PORT);
  const firstData = packaged('data')
    .split('\n')
    .filter((line) => WANTED.test(line));
  await command('mariadb', ['--no-defaults', `--socket=${folder}/socket`, 'zabbix'], {
    input: [packaged('schema'), packaged('images'), ...firstData, DATA].join('\n'),
  });
  await servers.php(origin, ROOT, {
    ini: {
      auto_prepend_file: join(folder, 'prepend.php'),
      // Zabbix asks for these.
      post_max_size: '16M',
      max_execution_time: 300,
      max_input_time: 300,
    },
  });
}
