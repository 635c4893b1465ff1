import { Pending, type Class } from '@tramline/core';
import type { Scoped } from '../../chain/bound-step';
import type { ActiveRequest } from '../../chain/stage';
import { HttpError } from '../../errors/http-error';
import { BadRequestError } from '../../errors/status-errors';
import { MAX_ISSUES, ValidationError, type ValidationIssue } from '../../errors/validation-error';
import { classValidator } from '../../libraries/library-internals';

/** An issue, with a path that starts at the value being checked. */
export type RelativeIssue = Omit<ValidationIssue, 'in'>;

/** How one parameter is being read. */
export interface Subject {
  readonly in: ValidationIssue['in'];
  readonly rejectsUnknown: boolean;
  readonly maxDepth: number;
  /** The sources of its pipes and constraint classes. */
  readonly instances: ReadonlyMap<Class, (scoped: Scoped) => unknown>;
}

interface Entry {
  readonly in: ValidationIssue['in'];
  readonly rule: string | undefined;
  path: string;
  /** Follows each message, in brackets. */
  remark?: string;
  /** An async check holds its place with an empty list, so that timing never decides the order. */
  issues: readonly RelativeIssue[];
}

/** How many async checks a list starts before it waits for them. */
export const BATCH_SIZE = 256;
/** How long checks may hold the event loop before a list lets other requests run. */
export const SLICE_MS = 40;
export const STEPS_PER_LOOK_AT_CLOCK = 64;

/**
 * What the checks of one request have found. No path is kept on the way down: whoever sees that `mark` has moved puts
 * its own name in front, so valid input builds no strings.
 */
export class Inspection {
  /** What pipes get as their context. `Validator` has none to give. */
  readonly request: ActiveRequest;
  /** Set by each parameter before it checks anything. */
  subject!: Subject;
  /** How many entries there are. */
  mark = 0;
  /** How many issues and faults have been found so far. */
  issueCount = 0;
  /** Whether there are as many issues as a response lists, so that more work would be wasted. */
  isFull = false;
  /** How many DTOs are being built around the present one. */
  depth = 0;
  /** Set below a field whose `@ValidateIf` has switched the rules off. */
  typesOnly = false;
  /** Whether the present parameter was sent as text. */
  isText = false;
  /** Whether a long list may be handed on half built, because only the check will look at it. */
  mayBuildLater = false;
  /** Set once that has happened. */
  isHalfBuilt = false;
  /** The async checks and conversions under way. None of them rejects. */
  waiting: Promise<unknown>[] | undefined = undefined;

  readonly #scoped: Scoped;
  #entries: Entry[] | undefined = undefined;
  #faults: unknown[] | undefined = undefined;
  #cause: unknown = undefined;
  #steps = 0;
  #pauseAt = 0;
  #isOverdue = false;

  constructor(request: ActiveRequest | undefined, scoped: Scoped = request!) {
    this.request = request!;
    this.#scoped = scoped;
  }

