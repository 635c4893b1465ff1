# {{name}}

An HTTP API made with Tramline.

```sh
{{manager}} install
{{run}} dev      # http://127.0.0.1:3000, restarted on each change
{{run}} test
{{run}} build    # into dist/
{{run}} start    # runs dist/
```

`/docs` lets you try the API, `/openapi.json` describes it, and `/livez` and `/readyz` are its health probes.

`PORT` and `HOST` set the address. The default host, `127.0.0.1`, cannot be reached from other machines, so the
`Dockerfile` sets `HOST=0.0.0.0`. `dev` also reads variables from `.env`, and `start` does not.

`src/app.ts` defines the app, and serves every controller in a `*.controller.ts` file below `src`. The types that you
write there check requests, shape responses and describe the API. They reach the running app through
`src/tramline.gen.ts`, which `dev`, `test`, `build` and `generate` keep fresh. Commit that file, and do not edit it.

Once the app is installed:

```sh
{{exec}} tramline generate resource order    # a controller, a service, DTOs and tests
{{exec}} tramline routes                     # what is served
{{exec}} tramline check                      # what would stop the boot
```

If `package.json` takes Tramline from `vendor/`, commit that folder: Tramline is on no registry.
