import type ts from '../compiler/typescript';
import { whyNotImportable } from '../describe/reasons';
import type { Binding } from '../source/bindings';
import type { ClassValue } from '../source/classes';
import type { Sources } from '../source/sources';
import { annotationOf, decoratorsOf, hasQuestionMark, initializerOf, typeText } from '../source/syntax';
import type { Findings } from './findings';

export interface InjectedDraft {
  readonly class?: Binding;
  readonly text?: string;
  readonly optional?: true;
}

/** Reads what constructors, properties and parameters ask the container for. */
export class Injection {
  /** The classes that are asked for. */
  readonly wanted = new Set<ClassValue>();

  constructor(
    private readonly sources: Sources,
    private readonly findings: Findings,
  ) {}

  /** `isBuilt` says that the container is known to build the class, so that a class which it cannot get is an error. */
  ofConstructor(value: ClassValue, isBuilt: boolean): InjectedDraft[] | undefined {
    const { sources } = this;
    const { ts, checker } = sources;
    let signature = sources.classes.constructorOf(value);
    const written = signature && sources.declarationOfSignature(signature);
    // What a library's constructor takes, as that of EventEmitter does, is not for the container to give.
    if (!written || !sources.packages.isAppCode(written)) return undefined;
    // Of overloads, the one with the body has the decorators.
    const members = ts.isClassLike(written.parent) ? written.parent.members : [];
    const implementation = [...members].find((member) => ts.isConstructorDeclaration(member) && member.body);
    if (implementation && implementation !== written)
      signature = checker.getSignatureFromDeclaration(implementation as ts.ConstructorDeclaration);
    return (signature?.getParameters() ?? []).flatMap((parameter) => {
      const declaration = sources.declarationsOf(parameter)[0] as ts.ParameterDeclaration | undefined;
      return !declaration || declaration.dotDotDotToken
        ? []
        : this.of(checker.getTypeOfSymbol(parameter), declaration, isBuilt);
    });
  }

  ofProperties({ instance }: ClassValue): [string, InjectedDraft][] {
    const { sources } = this;
    const { ts, checker } = sources;
    return checker.getPropertiesOfType(instance).flatMap((property): [string, InjectedDraft][] => {
      if (property.flags & ts.SymbolFlags.Method || property.name.startsWith('__@')) return [];
      const declaration = sources
        .declarationsOf(property)
        .find((each) => !ts.isParameter(each) && this.isInjected(each));
      return declaration ? [[property.name, this.of(checker.getTypeOfSymbol(property), declaration, true)]] : [];
    });
  }

  isInjected(node: ts.Node): boolean {
    return this.sources.libraryNames.has(node, 'tramline', /^(Inject|Optional)$/);
  }

  of(type: ts.Type, declaration: ts.Declaration, isBuilt: boolean): InjectedDraft {
    const { sources } = this;
    const optional = hasQuestionMark(sources, declaration) || initializerOf(declaration) !== undefined || undefined;
    const value = this.classOf(type);
    // With a token, the class is only a type, and importing it might load a package that production lacks.
    const needsClass = value && !this.hasToken(declaration);
    const binding = needsClass ? sources.classes.bindingOf(value) : undefined;
    if (binding) this.wanted.add(value!);
    else if (needsClass && isBuilt && sources.files.has(value.declaration.getSourceFile())) {
      const { reason, fix } = whyNotImportable(sources, value);
      this.findings.add('errors', value.declaration, {
        reason: `${reason}, so it cannot be injected by its type`,
        fix,
      });
    }
    const written = annotationOf(declaration);
    return binding ? { class: binding, optional } : { text: written && typeText(sources, written), optional };
  }

  /** The class of `X`, `X | undefined` and `X | null`. */
  classOf(type: ts.Type): ClassValue | undefined {
    const { ts, checker, classes } = this.sources;
    const present = type.flags & ts.TypeFlags.Union ? checker.getNonNullableType(type) : type;
    return classes.ofInstance(present);
  }

  hasToken(declaration: ts.Declaration): boolean {
    const { ts, libraryNames } = this.sources;
    return decoratorsOf(this.sources, declaration).some(
      ({ expression }) =>
        ts.isCallExpression(expression) &&
        expression.arguments.length > 0 &&
        libraryNames.frameworkName(expression) === 'Inject',
    );
  }
}