  /** A pipe or a constraint, or a `Pending` if it is request-scoped and async. */
  instanceOf<Instance extends object>(type: Class<Instance>): Instance | Pending<Instance> {
    const source = this.subject.instances.get(type);
    // The boot cannot inject the constraints of a class that only a request reveals.
    if (!source) return classValidator().getFromContainer(type as new () => Instance);
    return source(this.#scoped) as Instance | Pending<Instance>;
  }

  add(path: string, message: string, rule = 'invalid', context?: unknown): void {
    this.#enter(rule, [{ path, message, rule, context }]);
    this.#count();
  }

  /** As in class-validator, a field keeps one message for each rule's name. `since` is the field's first entry. */
  addForRule(since: number, rule: string, message: string, context: unknown): void {
    const earlier = this.#entries?.findLast((entry, index) => index >= since && entry.rule === rule);
    if (earlier) earlier.issues = [{ path: '', message, rule, context }];
    else this.add('', message, rule, context);
  }

  /** Puts a field's name or an element's `[index]` in front of the paths of the entries from `since` on. */
  prefix(since: number, step: string): void {
    for (let index = since; index < this.mark; index++) {
      const entry = this.#entries![index]!;
      entry.path = joinPath(step, entry.path);
    }
  }

  /** Adds a remark to the messages of the entries from `since` on, unless they have one from further in. */
  remark(since: number, remark: string): void {
    for (let index = since; index < this.mark; index++) this.#entries![index]!.remark ??= remark;
  }

  /** Adds the issues of an async check, once it has made them. */
  defer(check: PromiseLike<readonly RelativeIssue[]>): Pending {
    const entry = this.#enter(undefined, []);
    return this.later(
      check.then((issues) => {
        entry.issues = issues;
        this.#count(issues.length);
      }),
    );
  }

  /** Asked before each element of a list. If so, the rest of the list is left for later. */
  shouldPause(): boolean {
    if (++this.#steps % STEPS_PER_LOOK_AT_CLOCK === 0) {
      const now = performance.now();
      this.#isOverdue = now > (this.#pauseAt ||= now + SLICE_MS);
    }
    return this.#isOverdue || (this.waiting !== undefined && this.waiting.length >= BATCH_SIZE);
  }

  /** An empty inspection at the same place, for a check that goes on later or whose issues may not count. */
  fork(): Inspection {
    const fork = new Inspection(this.request, this.#scoped);
    fork.subject = this.subject;
    fork.depth = this.depth;
    fork.typesOnly = this.typesOnly;
    fork.isText = this.isText;
    fork.mayBuildLater = this.mayBuildLater;
    return fork;
  }

  /** Takes over what was thrown in a fork, and gives its issues, once its async checks are done. */
  join(fork: Inspection): RelativeIssue[] | Promise<RelativeIssue[]> {
    const gather = (): RelativeIssue[] => {
      for (const fault of fork.#faults ?? []) this.fault(fault);
      this.#cause ??= fork.#cause;
      return fork.#issues();
    };
    return fork.waiting ? Promise.all(fork.waiting).then(gather) : gather();
  }

  /** Holds the handler back until the value is there. */
  later(value: PromiseLike<unknown>): Pending {
    const ready = Promise.resolve(value).then(
      (settled) => [settled] as const,
      (error: unknown) => [void this.fault(error)] as const,
    );
    (this.waiting ??= []).push(ready);
    return new Pending(ready);
  }

  /** Keeps what the user's code has thrown. It often does so only because the input is invalid, which is a 400. */
  fault(error: unknown): void {
    (this.#faults ??= []).push(error);
    this.#count();
  }

  /** A transform or a setter has thrown on what the client sent. Its error may hold secrets, so it is only the cause. */
  refuse(path: string, message: string, error: unknown): void {
    if (error instanceof HttpError) return this.fault(error);
    this.#cause ??= error;
    this.add(path, message, 'transform');
  }

  /** Throws unless the handler may run. */
  conclude(): void {
    if (this.#entries === undefined && this.#faults === undefined) return;
    const faults = this.#faults ?? [];
    const issues = this.#issues();
    for (const fault of faults) {
      if (!(fault instanceof HttpError)) continue;
      if (!(fault instanceof ValidationError) || (issues.length === 0 && faults.length === 1)) throw fault;
      issues.push(...fault.errors);
    }
    if (issues.length > 0) {
      const error = new ValidationError(issues);
      if (this.#cause !== undefined) error.cause = this.#cause;
      throw error;
    }
    if (faults.length > 0) throw faults[0];
  }

  #issues(): ValidationIssue[] {
    const issues: ValidationIssue[] = [];
    for (const entry of this.#entries ?? []) {
      for (const { path, message, rule, context } of entry.issues) {
        if (issues.length === MAX_ISSUES) return issues;
        const text = entry.remark ? `${message} (${entry.remark})` : message;
        const issue = { in: entry.in, path: joinPath(entry.path, path), message: text };
        issues.push(Object.defineProperties(issue, { rule: hidden(rule), context: hidden(context) }));
      }
    }
    return issues;
  }

  #count(issues = 1): void {
    this.isFull = (this.issueCount += issues) >= MAX_ISSUES;
  }

  #enter(rule: string | undefined, issues: readonly RelativeIssue[]): Entry {
    const entry = { in: this.subject.in, rule, path: '', issues };
    this.mark = (this.#entries ??= []).push(entry);
    return entry;
  }
}

/** A filter may send the issues as they are, and its response must not gain members. */
function hidden(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true };
}

export function joinPath(outer: string, inner: string): string {
  return outer === '' || inner === '' || inner.startsWith('[') ? outer + inner : `${outer}.${inner}`;
}

/** Our own parsers have checked the depth already, but the body may come from another parser. */
export function assertDepth(depth: number, subject: Subject): void {
  if (depth > subject.maxDepth)
    throw new BadRequestError(`The ${subject.in} is nested more than ${subject.maxDepth} levels deep.`);
}
