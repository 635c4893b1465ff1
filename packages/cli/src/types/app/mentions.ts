import type ts from '../compiler/typescript';
import type { ClassValue } from '../source/classes';
import type { Sources } from '../source/sources';
import { decoratorsOf, initializerOf, nameOf, symbolAt, walk } from '../source/syntax';

/** How the app uses a class that it names. `unknown` is by a decorator that may mean anything. */
export type Role = 'input' | 'result' | 'unknown' | 'provider';

export interface Mention {
  readonly value: ClassValue;
  readonly role: Role;
  readonly site: ts.Node;
}

export const INPUT_DECORATORS = /^(Body|Query|Param|Headers|Cookie|Message)$/;

const ROLES: readonly (readonly [RegExp, Role])[] = [
  [INPUT_DECORATORS, 'input'],
  [/^(config|compile)$/, 'input'],
  [/^(Returns|ApiResponse)$/, 'result'],
  [/^(Use\w+|Inject|Catch|Skip|ResolveParam|When)$/, 'provider'],
  [/^(defineApp|createApp|group|plugin|route|mount|health|schedule|websockets)$/, 'provider'],
];

/** The classes that a file names in decorators, and in calls of the framework. */
export function mentionsIn(sources: Sources, file: ts.SourceFile): Mention[] {
  const { ts, libraryNames } = sources;
  const mentions: Mention[] = [];
  const followed = new Set<ts.Node>();

  const collect = (start: ts.Node, role: Role, site: ts.Node): void =>
    walk(start, (node) => {
      if (ts.isPropertyAssignment(node)) {
        const key = nameOf(node);
        const inner = key === 'returns' ? 'result' : key === 'provide' ? 'provider' : role;
        return (collect(node.initializer, inner, site), false);
      }
      // A call is looked at by itself, and a function's body only runs later.
      if (ts.isCallExpression(node) && roleOf(node)) return false;
      if (ts.isBlock(node) || ts.isParameter(node) || ts.isNewExpression(node) || ts.isTypeReferenceNode(node))
        return false;
      if (!ts.isIdentifier(node)) return true;
      const symbol = symbolAt(sources, node);
      const value = sources.classes.ofSymbol(symbol);
      if (value) return void mentions.push({ value, role, site });
      // Such as a list of providers that has a name.
      const constant =
        symbol && symbol.flags & ts.SymbolFlags.Variable ? initializerOf(sources.declarationsOf(symbol)[0]) : undefined;
      if (
        !constant ||
        followed.has(constant) ||
        !(ts.isArrayLiteralExpression(constant) || ts.isObjectLiteralExpression(constant))
      )
        return false;
      followed.add(constant);
      return (collect(constant, role, site), false);
    });

  const roleOf = ({ expression }: ts.CallExpression): Role | undefined => {
    // Only a method named `compile`, or a member of a namespace, is worth asking the compiler about.
    if (ts.isPropertyAccessExpression(expression) && !ROLES.some(([names]) => names.test(expression.name.text)))
      return undefined;
    const name = ts.isCallExpression(expression) ? undefined : libraryNames.frameworkName(expression);
    return name === undefined ? undefined : ROLES.find(([names]) => names.test(name))?.[1];
  };

  walk(file, (node) => {
    if (!ts.isCallExpression(node) || node.arguments.length === 0) return;
    const isDecorator = ts.isDecorator(node.parent);
    const role = roleOf(node) ?? (isDecorator ? 'unknown' : undefined);
    if (role) for (const argument of node.arguments) collect(argument, role, isDecorator ? node.parent.parent : node);
  });
  return mentions;
}

/** The classes of a file that have a decorator on themselves or on a part, or that inherit one. */
export function decoratedClassesIn(sources: Sources, file: ts.SourceFile): ClassValue[] {
  const { ts } = sources;
  const isDecorated = (node: ts.Node): boolean =>
    decoratorsOf(sources, node).length > 0 ||
    ((node as Partial<ts.SignatureDeclaration>).parameters?.some(isDecorated) ?? false);
  const inheritsDecorators = ({ instance }: ClassValue): boolean =>
    sources.classes.lineageOf(instance).some((body) => isDecorated(body) || body.members.some(isDecorated)) ||
    sources.checker
      .getPropertiesOfType(instance)
      .some((property) => sources.declarationsOf(property).some(isDecorated));

  const found: ClassValue[] = [];
  const search = (statements: readonly ts.Statement[]): void => {
    for (const statement of statements) {
      if (ts.isModuleDeclaration(statement) && statement.body && ts.isModuleBlock(statement.body))
        search(statement.body.statements);
      const value = ts.isClassDeclaration(statement) ? sources.classes.ofDeclaration(statement) : undefined;
      if (value && inheritsDecorators(value)) found.push(value);
    }
  };
  search(file.statements);
  return found;
}
