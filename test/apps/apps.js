// The apps under test. `npm run test:apps` plays the stories of `APPS`. `MEMORY_APPS` are only for the memory
// benchmark: they have no stories, and that command does not play them. Each module exports:
//
//   name, origin     Where it is served. In `APPS`, any subdomain works too. Those that begin with `de-` are in German,
//                    except in Redmine and Zabbix.
//   packages         The Debian 12 packages it needs, for `install`. Apps from npm have none, and no `seed` or `logIn`.
//   seed(folder)     Writes its configuration and first data.
//   start(folder, servers)
//   logIn(user)      Stories and pages expect this to have happened once, in any tab.
//   keep, free       Stories by name, after which the tab should be kept, or freed. Only in `APPS`.
//   spells           Long stories of moves that the site saves, after which the tab should wait four hours at most.
//                    Any story may return a check, which is run in its tab when that comes back from a discard.
//   knownLosses      Names in `keep` whose loss is a documented limit. They count as lost, and do not fail the run.
//   pages            Pairs of [open a fresh page, use the tab through several navigations], for measuring memory.
//                    Either half can start in a blank tab. Redmine and Zabbix have none.
//
// The expected outcomes are model-labelled. They go by what a user would want, whatever Headroom does: a tab should be
// kept if a reload would lose something that the user made and has not saved.
import * as dokuwiki from './dokuwiki/index.js';
import * as grapesjs from './grapesjs.js';
import * as jupyter from './jupyter/index.js';
import * as mediawiki from './mediawiki/index.js';
import * as phpmyadmin from './phpmyadmin/index.js';
import * as reading from './reading.js';
import * as redmine from './redmine/index.js';
import * as roundcube from './roundcube/index.js';
import * as spreadsheet from './spreadsheet.js';
import * as wordpress from './wordpress/index.js';
import * as zabbix from './zabbix/index.js';

export const APPS = [mediawiki, roundcube, phpmyadmin, redmine, zabbix, grapesjs, spreadsheet, reading];
export const MEMORY_APPS = [dokuwiki, wordpress, jupyter];
