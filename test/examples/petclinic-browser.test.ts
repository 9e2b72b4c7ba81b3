import { inBrowser, launchBrowser } from '../support/browser.js';
import { openClinic } from './petclinic-support.js';

inBrowser('the pet clinic', () => {
  let browser;
  let clinic;
  let mishaps;
  beforeAll(async () => {
    clinic = await openClinic();
    browser = await launchBrowser();
  });
  afterAll(async () => {
    await browser?.close();
    await clinic?.close();
  });

  async function open(options) {
    mishaps = [];
    const page = await browser.newPage({ baseURL: clinic.url, ...options });
    page.on('console', (message) => mishaps.push(message.text()));
    page.on('pageerror', (error) => mishaps.push(error.message));
    page.on(
      'request',
      (request) => request.url().startsWith(clinic.url) || mishaps.push(`Requested ${request.url()}`),
    );
    return page;
  }

  test('find an owner, add a pet, switch to German, and book and cancel a visit', async () => {
    const page = await open({ locale: 'en-GB' });
    const click = (role, name) =>
      Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).click()]);
    const mistakes = async () =>
      [...(await page.locator('.mistake').allInnerTexts())].map((text) => text.trim());
    const notice = () => page.getByRole('status').innerText();

    await page.goto('/');
    await page.getByLabel('Find an owner').fill('waffles');
    await click('button', 'Search');
    await click('link', 'Dev Fixture');

    await click('link', 'Add a pet');
    await page.getByLabel('Name').fill('Möhre');
    await page.getByLabel('Date of birth').fill('2999-01-01');
    await page.getByLabel('Rabbit').check();
    await click('button', 'Save');
    expect(await mistakes()).toEqual(['Date of birth cannot be in the future.']);
    expect(await page.getByLabel('Date of birth').getAttribute('aria-invalid')).toBe('true');
    await page.getByLabel('Date of birth').fill('2021-03-04');
    await click('button', 'Save');
    expect(await notice()).toContain('Möhre is now registered.');

    await click('link', 'Deutsch');
    expect(await page.innerText('main')).toContain('Kaninchen · geboren am 04.03.2021');

    await click('link', 'Termin buchen Möhre');
    await page.getByLabel('Zahnpflege').check();
    await page.getByLabel('Dr. Mina Mockridge').check();
    await page.getByLabel('Tag', { exact: true }).fill('2999-05-14');
    await page.getByLabel('Uhrzeit').selectOption('10:30');
    // Somebody else is quicker.
    await clinic.api('/pets/1/visits', 'POST', {
      vetId: 3,
      treatment: 'dental',
      day: '2999-05-14',
      starts: '10:00',
    });
    await click('button', 'Termin buchen');
    expect(await mistakes()).toEqual(['Dr. Mina Mockridge hat von 10:00 bis 11:00 Uhr schon einen Termin.']);
    await page.getByLabel('Uhrzeit').selectOption('11:00');
    await click('button', 'Termin buchen');
    expect(await notice()).toContain('Der Termin für Möhre ist gebucht.');

    await click('link', '14.05.2999');
    expect(await page.locator('.schedule section', { hasText: 'Mockridge' }).innerText()).toMatch(
      /Möhre\s+Zahnpflege\s+11:00/,
    );
    await page.goBack();
    await click('button', 'Absagen Möhre, 14.05.2999');
    expect(await notice()).toContain('Der Termin für Möhre ist abgesagt.');
    expect(mishaps).toEqual([]);
  });

  test('each page fits a small phone', async () => {
    const page = await open({ locale: 'de', viewport: { width: 320, height: 640 } });
    for (const path of [
      '/',
      '/vets',
      '/owners',
      '/owners/1',
      '/owners/new',
      '/pets/1/edit',
      '/pets/1/visits/new',
    ]) {
      await page.goto(path);
      expect([path, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([path, 320]);
    }
    expect(mishaps).toEqual([]);
  });
});
