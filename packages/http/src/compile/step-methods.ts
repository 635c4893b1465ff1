// A step's method may be a field, or be mixed in by its constructor, so only an instance shows whether it is there.
import {
  lineage,
  type Class,
  type Container,
  type Finding,
  type Place,
  type ProblemReport,
  type ProviderNode,
} from '@tramline/core';

/** A step whose prototype lacks its method, and what to report if its instance lacks it too. */
interface ExpectedMethod {
  readonly provider: ProviderNode;
  readonly method: string;
  readonly finding: Finding;
  readonly place: Place;
}

const expectedBy = new WeakMap<ProblemReport, ExpectedMethod[]>();

export function expectMethod(expected: ExpectedMethod, report: ProblemReport): void {
  expectedBy.set(report, [...(expectedBy.get(report) ?? []), expected]);
}

/**
 * Reports the steps that lack their method. A singleton is judged by its instance in `container`, which must have
 * started. A request-scoped class has no instance at boot, and nor has any class when the app is only inspected.
 */
export function checkStepMethods(container: Container | undefined, report: ProblemReport): void {
  for (const { provider, method, finding, place } of expectedBy.get(report) ?? []) {
    const { type } = provider.recipe;
    const isMissing =
      container && provider.scope === 'singleton'
        ? typeof Object(container.get(provider))[method] !== 'function'
        : type !== undefined && !mayGainMethod(type, method);
    if (isMissing) report.add(finding, place);
  }
}

/**
 * Whether an instance may get the method although the prototype lacks it. This reads the class's source text, because
 * the only other way is to run the constructor without its request or its dependencies. A class passes if it names the
 * method, or passes `this` to other code.
 */
function mayGainMethod(type: Class, method: string): boolean {
  const sign = new RegExp(`\\b${method}\\b|\\bthis\\b(?!\\s*\\.)|\\[native code\\]`);
  return lineage(type).some((each) => sign.test(String(each)));
}
