import type ts from '../compiler/typescript';
import type { Binding } from '../source/bindings';
import type { Describer } from '../describe/describer';
import type { Draft } from '../describe/draft';
import type { Sources } from '../source/sources';
import { initializerOf, isFunction, unwrap } from '../source/syntax';
import { InterceptorResult } from './interceptor-result';

export interface InterceptorDraft {
  readonly interceptor: Binding;
  readonly returns: Draft;
}

/** The interceptors that a file exports: classes with `intercept`, and functions that take a `next`. */
export function interceptorsIn(sources: Sources, describer: Describer, file: ts.SourceFile): InterceptorDraft[] {
  return sources.classes.exportsOf(file).flatMap(({ name, symbol }) => {
    const declarations = sources.declarationsOf(symbol);
    if (declarations[0]?.getSourceFile() !== file) return [];
    const value = symbol.flags & sources.ts.SymbolFlags.Class ? sources.classes.ofSymbol(symbol) : undefined;
    const method =
      value && sources.checker.getPropertiesOfType(value.instance).find((each) => each.name === 'intercept');
    const candidates = value ? (method ? sources.declarationsOf(method) : []) : declarations;
    const body = candidates.map((each) => functionOf(sources, each)).find(Boolean);
    if (!body || !(value || takesNext(sources, body))) return [];
    const interceptor = value
      ? sources.classes.bindingOf(value)
      : sources.bindings.of(symbol, name === 'default' ? 'interceptor' : name);
    return interceptor ? [{ interceptor, returns: new InterceptorResult(sources, describer, body).describe() }] : [];
  });
}

function functionOf(sources: Sources, declaration: ts.Declaration): ts.FunctionLikeDeclaration | undefined {
  const written = sources.ts.isExportAssignment(declaration) ? declaration.expression : initializerOf(declaration);
  const node = written ? unwrap(sources, written) : declaration;
  return isFunction(sources, node) && node.body ? node : undefined;
}

/** Whether it takes the framework's context, and then a function without parameters. */
function takesNext(sources: Sources, { parameters }: ts.FunctionLikeDeclaration): boolean {
  const { ts, checker } = sources;
  if (parameters.length !== 2) return false;
  const [next] = checker.getSignaturesOfType(checker.getTypeAtLocation(parameters[1]!), ts.SignatureKind.Call);
  if (next?.getParameters().length !== 0) return false;
  const context = checker.getTypeAtLocation(parameters[0]!);
  return (
    sources.symbolOf(context)?.name === 'Context' || (context.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any)) !== 0
  );
}
