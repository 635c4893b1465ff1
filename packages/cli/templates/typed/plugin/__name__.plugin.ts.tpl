import { AppLogger, Inject, Injectable, plugin, token } from 'tramline';
import type { Context, Finalizer, Outcome, Plugin, Route } from 'tramline';

interface Options {
  /** A request that takes this many milliseconds or more is logged. Default: 1000. */
  slowMs?: number;
}

const SlowMs = token<number>('SlowMs');

// It names all that it injects, so it also works from a package, whose classes an app's types do not cover.
@Injectable()
export class {{Name}}Finalizer implements Finalizer {
  constructor(
    @Inject(SlowMs) private readonly slowMs: number,
    @Inject(AppLogger) private readonly log: AppLogger,
  ) {}

  finalize(ctx: Context<Route | undefined>, { status, durationMs }: Outcome): void {
    if (durationMs < this.slowMs) return;
    // The route's pattern stands in for the URL, which may hold a secret.
    this.log.warn({ method: ctx.req.method, route: ctx.route?.path, status, durationMs }, 'The request was slow.');
  }
}

/** Logs slow requests. To use it, put `plugins: [{{camelName}}Plugin()]` in the app's definition. */
export function {{camelName}}Plugin({ slowMs = 1000 }: Options = {}): Plugin {
  return plugin({
    name: '{{name}}',
    providers: [{ provide: SlowMs, useValue: slowMs }],
    finalizers: [{{Name}}Finalizer],
  });
}
