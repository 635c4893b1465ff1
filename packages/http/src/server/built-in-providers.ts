import { token, type Provider } from '@tramline/core';
import { Context } from '../contracts/context';
import type { Dispatcher } from '../dispatch/dispatcher';
import { RequestContext } from '../dispatch/request-context';
import type { MessageClasses } from '../express/message-classes';
import { AppLogger, createAppLogger } from '../plugins/app-logger';
import { AppDiscovery, Discovery } from '../plugins/discovery';
import { Lifecycle } from '../plugins/lifecycle';
import type { PluginHost } from '../plugins/plugin-host';
import { AppValidator, Validator } from '../plugins/validator';
import { HttpServer } from './http-server';

/** The parts of a running app that can be injected. */
export interface AppParts {
  readonly server: HttpServer;
  readonly lifecycle: Lifecycle;
  readonly host: PluginHost;
  readonly messageClasses: MessageClasses;
  /** That of the route table that is being served. */
  dispatcher(): Dispatcher;
}

/** For the packages of this repository that run requests themselves. */
export const APP_PARTS = token<AppParts>('AppParts');

/** The providers that the framework offers. `parts` is called only when one of them is made. */
export function builtInProviders(parts: () => AppParts): Provider[] {
  const inject = [RequestContext];
  return [
    { provide: APP_PARTS, useFactory: parts },
    { provide: HttpServer, useFactory: () => parts().server },
    { provide: RequestContext, useFactory: () => parts().host.runtime.contexts.switchOn() },
    { provide: Context, scope: 'request', inject, useFactory: (requests: RequestContext) => requests.current() },
    {
      provide: AppLogger,
      inject,
      useFactory: (requests: RequestContext) => createAppLogger(parts().host.runtime.logger, requests),
    },
    { provide: Discovery, useFactory: () => new AppDiscovery(parts().host) },
    { provide: Lifecycle, useFactory: () => parts().lifecycle },
    { provide: Validator, useFactory: () => new AppValidator(parts().host) },
  ];
}
