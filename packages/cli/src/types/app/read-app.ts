import { Describer } from '../describe/describer';
import type { Draft } from '../describe/draft';
import { whyNotImportable } from '../describe/reasons';
import { relativePath } from '../source/app-files';
import type { Binding } from '../source/bindings';
import type { ClassValue } from '../source/classes';
import { docCommentOf } from '../source/doc-comments';
import type { Sources } from '../source/sources';
import { compareText, decoratorsOf } from '../source/syntax';
import { hasMethod, isBuilt } from './built-classes';
import { controllersByFolder, isController, unreadControllerFiles } from './controllers';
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
  generic?: true;
}

/** All that goes into the file, and what there is to tell. */
export interface AppDraft {
  readonly classes: readonly ClassDraft[];
  readonly interceptors: readonly InterceptorDraft[];
  /** By folder, relative to the file. */
  readonly controllers: ReadonlyMap<string, readonly Binding[]>;
  readonly findings: Findings;
}

const NOT_INCLUDED = {
  reason: 'The TypeScript config does not include this file, so `controllers` lacks what it exports',
  fix: 'Add it to "include", or give it a name without ".controller".',
};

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
    for (const file of unreadControllerFiles(sources))
      this.#findings.add('warnings', relativePath(files.root, file), NOT_INCLUDED);
    this.#addReachable();
    this.#findings.reportUnsupported(this.#describer.objects.converted);
    this.#findings.reportLostRules(this.#describer.objects.hasRules);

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
      for (const value of this.#injection.wanted)
        if (this.sources.packages.isAppCode(value.declaration)) this.#add(value);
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
    if (isBuilt(this.sources, value)) return;
    const fields = sources.checker.getPropertiesOfType(value.instance).flatMap((each) => sources.declarationsOf(each));
    const isField = (node: (typeof fields)[number]): boolean =>
      !ts.isMethodDeclaration(node) && decoratorsOf(sources, node).length > 0;
    if (fields.some(isField) || libraryNames.hasRules(value.declaration)) this.#addData(value);
  }

  #addMentioned({ value, role, site }: Mention): void {
    if (!this.sources.packages.isAppCode(value.declaration)) return;
    const isKnown = this.#add(value) !== undefined;
    const isPipe = role === 'input' && hasMethod(this.sources, value, /^transform$/) && isBuilt(this.sources, value);
    if (role === 'provider' || isPipe || (role === 'unknown' && isBuilt(this.sources, value))) return;
    const instance = this.#addData(value);
    if (role === 'unknown') return;
    if (instance) this.#findings.use(role, instance, site);
    if (isKnown || value.declaration.getSourceFile().isDeclarationFile) return;
    // The app hands the class over itself, so its decorators still apply.
    const { reason, fix } = whyNotImportable(this.sources, value);
    this.#findings.add('warnings', value.declaration, {
      reason: `${reason}, so the types of its fields are not known`,
      fix,
    });
  }

  #addData(value: ClassValue): Draft | undefined {
    const draft = this.#add(value);
    if (draft && value.body?.typeParameters?.length) draft.generic = true;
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
      inject: this.#injection.ofConstructor(value, isBuilt(this.sources, value)),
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
    const parameters = sources.classes.constructorOf(value)?.getParameters() ?? [];
    const needsTypes = parameters.flatMap(sources.declarationsOf).some((each) => !this.#injection.hasToken(each));
    if (!hasOwnDecorator || !needsTypes || !isBuilt(this.sources, value)) return;
    const severity = sources.config.emitsMetadata ? 'warnings' : 'errors';
    this.#findings.add(severity, value.declaration, {
      reason: `${reason}, so what it injects is known only from decorator metadata`,
      fix,
    });
  }
}
