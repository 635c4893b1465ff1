// What the other packages of this repository may use. The package `tramline` exports only a part of it.

export { HttpError, type HttpErrorOptions } from './errors/http-error';
export { documentWarnings } from './errors/problems/document-problems';
export { nearestName } from './errors/nearest-name';
export {
  BadRequestError,
  ConflictError,
  ForbiddenError,
  GoneError,
  MethodNotAllowedError,
  NotAcceptableError,
  NotFoundError,
  PayloadTooLargeError,
  ServiceUnavailableError,
  TooManyRequestsError,
  UnauthorizedError,
  UnprocessableEntityError,
  UnsupportedMediaTypeError,
} from './errors/status-errors';
export { ValidationError, type ValidationIssue } from './errors/validation-error';

export { hasRules } from './libraries/library-internals';

export type { Locals } from './express/express-globals';
export type { SendFileOptions } from './express/file-transfer';
export type { TrustProxy, ViewOptions } from './express/host-app';
export type { CookieOptions } from './express/response-cookies';
export { HttpRequest } from './express/http-request';
export { HttpResponse } from './express/http-response';

export type { App } from './contracts/app';
export type { AppOptions, Limits, ShutdownOptions } from './contracts/app-options';
export { Context } from './contracts/context';
export type { ControllerEntry, FaultyEntry, GroupOptions, RouteEntry } from './contracts/entries';
export type { Logger } from './contracts/logger';
export type { MarkerUse, Plugin, PluginOptions } from './contracts/plugin';
export type { ResultType, ReturnsOptions } from './contracts/results';
export type { StoredFile } from './contracts/stored-file';
export type { Reply } from './contracts/reply';
export type { MetadataDecorator, MetadataKey, Route, RouteMatch } from './express/route';
export type {
  Filter,
  FilterFunction,
  Finalizer,
  FinalizerFunction,
  Guard,
  GuardFunction,
  Interceptor,
  InterceptorFunction,
  Middleware,
  MiddlewareFunction,
  NextFunction,
  Outcome,
  ParamResolver,
  ResolverFunction,
  StepOptions,
} from './contracts/steps';

export { allowIps } from './built-ins/allow-ips';
export { applyDecorators } from './decorators/apply-decorators';
export { IntersectionType, OmitType, PartialType, PickType } from './decorators/derived-dtos';
export { defineApp, group, mount, plugin, route, scan } from './decorators/entries';
export { createListMetadata, createMetadata } from './decorators/metadata';
export { metadataOn } from './decorators/own-metadata';
export {
  Body,
  Cookie,
  Ctx,
  Headers,
  Ip,
  Param,
  Query,
  RawBody,
  Req,
  Res,
  ResolvedParam,
  UploadedFile,
  UploadedFiles,
  createParamDecorator,
} from './decorators/parameters';
export { Returns } from './decorators/returns';
export { BodyOptions, Header, HttpCode, Timeout } from './decorators/route-settings';
export { All, Controller, Delete, Get, Head, Options, Patch, Post, Priority, Put, When } from './decorators/routes';
export {
  Catch,
  ResolveParam,
  Skip,
  UseFilters,
  UseFinalizers,
  UseGuards,
  UseInterceptors,
  UseMiddleware,
} from './decorators/steps';
export { Int, Unchecked, Uuid, oneOf, type Pipe, type ValueType } from './decorators/value-types';

export type * from './types/app-types';
export { membersOf, type FieldShape, type Shape, type ShapeOf } from './types/shape';
export type { Verdict } from './types/staleness/ask-compiler';
export { sourcesIn, stampOf, type Stamp } from './types/staleness/stamps';
export { fingerprintOf, saveVerification, verifiedFingerprint } from './types/staleness/verification';
export type * from './types/structure';
export type { TypeTable } from './types/type-table';

export * from './compile/input';
export * from './compile/output';
export { RouteChecks, type RouteCheck } from './compile/route-checks';
export type { Segment } from './compile/pattern/segments';
export type { AppPlan, ChainPlan, RoutePlan, StepPlan } from './compile/plan';

export { explainRequest } from './routing/explain';

export type { RequestEvent } from './dispatch/diagnostics';
export { RequestContext } from './dispatch/request-context';
export { forward } from './replies/forward';

export { bodyParser } from './binding/body/body-parser';

export { file, type FileOptions } from './replies/file';
export { compileResult } from './serialize/declared/compile-result';
export { isReply } from './serialize/is-reply';
export { redirect } from './replies/redirect';
export { serveStatic, type StaticOptions } from './static/serve-static';
export { sse, type ServerEvent } from './replies/sse';
export { view } from './replies/view';

export type { CallEvent, StepEvent } from './chain/step-channel';
export { AppLogger } from './plugins/app-logger';
export { assertSendable } from './plugins/assert-sendable';
export { Discovery } from './plugins/discovery';
export { Lifecycle } from './plugins/lifecycle';
export { Validator } from './plugins/validator';

export { inspectApp, type CompiledApp } from './server/compile-table';
export { createHost, type Host } from './server/create-host';
export { createApp } from './server/create-app';
export { health, type HealthCheck, type HealthOptions } from './built-ins/health';
export { HttpServer } from './server/http-server';
export * from './server/for-sockets';
export { planOf } from './server/plan-of';

export {
  callerOf,
  formatPosition,
  formatProblem,
  type BootProblem,
  type InjectedType,
  ProblemReport,
} from '@tramline/core';
export { BootError, Inject, Injectable, Optional, token, type InjectionToken, type Provider } from '@tramline/core';
