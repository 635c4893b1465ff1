import type ts from '../compiler/typescript';
import type { Describer } from '../describe/describer';
import { RESPONSE, unionOf, type Draft } from '../describe/draft';
import type { ClassValue } from '../source/classes';
import { docCommentOf, splitSummary } from '../source/doc-comments';
import { qualifiedName, type Sources } from '../source/sources';
import { compareText, decoratorsOf, hasQuestionMark, isFunction, isPublic, nameOf } from '../source/syntax';
import { isCompiledController, isController } from './controllers';
import type { Findings } from './findings';
import type { InjectedDraft, Injection } from './injection';
import { lostFieldsOf } from './lost-fields';
import { INPUT_DECORATORS } from './mentions';
import { repliesOf } from './replies';

export interface ParameterDraft extends InjectedDraft {
  readonly type?: Draft;
  readonly description?: string;
}

export interface MethodDraft {
  readonly parameters: readonly ParameterDraft[];
  readonly returns: Draft;
  readonly summary?: string;
  readonly description?: string;
  readonly deprecated?: true;
}

/** The framework's decorators for parameters that take nothing from a client by their type. */
const NOT_DATA = /^(Req|Res|Ctx|Ip|RawBody|UploadedFiles|ResolvedParam|Socket|createParamDecorator)$/;

/** Reads the decorated methods of classes. */
export class Methods {
  constructor(
    private readonly sources: Sources,
    private readonly describer: Describer,
    private readonly injection: Injection,
    private readonly findings: Findings,
  ) {}

  /** Sorted by name, so that moving a method changes nothing. */
  of(value: ClassValue): [string, MethodDraft][] {
    const { sources } = this;
    const { ts, checker } = sources;
    const lineage = sources.classes.lineageOf(value.instance);
    const isServed = isController(sources, value.body);
    const mayHaveRoutes = isServed || isCompiledController(sources, value);
    const decorated = new Map<string | undefined, ts.FunctionLikeDeclaration>();
    for (const member of lineage.flatMap((body) => [...body.members]).reverse()) {
      if (ts.isMethodDeclaration(member) && this.#isDecorated(member)) decorated.set(nameOf(member), member);
    }
    return checker
      .getPropertiesOfType(value.instance)
      .filter(({ name }) => !name.startsWith('__@'))
      .sort((a, b) => compareText(a.name, b.name))
      .flatMap((property): [string, MethodDraft][] => {
        const declarations = sources
          .declarationsOf(property)
          .filter((each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each));
        const declaration = declarations.find((each) => isFunction(sources, each) && each.body) ?? declarations[0];
        if (!declaration) return [];
        const carrier = decorated.get(property.name) ?? (this.#isDecorated(declaration) ? declaration : undefined);
        const mayBeRoute = mayHaveRoutes && this.#hidesDecorators(declaration);
        if (!carrier && !mayBeRoute) return [];
        const signature = this.#signatureOf(property, declaration);
        return signature ? [[property.name, this.#method(signature, declaration, carrier, isServed)]] : [];
      });
  }

  /** Overloads hide the signature that has the body. Any other comes from the type, with its arguments filled in. */
  #signatureOf(property: ts.Symbol, declaration: ts.SignatureDeclaration): ts.Signature | undefined {
    const { ts, checker, declarationOfSignature } = this.sources;
    const type = checker.getNonNullableType(checker.getTypeOfSymbol(property));
    const signatures = checker.getSignaturesOfType(type, ts.SignatureKind.Call);
    return (
      signatures.find((each) => declarationOfSignature(each) === declaration) ??
      checker.getSignatureFromDeclaration(declaration)
    );
  }

  #isDecorated(method: ts.SignatureDeclaration): boolean {
    return [method, ...method.parameters].some((node) => decoratorsOf(this.sources, node).length > 0);
  }

  /** A method of a compiled class, or of the interface that a mixin says it returns. */
  #hidesDecorators(declaration: ts.Declaration): boolean {
    const { sources } = this;
    if (!declaration.getSourceFile().isDeclarationFile)
      return sources.ts.isMethodSignature(declaration) && sources.packages.isAppCode(declaration);
    return sources.packages.mayHideDecorators(declaration) && isPublic(sources, declaration);
  }

  /** `carrier` has the decorators, and may be the method that this one overrides. */
  #method(
    signature: ts.Signature,
    declaration: ts.SignatureDeclaration,
    carrier: ts.SignatureDeclaration | undefined,
    isServed: boolean,
  ): MethodDraft {
    const { sources } = this;
    const own = docCommentOf(declaration);
    const comment =
      own.text === undefined && !own.deprecated && own.parameters.size === 0 ? docCommentOf(carrier) : own;
    const parameters = signature.getParameters().map((symbol, index) => {
      const parameter = sources.declarationsOf(symbol)[0] as ts.ParameterDeclaration;
      const decorated = decoratorsOf(sources, parameter).length > 0 ? parameter : carrier?.parameters[index];
      const draft = this.#parameter(sources.checker.getTypeOfSymbol(symbol), parameter, decorated);
      return { ...draft, description: comment.parameters.get(symbol.name) ?? docCommentOf(parameter).text };
    });
    const returns = this.#result(signature, declaration);
    const isDeclared = carrier && sources.libraryNames.has(carrier, 'tramline', /^Returns$/);
    if (isServed && carrier && !isDeclared) {
      this.findings.use('result', returns, declaration);
      if (isFunction(sources, declaration)) this.#warnOfLostFields(declaration);
    }
    return { ...splitSummary(comment.text), deprecated: comment.deprecated, parameters, returns };
  }

