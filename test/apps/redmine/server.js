import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { command } from '../command.js';

export const name = 'redmine';
export const origin = 'http://tracker.localhost:8730';
export const packages = ['redmine', 'redmine-sqlite', 'thin'];
export const account = { name: 'keeper', password: 'lantern-on-the-pier' };

const ROOT = '/usr/share/redmine';
/** The package makes this when it is installed, with the tables and the default trackers, statuses and roles. */
const FIRST_DATABASE = '/var/lib/dbconfig-common/sqlite3/redmine/instances/default/redmine_default';

/** No mail is sent. Jobs in threads of their own would find SQLite locked. */
const QUIET = 'ActionMailer::Base.perform_deliveries = false; ActiveJob::Base.queue_adapter = :inline';

const DATA = `
${QUIET}
Setting.text_formatting = 'common_mark'
people = [%w[${account.name} Kim Keeper], %w[pilot Pat Pilot], %w[rigger Robin Rigger]].map do |login, first, last|
  User.create!(login: login, firstname: first, lastname: last, mail: "#{login}@coast.test", language: '',
               password: '${account.password}', admin: login == '${account.name}')
end
User.current = people.first
project = Project.create!(name: 'Harbour', identifier: 'harbour')
Version.create!(project: project, name: 'Winter')
people.each { |user| Member.create!(project: project, user: user, roles: [Role.givable.first]) }
['Paint the lighthouse', 'Mend the nets', 'Dredge the channel', 'Replace the buoy', 'Oil the winch'].each do |subject|
  Issue.create!(project: project, tracker: Tracker.first, author: User.current, subject: subject,
                description: 'Before the winter.').init_journal(User.current, 'Asked for a quote.').save!
end
page = WikiPage.new(wiki: project.reload.wiki, title: 'Wiki')
page.save_with_content(WikiContent.new(text: "# Tides\\n\\n#{"High water is at noon.\\n\\n" * 60}", author: User.current))
`;

/** The package keeps each instance in a folder that it finds by name, so this name leads to the temporary one. */
const environment = (folder) => ({
  RAILS_ENV: 'production',
  RAILS_SERVE_STATIC_FILES: '1',
  REDMINE_INSTANCE: relative(join(ROOT, 'instances'), folder),
});

export async function seed(folder) {
  for (const part of ['config', 'files', 'log', 'public', 'tmp']) mkdirSync(join(folder, part));
  const database = join(folder, 'redmine.db');
  copyFileSync(FIRST_DATABASE, database);
  writeFileSync(join(folder, 'config/database.yml'), `production: { adapter: sqlite3, database: ${database} }`);
  writeFileSync(join(folder, 'config/secret_key.txt'), crypto.randomUUID());
  await command('ruby', ['-C', ROOT, '-r./config/environment', '-'], { input: DATA, env: environment(folder) });
}

export function start(folder, servers) {
  const port = Number(new URL(origin).port);
  const serve = `${QUIET}; Rack::Handler.get('thin').run(Rails.application, Host: '127.0.0.1', Port: ${port})`;
  return servers.spawn(port, 'ruby', ['-C', ROOT, '-r./config/environment', '-e', serve], environment(folder));
}
