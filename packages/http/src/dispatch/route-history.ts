import type { BoundStep } from '../chain/bound-step';
import type { RoutePlan } from '../compile/plan';

/** What a request must remember in case it moves to another route. */
export class RouteHistory {
  readonly #middleware: object[] = [];
  #mounts: { readonly mount: object; readonly base: string }[] | undefined = undefined;
  /** The endpoints and controllers that have passed the current URL on. */
  #declined: object[] | undefined = undefined;
  #forwardedFrom: string[] | undefined = undefined;
  #finalizers: readonly BoundStep[] | undefined = undefined;

  /** Middleware runs once a request, and a mount once for each text that its path matches. */
  claimRun(middleware: object, base: string | undefined): boolean {
    if (base === undefined) return !this.#middleware.includes(middleware) && this.#middleware.push(middleware) > 0;
    const mounts = (this.#mounts ??= []);
    if (mounts.some((earlier) => earlier.mount === middleware && earlier.base === base)) return false;
    mounts.push({ mount: middleware, base });
    return true;
  }

  decline(endpointOrController: object): void {
    (this.#declined ??= []).push(endpointOrController);
  }

  hasDeclined({ endpoint, declaredBy }: RoutePlan): boolean {
    return this.#declined?.some((each) => each === endpoint || each === declaredBy) === true;
  }

  forgetDeclined(): void {
    this.#declined = undefined;
  }

  /** Throws past the limit, with the paths of the loop. */
  countForward(from: string, to: string, limit: number): void {
    const paths = (this.#forwardedFrom ??= []);
    if (paths.push(from) <= limit) return;
    throw new Error(`The request was forwarded more than ${limit} times: ${[...paths, to].join(' → ')}`);
  }

  keepFinalizers(finalizers: readonly BoundStep[]): void {
    this.#finalizers = this.withKeptFinalizers(finalizers);
  }

  /** Each finalizer is listed once, even if several routes have it. */
  withKeptFinalizers(finalizers: readonly BoundStep[]): readonly BoundStep[] {
    const kept = this.#finalizers;
    return kept
      ? [...kept, ...finalizers.filter(({ source }) => !kept.some((each) => each.source === source))]
      : finalizers;
  }
}
