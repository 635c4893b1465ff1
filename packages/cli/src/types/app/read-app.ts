import { Describer } from '../describe/describer';
import type { Draft } from '../describe/draft';
import { whyNotImportable } from '../describe/reasons';
import type { Binding } from '../source/bindings';
import type { ClassValue } from '../source/classes';
import { docCommentOf } from '../source/doc-comments';
import type { Sources } from '../source/sources';
import { compareText, decoratorsOf } from '../source/syntax';
import { controllersByFolder, isController } from './controllers';
import { Findings } from './findings';
import { Injection, type InjectedDraft } from './injection';
import { interceptorsIn, type InterceptorDraft } from './interceptors';
import { decoratedClassesIn, mentionsIn, type Mention } from './mentions';
import { Methods, type MethodDraft } from './methods';

export interface ClassDraft {
  readonly class: Binding;
  readonly name: string;
  readonly description?: string;
  readonly inject?: readonly InjectedDraft[];
  readonly properties?: Readonly<Record<string, InjectedDraft>>;
  readonly methods?: Readonly<Record<string, MethodDraft>>;
  instance?: Draft;
}

/** All that goes into the file, and what there is to tell. */
export interface AppDraft {
  readonly classes: readonly ClassDraft[];
  readonly interceptors: readonly InterceptorDraft[];
  /** By folder, relative to the file. */
  readonly controllers: ReadonlyMap<string, readonly Binding[]>;
  readonly findings: Findings;
}

/** The methods by which the framework and class-validator call a class that they build. */
const STEP_METHODS = /^(canActivate|intercept|use|catch|finalize|resolve|transform|validate|claim)$/;

export function readApp(sources: Sources): AppDraft {
  return new AppReader(sources).read();
}

class AppReader {
  readonly #findings: Findings;
  readonly #describer: Describer;
  readonly #injection: Injection;
  readonly #methods: Methods;
  readonly #drafts = new Map<ClassValue, ClassDraft | undefined>();

  constructor(private readonly sources: Sources) {
    this.#findings = new Findings(sources);
    this.#describer = new Describer(sources);
    this.#injection = new Injection(sources, this.#findings);
    this.#methods = new Methods(sources, this.#describer, this.#injection, this.#findings);
  }

