import {
  callerOf,
  createMetadata,
  planOf,
  RouteChecks,
  type AppPlan,
  type Context,
  type ControllerEntry,
  type FaultyEntry,
  type RouteEntry,
  type StepOptions,
} from '@tramline/http';
import { checkUndescribed } from '../checks/undescribed';
import { logUnknownResults } from '../checks/unknown-results';
import { buildDocument, type DocumentOptions } from '../document/document';
import { optionFaults } from './option-faults';
import { pageRoutes } from './page';

/** What `openapi()` takes. Its steps are for its own routes. */
export interface OpenApiOptions extends DocumentOptions, StepOptions {
  /** False leaves `/docs` out. */
  page?: boolean;
}

/** Lets `documentOf` find an entry's options in a plan. */
const DOCUMENT = createMetadata<DocumentOptions>('openapi');

/**
 * Adds `/openapi.json`, which describes the whole app in OpenAPI 3.1, and `/docs`, a page to try it on. The page needs
 * the package swagger-ui-dist.
 *
 * @example
 * createApp({ controllers: [Orders, openapi({ title: 'Shop', version: '1.0.0', skip: [SignedIn] })] });
 */
export function openapi(options: OpenApiOptions): ControllerEntry {
  const position = callerOf(openapi);
  const faults = optionFaults(options ?? {});
  if (faults.length > 0) {
    return faults.map((finding): FaultyEntry => ({ kind: 'faulty', where: 'openapi()', finding, position }));
  }

  const { title, version, description, servers, security, page = true, ...steps } = options;
  const about = { title, version, description, servers, security };
  const texts = new WeakMap<AppPlan, string>();
  const document = (ctx: Context): string => {
    const plan = planOf(ctx);
    let text = texts.get(plan);
    if (text === undefined) {
      texts.set(plan, (text = JSON.stringify(buildDocument(plan, about))));
      logUnknownResults(ctx);
    }
    ctx.res.type('json');
    return text;
  };

  const checks = RouteChecks([checkUndescribed]);
  const marked = { ...steps, meta: [...(steps.meta ?? []), DOCUMENT(about), checks] };
  return [{ path: '/openapi.json', handler: document }, ...(page ? pageRoutes(title) : [])].map((each): RouteEntry => ({
    kind: 'route',
    method: 'GET',
    ...each,
    options: marked,
    auxiliary: true,
    position,
  }));
}

/** The document of a plan, with the options of the app's `openapi()` entry if it has one. */
export function documentOf(plan: AppPlan, fallback: { title: string; version: string }): object {
  return buildDocument(plan, plan.routes.map(({ route }) => route.meta(DOCUMENT)).find(Boolean) ?? fallback);
}
