// Installs the package as users do, from a tarball and from a git URL, and runs an application with each.
// Then it runs tests of an application under each test runner.
// It needs the npm registry, which is why `npm test` leaves it to CI.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { checkRunners, installRunners } from './check-runners.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'greeter.ts': `export class Greeter {
    names: string[] = [];
    greet(word: string): void { console.log(word, this.names.join(' and ')); }
  }`,
  'beans.yaml': `
    beans:
      names: { util:list: { values: [Ada, Grace] } }
      greeter: { class: ./greeter.ts, run-method: greet, properties: { names: { ref: names } } }`,
};

const WEB_APPLICATION = {
  'pages.ts': `import type { WebServer } from 'beanwire/web';
    export class Pages {
      server!: WebServer;
      double(n: number) { return n * 2; }
      async visit() { console.log(await (await fetch(this.server.url + '/21')).text()); await this.server.stop(); }
    }`,
  'web.yaml': `
    beans:
      pages: { class: ./pages.ts, run-method: visit, properties: { server: { ref: webServer } } }
    mvc:
      server: { port: 0, quiet: true }
      route: { path: '/{n}', ref: pages, handler: double }`,
};

/** A web application checks without its optional peer, says what to install, and runs once that is done. */
function checkWebApplication(app) {
  for (const [name, text] of Object.entries(WEB_APPLICATION)) writeFileSync(join(app, name), text);
  assert.match(run(app, 'npx', 'ioc', 'check', '--strict', 'web.yaml'), /no problems/);
  assert.match(
    spawnSync('npx', ['ioc', 'run', 'web.yaml'], { cwd: app, encoding: 'utf8' }).stderr,
    /npm install fastify/,
  );
  run(app, 'npm', 'install', '--loglevel=error', 'fastify@5');
  assert.equal(run(app, 'npx', 'ioc', 'run', 'web.yaml'), '42\n');
  console.log('Served a request with nothing more than Fastify installed.');
}

function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

const scratch = mkdtempSync(join(tmpdir(), 'beanwire-'));
try {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch)
    .trim()
    .split('\n')
    .at(-1);
  const sources = { tarball: join(scratch, tarball), git: `git+${pathToFileURL(ROOT)}` };
  for (const [kind, source] of Object.entries(sources)) {
    const app = join(scratch, kind);
    mkdirSync(app);
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(app, name), text);
    run(app, 'npm', 'install', '--loglevel=error', source);
    assert.equal(run(app, 'npx', 'ioc', 'run', '--', 'Hello'), 'Hello Ada and Grace\n');
    assert.equal(run(app, 'node', '-p', "typeof require('beanwire').loadContext"), 'function\n');
    console.log(`Installed from a ${kind} source, and ran.`);
  }
  checkWebApplication(join(scratch, 'tarball'));
  const project = join(scratch, 'test runners');
  installRunners(project, sources.tarball);
  checkRunners(project);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
