/// <reference types="node" preserve="true" />

// The public API. Every name here is a promise to users, so each is listed, and a test pins the list.

import './provide-require';

export { BootError, Inject, Injectable, Optional, token } from '@tramline/core';
export type { BootProblem, InjectionToken, OnStart, OnStop, Provider, Scope, Token } from '@tramline/core';

// The app
export { createApp, defineApp, group, health, HttpServer, mount, route, scan, serveStatic } from '@tramline/http';
export type {
  App,
  AppOptions,
  AppTypes,
  ControllerEntry,
  GroupOptions,
  HealthCheck,
  HealthOptions,
  Limits,
  Logger,
  RequestEvent,
  ShutdownOptions,
  StaticOptions,
  StepOptions,
  TrustProxy,
  ViewOptions,
} from '@tramline/http';

// Routing
export { All, Controller, Delete, Get, Head, Options, Patch, Post, Priority, Put, When } from '@tramline/http';
export type { Route, RouteMatch } from '@tramline/http';

// The chain
export {
  allowIps,
  applyDecorators,
  Catch,
  Context,
  createMetadata,
  HttpRequest,
  HttpResponse,
  RequestContext,
  ResolveParam,
  Skip,
  Timeout,
  UseFilters,
  UseFinalizers,
  UseGuards,
  UseInterceptors,
  UseMiddleware,
} from '@tramline/http';
export type {
  Filter,
  FilterFunction,
  Finalizer,
  FinalizerFunction,
  Guard,
  GuardFunction,
  Interceptor,
  InterceptorFunction,
  Locals,
  MetadataDecorator,
  MetadataKey,
  Middleware,
  MiddlewareFunction,
  NextFunction,
  Outcome,
  ParamResolver,
  ResolverFunction,
} from '@tramline/http';

// Input
export {
  Body,
  BodyOptions,
  bodyParser,
  Cookie,
  createParamDecorator,
  Ctx,
  Headers,
  Int,
  IntersectionType,
  Ip,
  OmitType,
  oneOf,
  Param,
  PartialType,
  PickType,
  Query,
  RawBody,
  Req,
  Res,
  ResolvedParam,
  Unchecked,
  UploadedFile,
  UploadedFiles,
  Uuid,
} from '@tramline/http';
export type { Pipe, StoredFile, ValueType } from '@tramline/http';

// Output
export { file, forward, Header, HttpCode, isReply, redirect, Returns, sse, view } from '@tramline/http';
export type {
  CookieOptions,
  FileOptions,
  Reply,
  ResultType,
  ReturnsOptions,
  SendFileOptions,
  ServerEvent,
} from '@tramline/http';

// Extending
export { AppLogger, assertSendable, Discovery, Lifecycle, plugin, Validator } from '@tramline/http';
export type { CallEvent, MarkerUse, Plugin, PluginOptions, StepEvent } from '@tramline/http';

// For adapters
export { createHost } from '@tramline/http';
export type { Host } from '@tramline/http';

// Errors
export {
  BadRequestError,
  ConflictError,
  ForbiddenError,
  GoneError,
  HttpError,
  MethodNotAllowedError,
  NotAcceptableError,
  NotFoundError,
  PayloadTooLargeError,
  ServiceUnavailableError,
  TooManyRequestsError,
  UnauthorizedError,
  UnprocessableEntityError,
  UnsupportedMediaTypeError,
  ValidationError,
} from '@tramline/http';
export type { HttpErrorOptions, ValidationIssue } from '@tramline/http';
