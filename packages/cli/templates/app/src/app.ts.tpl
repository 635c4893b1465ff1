import { defineApp, health, scan } from 'tramline';
import { openapi } from 'tramline/openapi';

export default defineApp({
  controllers: [
    // Every controller in a *.controller.ts file below this folder
    scan({{dirname}}),
    // /livez and /readyz
    health(),
    // /openapi.json and /docs
    openapi({ title: '{{name}}', version: '0.1.0' }),
  ],
  // Cuts off a client that has stopped reading its response.
  limits: { sendMs: 60_000 },
});
