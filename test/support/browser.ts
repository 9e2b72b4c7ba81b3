import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { nativeRequire } from '../../src/resources/libraries.js';

const { CHROMIUM_PATH, BEANWIRE_REQUIRE_BROWSER, PATH = '' } = process.env;
const onPath = PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
);
const executablePath = (CHROMIUM_PATH ? [CHROMIUM_PATH] : onPath).find((file) => existsSync(file));
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
  '--disable-quic',
];

/** Describes tests that are skipped without Chromium, unless BEANWIRE_REQUIRE_BROWSER is set. */
export function inBrowser(title, describeTests) {
  if (!executablePath) {
    const message = 'Chromium is neither on PATH nor in CHROMIUM_PATH';
    if (BEANWIRE_REQUIRE_BROWSER) throw new Error(`${message}.`);
    console.warn(`${message}, so the tests of ${title} are skipped.`);
  }
  (executablePath ? describe : describe.skip)(title, describeTests);
}

export function launchBrowser() {
  return nativeRequire(import.meta.url)('playwright-core').chromium.launch({ executablePath, args: QUIET });
}
