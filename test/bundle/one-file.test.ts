import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder, run, startServer } from '../support/outside';
import { appWith, ask, bundleOf } from './bundled-app';
import { shop } from './shop';

const PACKAGES = ['class-transformer', 'class-validator', 'ejs', 'swagger-ui-dist'];
const post = (body: object) => ({
  method: 'POST',
  body: JSON.stringify(body),
  headers: { 'content-type': 'application/json' },
});

describe('tramline build --bundle', () => {
  test.each([
    ['commonjs', [], 'main.cjs'],
    ['commonjs', ['--format', 'esm'], 'main.mjs'],
    ['module', [], 'main.mjs'],
    ['module', ['--format', 'cjs'], 'main.cjs'],
  ] as const)(
    'an app of the type %s, with %j, runs from %s with no node_modules',
    async (type, flags, file) => {
      const { folder, stdout, stderr } = await bundleOf(appWith(shop(type), PACKAGES, { type }), ...flags);
      expect(stdout).toBe(
        `Bundled into bundle/${file}.\nCopied beside it: client/site, themes/base, swagger-ui-dist.\n`,
      );
      expect(stderr.match(/warning: .*/g)).toEqual([expect.stringContaining('server.key is not copied')]);
      const beside = ['.tramline-bundle', 'client', 'dist', file, `${file}.map`, 'swagger-ui-dist', 'themes'];
      expect(readdirSync(folder)).toEqual(beside);
      expect(readdirSync(join(folder, 'client'), { recursive: true })).toEqual(['site', 'site/app.js']);
      expect(readdirSync(join(folder, 'dist'), { recursive: true }).join()).not.toMatch(/\.js/);

      const { url } = await startServer(emptyFolder(), process.execPath, ['--enable-source-maps', join(folder, file)]);
      expect(await ask(`${url}/orders`, post({ amount: 2 }))).toEqual([200, '{"total":2}']);
      expect(await ask(`${url}/orders`, post({ amount: 0 }))).toEqual([400, expect.stringContaining('amount')]);
      expect(await ask(`${url}/admin/orders`)).toEqual([200, '["Orders",2]']);
      expect(await ask(`${url}/orders/terms`)).toEqual([200, 'No refunds import.meta __dirname']);
      expect(await ask(`${url}/orders/view/inside`)).toEqual([200, 'Hello, Ada']);
      expect(await ask(`${url}/orders/view/outside`)).toEqual([200, 'Bye, Ada']);
      expect(await ask(`${url}/orders/stack`)).toEqual([200, expect.stringContaining('orders.controller.ts:16:')]);
      expect(await ask(`${url}/site/app.js`)).toEqual([200, 'alert(1)']);
      expect(await ask(`${url}/openapi.json`)).toEqual([200, expect.stringContaining('#/components/schemas/Order"')]);
      expect(await ask(`${url}/docs/swagger-ui.css`)).toEqual([200, expect.stringContaining('.swagger-ui')]);

      // A host imports the file, which must then give its exports and start no server.
      const script = `import('./${file}').then((main) => console.log((main.handler ?? main.default.handler)()))`;
      expect(await run(folder, process.execPath, ['-e', script])).toBe('exported\n');
    },
    180_000,
  );
});
