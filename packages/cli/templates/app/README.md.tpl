# {{name}}

An HTTP API made with Tramline.

```sh
npm install
npm run dev      # http://127.0.0.1:3000, restarted on each change
npm test
npm run build    # into dist/
npm start        # runs dist/
```

`/docs` lets you try the API, `/openapi.json` describes it, and `/livez` and `/readyz` are its health probes.

`PORT` and `HOST` set the address. The default host, `127.0.0.1`, cannot be reached from other machines: in a container,
set `HOST=0.0.0.0`.

`src/app.ts` defines the app, and serves every controller in a `*.controller.ts` file below `src`. Once the app is
installed:

```sh
npx tramline generate resource order    # a controller, a service, DTOs and tests
npx tramline routes                     # what is served
npx tramline check                      # what would stop the boot
```

If `package.json` takes Tramline from `vendor/`, commit that folder: Tramline is on no registry.