  #warnOfLostFields(method: ts.FunctionLikeDeclaration): void {
    for (const { place, names } of lostFieldsOf(this.sources, method)) {
      this.findings.add('warnings', place, {
        reason: `The compiler infers a type without ${names.join(', ')} here, so ${qualifiedName(method)} does not send that`,
        fix: 'Write the return type. A union such as `Summary | Detail` sends the fields of either.',
      });
    }
  }

  #parameter(
    type: ts.Type,
    parameter: ts.ParameterDeclaration,
    decorated: ts.ParameterDeclaration | undefined,
  ): ParameterDraft {
    const { sources, injection } = this;
    const { libraryNames } = sources;
    if (decorated && injection.isInjected(decorated)) return injection.of(type, parameter, true);
    const value = injection.classOf(type);
    const isInput = decorated && libraryNames.has(decorated, 'tramline', INPUT_DECORATORS);
    const isKnownOther = decorated
      ? decoratorsOf(sources, decorated).length === 0 || libraryNames.has(decorated, 'tramline', NOT_DATA)
      : value && sources.packages.nameOf(value.declaration) === 'tramline';
    const isOptional = hasQuestionMark(sources, parameter) || parameter.initializer !== undefined;
    if (decorated && libraryNames.has(decorated, 'tramline', /^UploadedFile$/))
      return { optional: isOptional || mayBeAbsent(sources, type) || undefined };
    if (!isInput && isKnownOther) return {};

    const { type: draft, admitsUndefined } = this.describer.describeOptional(type, parameter);
    if (isInput && !this.#namesType(decorated)) this.findings.use('input', draft, parameter);
    const isOwn = value && sources.packages.isAppCode(value.declaration);
    return {
      type: draft,
      class: isOwn ? sources.classes.bindingOf(value) : undefined,
      optional: admitsUndefined || isOptional || undefined,
    };
  }

  /** Whether the decorator is given a type, a schema or a pipe, which wins over the parameter's own type. */
  #namesType(parameter: ts.ParameterDeclaration): boolean {
    const { ts, checker } = this.sources;
    return decoratorsOf(this.sources, parameter).some(({ expression }) => {
      if (
        !ts.isCallExpression(expression) ||
        !INPUT_DECORATORS.test(this.sources.libraryNames.frameworkName(expression) ?? '')
      )
        return true;
      return expression.arguments.some(
        (argument) =>
          !ts.isObjectLiteralExpression(argument) &&
          !(checker.getTypeAtLocation(argument).flags & ts.TypeFlags.StringLike),
      );
    });
  }

  #result(signature: ts.Signature, declaration: ts.SignatureDeclaration): Draft {
    const { sources, describer } = this;
    const declared = sources.checker.getReturnTypeOfSignature(signature);
    const draft = describer.describe(sources.checker.getAwaitedType(declared) ?? declared, declaration);
    if (typeof draft === 'string' || !isFunction(sources, declaration)) return draft;
    const members = draft.kind === 'union' ? draft.members : [draft];
    // Beside data it stays a reply, because `any` would keep that data from being cut down to its type.
    if (members.every((member) => member === RESPONSE || member === 'undefined')) return 'any';
    const isReply = (member: Draft): boolean => typeof member === 'object' && member.kind === 'reply';
    if (!members.some(isReply)) return draft;
    return unionOf([...members.filter((member) => !isReply(member)), repliesOf(sources, describer, declaration)]);
  }
}

function mayBeAbsent(sources: Sources, type: ts.Type): boolean {
  const { Any, Unknown, Null, Union, VoidLike } = sources.ts.TypeFlags;
  return (type.flags & Union ? sources.partsOf(type) : [type]).some(
    ({ flags }) => flags & (Any | Unknown | Null | VoidLike),
  );
}
