import type ts from '../compiler/typescript';
import type { Sources } from '../source/sources';
import { hasQuestionMark, initializerOf } from '../source/syntax';
import { builtInOf, isCallable } from './built-ins';
import { isData } from './is-data';

/** What a type's `toJSON` returns to JSON.stringify. Undefined if it may have none. */
export function toJsonOf(
  sources: Sources,
  type: ts.Type,
): { readonly returned: ts.Type; readonly declaration: ts.Node | undefined } | undefined {
  const { ts, checker } = sources;
  const toJson = checker
    .getPropertiesOfType(type)
    .find(({ name, flags }) => name === 'toJSON' && !(flags & ts.SymbolFlags.Optional));
  if (!toJson) return undefined;
  const signatures = checker.getSignaturesOfType(checker.getTypeOfSymbol(toJson), ts.SignatureKind.Call);
  // The other overloads are for a caller that passes options, or a type of its own choice.
  const plain = signatures.filter((each) => takesNothing(sources, each));
  const signature = plain.find((each) => !hasFreeParameter(sources, each)) ?? plain[0] ?? signatures[0];
  const [declaration] = sources.declarationsOf(toJson);
  return signature && { returned: checker.getReturnTypeOfSignature(signature), declaration };
}

/**
 * The type of an ORM's `toJSON` may lack fields that the app has declared, such as associations. This gives the object
 * that it returns, and those fields. Undefined if it returns anything else.
 */
export function fieldsLackingIn(
  sources: Sources,
  returned: ts.Type,
  type: ts.Type,
): { readonly json: ts.Type; readonly lacking: readonly ts.Symbol[] } | undefined {
  const { ts, checker } = sources;
  const json = checker.getBaseConstraintOfType(returned) ?? returned;
  const isObject = (each: ts.Type): boolean =>
    (each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0 && !builtInOf(sources, each);
  if (!(json.flags & ts.TypeFlags.Union ? sources.partsOf(json) : [json]).every(isObject)) return undefined;
  const known = new Set(checker.getPropertiesOfType(json).map(({ name }) => name));
  if (known.size === 0) return undefined;

  const isOfApp = (property: ts.Symbol): boolean => {
    const declarations = sources.declarationsOf(property);
    // A field that was inferred from a schema has no declaration.
    if (declarations.length === 0) return !isCallable(sources, checker.getTypeOfSymbol(property));
    return declarations.some((each) => !each.getSourceFile().isDeclarationFile);
  };
  const lacking = checker
    .getPropertiesOfType(type)
    .filter((each) => !known.has(each.name) && isOfApp(each) && isData(sources, each));
  return { json, lacking };
}

function takesNothing(sources: Sources, signature: ts.Signature): boolean {
  const [first] = signature.getParameters();
  const parameter = first && sources.declarationsOf(first)[0];
  return !parameter || hasQuestionMark(sources, parameter) || initializerOf(parameter) !== undefined;
}

function hasFreeParameter(sources: Sources, signature: ts.Signature): boolean {
  const { typeParameters } = (sources.declarationOfSignature(signature) ?? {}) as Partial<ts.SignatureDeclaration>;
  return typeParameters?.some(({ constraint }) => !constraint) ?? false;
}
