import type { Browser, Page } from 'playwright-core';
import { launchBrowser } from '../support/browser';
import { checkout, startServer } from '../support/outside';
import { until } from '../support/serve';

let browser: Browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

const MARKUP = `<img src=x onerror="document.title='run'"> & <b>bold</b> </template>`;
const titlesIn = (page: Page, column: string) =>
  page.getByRole('list', { name: column }).locator('p').allTextContents();
const shows = (page: Page, column: string, titles: string[]) =>
  until(async () => JSON.stringify(await titlesIn(page, column)) === JSON.stringify(titles), 60_000);

test("two pages see each other's changes, and what a user writes stays text", async () => {
  // In production the boot runs no compiler to check the types, as it does in test/tracker.
  const env = { NODE_ENV: 'production', DATABASE_URL: '', REDIS_URL: '', JWT_SECRET: '' };
  const { url } = await startServer(checkout, process.execPath, ['samples/tracker/dist/main.js'], env);
  const faults: string[] = [];
  async function signIn() {
    const page = await browser.newPage({ baseURL: url });
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (line) => void (line.text().includes('Content Security Policy') && faults.push(line.text())));
    await page.goto('/');
    await page.getByLabel('Email').fill('demo@example.com');
    await page.getByLabel('Password').fill('all-aboard');
    await page.getByRole('button', { name: 'Sign in' }).click();
    await page.getByRole('status').getByText('Live').waitFor();
    return page;
  }
  const [first, second] = await Promise.all([signIn(), signIn()]);

  await first.getByLabel('New task').fill(MARKUP);
  await first.getByRole('button', { name: 'Add' }).click();
  await shows(second, 'To do', ['Order the shelters', MARKUP]);
  expect(await second.locator('main img, main b').count()).toBe(0);

  await second.getByRole('listitem').filter({ hasText: 'bold' }).getByLabel('Status').selectOption('Doing');
  await shows(first, 'Doing', ['Lay the track', MARKUP]);
  await first.getByRole('list', { name: 'Done' }).getByRole('button', { name: 'Remove' }).click();
  await shows(second, 'Done', []);

  await first.getByLabel('New task').fill('   ');
  await first.getByRole('button', { name: 'Add' }).click();
  await first.getByRole('alert').getByText('title must not be blank').waitFor();

  await second.reload();
  await shows(second, 'Doing', ['Lay the track', MARKUP]);
  expect([faults, await first.title(), await second.title()]).toEqual([[], 'Tracker', 'Tracker']);
});
