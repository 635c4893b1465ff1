import type ts from '../compiler/typescript';
import { isStandardLibrary } from '../source/packages';
import type { Sources } from '../source/sources';
import { decoratorsOf, isFunction, isPublic, nameOf } from '../source/syntax';
import { builtInOf, isCallable } from './built-ins';

/** The compiler's names for symbol keys and #private members. */
const INTERNAL_NAME = /^(__[@#]|#)/;

/** A brand exists only for the compiler. One whose key is no symbol has this name by custom. */
const BRAND = /^__brand(__)?$/;

/** Whether a property is a field of its object's JSON. */
export function isData(sources: Sources, property: ts.Symbol): boolean {
  const declarations = sources.declarationsOf(property);
  const [declaration] = declarations;
  const name = (declaration as ts.NamedDeclaration | undefined)?.name;
  const isQuoted = name ? sources.ts.isStringLiteral(name) : property.name.startsWith('#');
  if (INTERNAL_NAME.test(property.name) && !isQuoted) return false;
  if (BRAND.test(property.name)) return false;
  if (!declaration) return true;
  if (isBehaviour(sources, declaration) || isOfError(declaration)) return false;
  const isDecorated = declarations.some((each) => decoratorsOf(sources, each).length > 0);
  return isDecorated ? !isLazy(sources, property) : isPublic(sources, declaration);
}

/** A method, also one that is written as a property, or something that the container sets. */
function isBehaviour(sources: Sources, declaration: ts.Declaration): boolean {
  const { ts, checker } = sources;
  if (ts.isMethodDeclaration(declaration) || ts.isMethodSignature(declaration)) return true;
  if (!ts.isPropertyDeclaration(declaration)) return false;
  const isMethod = declaration.initializer
    ? isFunction(sources, declaration.initializer)
    : declaration.getSourceFile().isDeclarationFile && isCallable(sources, checker.getTypeAtLocation(declaration));
  return isMethod || sources.libraryNames.has(declaration, 'tramline', /^(Inject|Optional)$/);
}

/** An error's message and stack are not in its JSON, and naming them would send them. */
function isOfError(declaration: ts.Declaration): boolean {
  return nameOf(declaration.parent) === 'Error' && isStandardLibrary(declaration.getSourceFile().fileName);
}

/** An ORM's lazy relation is no part of the row, and reading it starts a query. */
function isLazy(sources: Sources, property: ts.Symbol): boolean {
  const { ts, checker } = sources;
  const type = checker.getTypeOfSymbol(property);
  const present = type.flags & ts.TypeFlags.Union ? checker.getNonNullableType(type) : type;
  return Boolean(present.flags & ts.TypeFlags.Object) && builtInOf(sources, present)?.is === 'promise';
}
