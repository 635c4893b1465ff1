import type { ReplyType } from '@tramline/http';
import type ts from '../compiler/typescript';
import { builtInOf } from '../describe/built-ins';
import type { Describer } from '../describe/describer';
import { unionOf, type Draft } from '../describe/draft';
import type { Sources } from '../source/sources';
import { initializerOf, isFunction, returnedBy, symbolAt, unwrap } from '../source/syntax';

/** Every reply has the type `Reply`, so only the calls in a function tell which ones it gives. */
export function repliesOf(sources: Sources, describer: Describer, method: ts.FunctionLikeDeclaration): Draft {
  const { ts, checker } = sources;
  const seen = new Set<ts.Node>();
  const unknown: Draft[] = [{ kind: 'reply' }];

  const ofFunction = (declaration: ts.FunctionLikeDeclaration): Draft[] =>
    returnedBy(sources, declaration).flatMap((expression) => (expression ? ofExpression(expression) : []));

  const ofExpression = (written: ts.Expression): Draft[] => {
    const node = unwrap(sources, written);
    if (seen.has(node)) return [];
    seen.add(node);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(ofExpression);
    if (ts.isBinaryExpression(node)) return [node.left, node.right].flatMap(ofExpression);
    const type = checker.getAwaitedType(checker.getTypeAtLocation(node));
    const kinds = type ? membersOf(sources, type).map((member) => kindOf(sources, member)) : [];
    if (!kinds.includes('reply')) return kinds.includes('response') ? unknown : [];
    if (ts.isIdentifier(node)) {
      const symbol = symbolAt(sources, node);
      const declaration = symbol && sources.declarationsOf(symbol)[0];
      const initializer = initializerOf(declaration);
      return initializer && /^(export\s+)?const\b/.test(declaration!.parent.getText())
        ? ofExpression(initializer)
        : unknown;
    }
    if (!ts.isCallExpression(node)) return unknown;
    const name = sources.libraryNames.frameworkName(node.expression);
    if (name === 'sse' && node.arguments[0])
      return [{ kind: 'events', data: dataOfEvents(sources, describer, node.arguments[0], method) }];
    if (name && /^(redirect|file|view|forward)$/.test(name)) return [{ kind: 'reply', of: name as ReplyType['of'] }];
    const signature = checker.getResolvedSignature(node);
    const callee = signature && sources.declarationOfSignature(signature);
    return callee && isFunction(sources, callee) && callee.body ? ofFunction(callee) : unknown;
  };

  const replies = ofFunction(method);
  return unionOf(replies.length > 0 ? replies : unknown);
}

function kindOf(sources: Sources, type: ts.Type): string | undefined {
  return type.flags & sources.ts.TypeFlags.Object ? builtInOf(sources, type)?.is : undefined;
}

function membersOf(sources: Sources, type: ts.Type): readonly ts.Type[] {
  return type.flags & sources.ts.TypeFlags.Union ? sources.partsOf(type) : [type];
}

/** The type of `data` in the events that an async iterable yields. */
function dataOfEvents(sources: Sources, describer: Describer, events: ts.Expression, site: ts.Node): Draft {
  const { ts, checker } = sources;
  const iterate = checker
    .getPropertiesOfType(checker.getTypeAtLocation(events))
    .find(({ name }) => name.startsWith('__@asyncIterator'));
  const [signature] = iterate
    ? checker.getSignaturesOfType(checker.getTypeOfSymbol(iterate), ts.SignatureKind.Call)
    : [];
  const iterator = signature && checker.getReturnTypeOfSignature(signature);
  const isGeneric =
    iterator &&
    iterator.flags & ts.TypeFlags.Object &&
    (iterator as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const [event] = isGeneric ? checker.getTypeArguments(iterator as ts.TypeReference) : [];
  if (!event || event.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'any';
  return unionOf(
    membersOf(sources, event).map((member): Draft => {
      if (member.flags & ts.TypeFlags.StringLike) return 'string';
      const data = checker.getPropertiesOfType(member).find(({ name }) => name === 'data');
      const draft = data ? describer.describeOptional(checker.getTypeOfSymbol(data), site).type : 'never';
      return draft === 'undefined' ? 'never' : draft;
    }),
  );
}
