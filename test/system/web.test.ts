import type { Browser, Page } from 'playwright-core';
import { launchBrowser } from '../support/browser';
import { checkout, startServer } from '../support/outside';

let browser: Browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

/** Opens the built sample. `faults` collects its scripts' errors and what its security policy blocked. */
async function open(path: string) {
  const { url } = await startServer(checkout, process.execPath, ['samples/web/dist/main.js']);
  const page = await browser.newPage({ baseURL: url });
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => void (line.text().includes('Content Security Policy') && faults.push(line.text())));
  await page.goto(path);
  return { url, page, faults };
}

async function logIn(page: Page, password: string) {
  await page.getByLabel('Name').fill('demo');
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: 'Log in' }).click();
}

test('a deep link leads through the login, survives a reload, and shows a notice as text', async () => {
  const { url, page, faults } = await open('/board/lines/5');
  await logIn(page, 'a wrong guess');
  expect(await page.getByRole('alert').innerText()).toBe('The name or the password is wrong.');
  await logIn(page, 'all-aboard');
  await page.getByRole('heading', { name: 'Hillside' }).waitFor();
  expect(page.url()).toBe(`${url}/board/lines/5`);

  const notice = '<b>Closed</b> & "diverted"';
  await page.getByLabel('Service notice').fill(notice);
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByText('Saved.').waitFor();
  expect((await page.reload())?.status()).toBe(200);
  expect(await page.getByLabel('Service notice').inputValue()).toBe(notice);

  await page.getByRole('link', { name: 'Line board' }).click();
  expect(await page.locator('.notice').innerText()).toBe(notice);
  await page.goBack();
  await page.getByText('Observatory').waitFor();
  expect(faults).toEqual([]);
});

test('a protected file opens after login, and not after logout', async () => {
  const { url, page, faults } = await open('/documents');
  await logIn(page, 'all-aboard');
  await page.getByRole('link', { name: 'First tram checklist' }).click();
  await page.getByText('Raise the pantograph').waitFor();
  const file = page.url();

  await page.goto('/');
  await page.getByRole('button', { name: 'Log out' }).click();
  expect(await page.getByRole('alert').innerText()).toBe('You have logged out.');
  await page.goto(file);
  expect(page.url()).toBe(`${url}/login?next=%2Fdocuments%2Ffirst-tram-checklist.txt`);
  expect(faults).toEqual([]);
});
