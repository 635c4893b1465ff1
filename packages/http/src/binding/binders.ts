import { forConsumer, Pending, isThenable, type ProviderNode } from '@tramline/core';
import { instanceSource, type Scoped } from '../chain/bound-step';
import type { AppResources, ActiveRequest } from '../chain/stage';
import type { BodyParameterPlan, ParameterPlan, TextParameterPlan, UploadParameterPlan } from '../compile/input';
import type { BodyPlan } from '../compile/plan';
import type { Settings } from '../contracts/app-options';
import { bodyForHandler, rawBodyOf, uploadsOf } from './body/received-body';
import { textSource, unnestedQuery } from './text-sources';
import { withBrackets } from './text/dotted-names';
import { nestFields } from './text/nested-fields';
import type { Inspection, Subject } from './validation/inspection';
import { dottedLayout, layoutOf } from './validation/layouts';
import { compileReader } from './validation/read-value';
import { isObject } from './validation/scalar-checks';

/** Gives one argument of a handler, or a `Pending` that the inspection is waiting for. */
export type Binder = (request: ActiveRequest, inspection: Inspection) => unknown;

/** In a hosted app, the host's parsers alone decide how names nest, so that its guards check what a handler gets. */
export function compileBinders(
  parameters: readonly ParameterPlan[],
  body: BodyPlan,
  resources: AppResources,
  isHosted = false,
): Binder[] {
  return parameters.map((plan): Binder => {
    switch (plan.source) {
      case 'path':
      case 'query':
      case 'header':
      case 'cookie':
        return textBinder(plan, parameters, resources, isHosted);
      case 'body':
        return bodyBinder(plan, body, resources, isHosted);
      case 'upload':
        return uploadBinder(plan);
      case 'raw-body':
        return rawBodyOf;
      case 'req':
        return ({ req }) => req;
      case 'res':
        return ({ res }) => res;
      case 'ip':
        return ({ req }) => req.ip;
      case 'ctx':
        return (request) => request;
      case 'resolved':
        return (request) => request.resolveParameter(plan.name);
      case 'custom':
        return customBinder(plan.read);
      case 'provider':
        return providerBinder(instanceSource(plan.provider, resources.container));
      case 'none':
        return () => undefined;
    }
  });
}

function textBinder(
  plan: TextParameterPlan,
  siblings: readonly ParameterPlan[],
  resources: AppResources,
  isHosted: boolean,
): Binder {
  const source =
    isHosted && plan.source === 'query'
      ? unnestedQuery(plan, siblings)
      : textSource(plan, siblings, resources.settings.limits.depth);
  const read = compileReader(
    plan,
    'text',
    subjectOf(plan, resources.settings, (provider) => instanceSource(provider, resources.container)),
  );
  return (request, inspection) => read(source(request), inspection);
}

function bodyBinder(plan: BodyParameterPlan, body: BodyPlan, resources: AppResources, isHosted: boolean): Binder {
  const subject = subjectOf(plan, resources.settings, (provider) => instanceSource(provider, resources.container));
  const readJson = compileReader(plan, 'json', subject);
  const readText = compileReader(plan, 'text', subject);
  const nests = plan.value.kind !== 'unchecked';
  // Most routes never get a form, so the layout waits for the first one.
  let layout: { readonly root: ReturnType<typeof layoutOf> } | undefined;
  return (request, inspection) => {
    const { value, isText } = bodyForHandler(request, body);
    if (!isText) return readJson(value, inspection);
    const isForm = nests && isObject(value) && !Buffer.isBuffer(value);
    if (!isForm || (isHosted && request.req.is('urlencoded'))) return readText(value, inspection);
    const { root } = (layout ??= { root: dottedLayout(layoutOf(plan.value)) });
    const fields = root ? withBrackets(value, root, subject.maxDepth) : value;
    return readText(nestFields(fields, subject.maxDepth, 'form'), inspection);
  };
}

/** How a parameter is read. `sourceOf` gives the way to the instance of each of its pipes and constraint classes. */
export function subjectOf(
  { source, providers }: TextParameterPlan | BodyParameterPlan,
  settings: Settings,
  sourceOf: (provider: ProviderNode) => (scoped: Scoped) => unknown,
): Subject {
  return {
    in: source,
    // Paths, headers and cookies always hold more than a handler asks for.
    rejectsUnknown: settings.unknownFields === 'reject' && (source === 'body' || source === 'query'),
    maxDepth: settings.limits.depth,
    instances:
      providers.size === 0
        ? NO_INSTANCES
        : new Map([...providers].map(([type, provider]) => [type, sourceOf(provider)])),
  };
}

const NO_INSTANCES: Subject['instances'] = new Map();
const UPLOAD: Subject = { in: 'body', rejectsUnknown: false, maxDepth: 0, instances: NO_INSTANCES };

function uploadBinder({ name, many, required }: UploadParameterPlan): Binder {
  return (request, inspection) => {
    const files = uploadsOf(request, name);
    if (required && files.length === 0) {
      inspection.subject = UPLOAD;
      inspection.add(name, `${name} is required`, 'required');
    }
    return many ? files : files[0];
  };
}

function customBinder(read: (request: ActiveRequest) => unknown): Binder {
  return (request, inspection) => {
    const value = read(request);
    return isThenable(value) ? inspection.later(value) : value;
  };
}

function providerBinder(instanceFor: (request: ActiveRequest) => unknown): Binder {
  return (request, inspection) => {
    const instance = instanceFor(request);
    if (instance instanceof Pending) inspection.later(instance.ready);
    return forConsumer(instance, request.route.controller!.name);
  };
}
