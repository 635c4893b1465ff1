import { tokenize, type Token } from './tokens';

/** A place where a file names another by a fixed text. */
export interface Import {
  readonly specifier: string;
  /** The string, with its quotes. */
  readonly literal: Token;
  /** `require` and `resolve` follow CommonJS's rules, and the others those of ES modules. */
  readonly form: 'require' | 'resolve' | 'statement' | 'call' | 'url';
  /** Whether `with { … }` or a second argument follows. */
  readonly hasAttributes: boolean;
  /** Whether a statement takes more than the default export. */
  readonly takesNames: boolean;
}

export interface ScannedModule {
  readonly imports: readonly Import[];
  /** The fixed start of each name that is computed: a template's first part, or a string before a `+`. */
  readonly computedImports: readonly Token[];
  /** Whether it has `import` or `export` statements, or `import.meta`. */
  readonly isEsModule: boolean;
  /** A name that only CommonJS defines, if the file uses one and neither declares nor tests for it. */
  readonly commonJsName: string | undefined;
}

const CALLS: readonly (readonly [callee: readonly string[], form: Import['form']])[] = [
  [['require'], 'require'],
  // The compiler's name for `import x = require()` in an ES module.
  [['__require'], 'require'],
  [['require', '.', 'resolve'], 'resolve'],
  [['import'], 'call'],
  [['import', '.', 'meta', '.', 'resolve'], 'url'],
];

/** How the compiler starts a computed `import()` in CommonJS. */
const LOWERED_IMPORT = ['Promise', '.', 'resolve', '(', '`${'];

/** What follows each of CommonJS's names where it is surely that name, and no key or parameter. */
const COMMON_JS_USE = new Map([
  ['__dirname', /^[^:]/],
  ['__filename', /^[^:]/],
  ['require', /^[(.]$/],
  ['exports', /^[,.]$/],
  ['module', /^\.$/],
]);

/** Reads what the compiler wrote. */
export function scanModule(code: string): ScannedModule {
  const tokens = tokenize(code);
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  const imports: Import[] = [];
  const computedImports: Token[] = [];
  const used = new Set<string>();
  const declared = new Set<string>();
  let isEsModule = false;
  let depth = 0;

  const add = (index: number, form: Import['form'], takesNames = false): void => {
    const literal = tokens[index]!;
    const hasAttributes = ['with', 'assert', ','].includes(textAt(index + 1));
    imports.push({ specifier: literal.text.slice(1, -1), literal, form, hasAttributes, takesNames });
  };

  const addIfComputed = (index: number): void => {
    const token = tokens[index];
    const isComputed = token?.kind === 'string' ? textAt(index + 1) === '+' : token?.text.startsWith('`');
    if (isComputed) computedImports.push(token!);
  };

  const readStatement = (first: number): void => {
    if (tokens[first]?.kind === 'string') return add(first, 'statement');
    // The compiler ends each statement with a semicolon.
    for (let index = first; index < tokens.length && textAt(index) !== ';'; index++) {
      if (textAt(index) !== 'from' || tokens[index + 1]?.kind !== 'string') continue;
      const clause = tokens.slice(first, index).map(({ text }) => text);
      const takesNames = clause.some(
        (text, at) => /^[{,]$/.test(clause[at - 1] ?? '') && !/^(default|\{|\})$/.test(text),
      );
      return add(index + 1, 'statement', takesNames);
    }
  };

  for (const [index, { kind, text }] of tokens.entries()) {
    if (kind === 'punctuation') depth += Number(text === '{') - Number(text === '}');
    if (kind !== 'word' || textAt(index - 1) === '.') continue;
    const next = textAt(index + 1);

    for (const [callee, form] of CALLS) {
      const at = index + callee.length;
      const isCall = callee.every((part, offset) => textAt(index + offset) === part) && textAt(at) === '(';
      if (!isCall) continue;
      if (tokens[at + 1]?.kind === 'string' && /^[,)]$/.test(textAt(at + 2))) add(at + 1, form);
      else addIfComputed(at + 1);
    }
    if (LOWERED_IMPORT.every((part, offset) => textAt(index + offset) === part)) {
      addIfComputed(index + LOWERED_IMPORT.length);
    }
    if (text === 'import' && next === '.') isEsModule = true;
    else if ((text === 'import' || text === 'export') && depth === 0 && next !== '(') {
      isEsModule = true;
      if (text === 'import' || next === '*' || next === '{') readStatement(index + 1);
    } else if (COMMON_JS_USE.has(text)) {
      const isDestructured = textAt(index - 1) === '{' && /^[,}]$/.test(next);
      if (isDestructured || /^(const|let|var|function|typeof|import|as)$/.test(textAt(index - 1))) declared.add(text);
      else if (COMMON_JS_USE.get(text)!.test(next) && (text !== 'module' || textAt(index + 2) === 'exports')) {
        used.add(text);
      }
    }
  }
  return { imports, computedImports, isEsModule, commonJsName: [...used].find((name) => !declared.has(name)) };
}
