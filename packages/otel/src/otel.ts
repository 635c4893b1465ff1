import { plugin, type Plugin } from '@tramline/http';

/**
 * Names the server's span by its route, adds a span for each step, handler and job, and records errors. The app sets up
 * the OpenTelemetry SDK itself.
 *
 * @example
 * createApp({ plugins: [otel()] });
 */
export function otel(): Plugin {
  if (hasApi()) {
    const { Subscriber } = require('./subscriber') as typeof import('./subscriber');
    return plugin({ name: 'otel', providers: [Subscriber] });
  }
  const message = 'It needs the package @opentelemetry/api, which is not installed.';
  const fix = 'Run: npm install @opentelemetry/api';
  return plugin({
    name: 'otel',
    check: (boot) => boot.problem({ code: 'MISSING_PACKAGE', where: 'otel()', message, fix }),
  });
}

function hasApi(): boolean {
  try {
    require('@opentelemetry/api');
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return false;
    throw error;
  }
}
