import { defineApp, health } from 'tramline';
import { openapi } from 'tramline/openapi';
import { controllers, types } from './tramline.gen{{js}}';

export default defineApp({
  // The app's TypeScript types, which check requests, shape responses and describe the API
  types,
  controllers: [
    // Every controller in a *.controller.ts file below this folder
    ...controllers,
    // /livez and /readyz
    health(),
    // /openapi.json and /docs
    openapi({ title: '{{name}}', version: '0.1.0' }),
  ],
  // Cuts off a client that has stopped reading its response.
  limits: { sendMs: 60_000 },
});
