import helmet from 'helmet';
import type { Browser } from 'playwright-core';
import { openapi } from 'tramline/openapi';
import { shop } from '../openapi/shop';
import { launchBrowser } from '../support/browser';
import { serve } from '../support/serve';

const title = 'Tea <b>&</b> biscuits';

let browser: Browser;

beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser?.close());

test.each(['/api/docs', '/api/docs/'])(
  "%s sends a request and shows the answer, under helmet's policy",
  async (path) => {
    const controllers = [...shop.controllers!, openapi({ title, version: '1.0.0' })];
    const { url, http } = await serve({ ...shop, controllers, middleware: [helmet()] });
    const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
    const origins = new Set<string>();
    const complaints: string[] = [];
    // Whatever is meant for another origin is noted and goes nowhere.
    await page.route('**', (route) => {
      const { origin } = new URL(route.request().url());
      origins.add(origin);
      return origin === url ? route.continue() : route.abort();
    });
    // What the policy blocks never becomes a request, and shows only here.
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));

    await page.goto(url + path);
    expect(await page.locator('.info .title').innerText()).toContain(title);
    expect(await page.title()).toBe(title);

    await page.getByText('Place an order').click();
    const order = { customer_email: 'ada@example.com', shipping: 'courier', lines: [{ sku: 'tea-500', quantity: 3 }] };
    await page.locator('textarea.body-param__text').fill(JSON.stringify(order));
    await page.getByRole('button', { name: 'Execute' }).click();

    const answer = page.locator('.live-responses-table .response');
    expect(await answer.locator('.response-col_status').innerText()).toBe('201');
    expect(JSON.parse(await answer.locator('.highlight-code code').innerText())).toEqual({ ...order, id: 1, items: 3 });
    await http.get('/api/orders/1').expect(200);
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });

    expect([...origins]).toEqual([url]);
    expect(complaints).toEqual([]);
    await page.close();
  },
);