  read(): AppDraft {
    const { sources } = this;
    const { files, classes } = sources;
    const folders = controllersByFolder(sources);
    for (const value of folders.get('')!) this.#add(value);
    const interceptors: InterceptorDraft[] = [];
    for (const file of files.all) {
      const exclusion = files.exclusionOf(file);
      if (exclusion === 'test' || exclusion === 'unused') continue;
      for (const value of decoratedClassesIn(sources, file)) this.#addDecorated(value);
      for (const mention of mentionsIn(sources, file)) this.#addMentioned(mention);
      if (!exclusion) interceptors.push(...interceptorsIn(sources, this.#describer, file));
    }
    this.#addReachable();
    this.#findings.reportUnsupported(this.#describer.objects.converted);

    const bindingsOf = (values: Set<ClassValue>): Binding[] =>
      [...values].flatMap((value) => classes.bindingOf(value) ?? []);
    return {
      classes: [...this.#drafts.values()]
        .filter((draft) => draft !== undefined)
        .sort((a, b) => compareText(a.name, b.name) || compareText(a.class.specifier, b.class.specifier)),
      interceptors,
      controllers: new Map([...folders].map(([folder, values]) => [folder, bindingsOf(values)])),
      findings: this.#findings,
    };
  }

  /** Each class may bring in more, through its constructor and its fields. */
  #addReachable(): void {
    for (let before = -1; before !== this.#drafts.size;) {
      before = this.#drafts.size;
      for (const value of this.#injection.wanted) if (this.#isFromApp(value)) this.#add(value);
      this.#describer.finish();
      for (const value of this.#describer.objects.dataClasses) {
        this.#addData(value);
        this.#describer.finish();
      }
    }
  }

  #addDecorated(value: ClassValue): void {
    const { sources } = this;
    const { ts, libraryNames } = sources;
    this.#add(value);
    if (this.#isBuilt(value)) return;
    const fields = sources.checker.getPropertiesOfType(value.instance).flatMap((each) => sources.declarationsOf(each));
    const isField = (node: (typeof fields)[number]): boolean =>
      !ts.isMethodDeclaration(node) && decoratorsOf(sources, node).length > 0;
    if (fields.some(isField) || libraryNames.hasRules(value.declaration)) this.#addData(value);
  }

  #addMentioned({ value, role, site }: Mention): void {
    if (!this.#isFromApp(value)) return;
    this.#add(value);
    if (role === 'provider' || this.#isBuilt(value)) return;
    const instance = this.#addData(value);
    if (instance && role !== 'unknown') this.#findings.use(role, instance, site);
  }

  #addData(value: ClassValue): Draft | undefined {
    const draft = this.#add(value);
    return draft && (draft.instance ??= this.#describer.describeInstance(value));
  }

  #add(value: ClassValue): ClassDraft | undefined {
    if (this.#drafts.has(value)) return this.#drafts.get(value);
    const binding = this.sources.classes.bindingOf(value);
    const draft = binding ? this.#draftOf(value, binding) : void this.#reportMissing(value);
    this.#drafts.set(value, draft);
    return draft;
  }

  #draftOf(value: ClassValue, binding: Binding): ClassDraft {
    const properties = this.#injection.ofProperties(value).sort(([a], [b]) => compareText(a, b));
    const methods = this.#methods.of(value);
    return {
      class: binding,
      name: value.name,
      description: docCommentOf(value.declaration).text,
      inject: this.#injection.ofConstructor(value, this.#isBuilt(value)),
      properties: properties.length > 0 ? Object.fromEntries(properties) : undefined,
      methods: methods.length > 0 ? Object.fromEntries(methods) : undefined,
    };
  }

  /** A class that cannot be imported is reported if the app would miss what the file knows of it. */
  #reportMissing(value: ClassValue): void {
    const { sources } = this;
    if (value.declaration.getSourceFile().isDeclarationFile) return;
    const { reason, fix } = whyNotImportable(sources, value);
    if (isController(sources, value.body)) {
      return this.#findings.add('errors', value.declaration, {
        reason: `${reason}, so the types of its routes are not known`,
        fix,
      });
    }
    const hasOwnDecorator = value.body !== undefined && decoratorsOf(sources, value.body).length > 0;
    if (!hasOwnDecorator || !this.#isBuilt(value) || !sources.classes.constructorOf(value)?.getParameters().length)
      return;
    const severity = sources.config.emitsMetadata ? 'warnings' : 'errors';
    this.#findings.add(severity, value.declaration, {
      reason: `${reason}, so what it injects is known only from decorator metadata`,
      fix,
    });
  }

  #isFromApp({ declaration }: ClassValue): boolean {
    return !declaration.getSourceFile().isDeclarationFile || this.sources.packages.mayHideDecorators(declaration);
  }

  /** Whether the container makes its instances, so that it is no data. */
  #isBuilt({ instance, body }: ClassValue): boolean {
    const { sources } = this;
    const { ts, libraryNames } = sources;
    if (body && (isController(sources, body) || libraryNames.has(body, 'tramline', /^(Injectable|Catch)$/)))
      return true;
    const members = sources.classes.lineageOf(instance).flatMap((each) => [...each.members]);
    const isStep = sources.checker
      .getPropertiesOfType(instance)
      .some(({ name, flags }) => flags & ts.SymbolFlags.Method && STEP_METHODS.test(name));
    return (
      (isStep || members.some((member) => this.#injection.isInjected(member))) &&
      !members.some((member) => libraryNames.hasRules(member))
    );
  }
}
