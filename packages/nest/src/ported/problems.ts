import { BootError, type BootProblem, type Route } from '@tramline/http';

/** What the adapter finds that would make a Tramline route answer otherwise than the code declares. */
export class Problems {
  readonly #found = new Map<string, Omit<BootProblem, 'position'>>();

  /** Something of Nest's that cannot be carried over. */
  add(where: string, message: string, fix: string, code = 'NEST_DECORATOR'): void {
    this.#found.set(`${where} ${message}`, { code, where, message, fix });
  }

  throwIfAny(): void {
    if (this.#found.size > 0) throw new BootError([...this.#found.values()]);
  }
}

export function nameOfRoute({ controller, handler, method, path }: Route): string {
  return controller ? `${controller.name}.${handler}` : `${method} ${path}`;
}

export function nameOfToken(token: unknown): string {
  return typeof token === 'function' ? token.name : String(token);
}
