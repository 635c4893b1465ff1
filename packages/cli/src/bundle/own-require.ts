// An ES module loads CommonJS and JSON through a `require` of its own making, which esbuild does not follow.
import { tokenize, type Token } from '../imports/tokens';

const CREATION = /^=(\w+\.)?_*createRequire\((import\.meta\.url|import\.meta\.filename)\)/;

/**
 * Gives that function another name, except in the calls that load a fixed name, which esbuild then takes for its own.
 * The code keeps its length, so that the compiler's source map stays true.
 */
export function releaseOwnRequire(code: string): string {
  if (!code.includes('createRequire')) return code;
  const tokens = tokenize(code);
  const uses = usesOf(/^(__)?require$/, tokens);
  const isPlain = (index: number): boolean => /^[(.]$/.test(tokens[index + 1]?.text ?? '') || isCreation(tokens, index);
  if (!uses.some((index) => isCreation(tokens, index)) || !uses.every(isPlain)) return code;
  return uses.reduce((edited, index) => {
    const { text, start } = tokens[index]!;
    const name = loadsFixedName(tokens, index) ? 'require'.padStart(text.length) : `$${text.slice(1)}`;
    return edited.slice(0, start) + name + edited.slice(start + text.length);
  }, code);
}

/** Whether a module, once `releaseOwnRequire` has had it, loads something that esbuild cannot see. */
export function loadsUnseen(code: string): boolean {
  const tokens = tokenize(releaseOwnRequire(code));
  const words = usesOf(/./, tokens);
  const madeLoaders = words.filter((index) => isCreation(tokens, index)).map((index) => tokens[index]!.text);
  return words.some((index) => {
    const [{ text }, next, argument] = [tokens[index]!, tokens[index + 1]?.text, tokens[index + 2]?.text ?? ''];
    // In CommonJS, the compiler writes `import(name)` as Promise.resolve(`${name}`).then((s) => require(s)).
    const isLoader = text === 'require' || text === 'import';
    // esbuild follows a name that starts with a folder, such as `./locales/${name}`.
    const isFollowed = loadsFixedName(tokens, index) || /^["'`]\.\.?\//.test(argument);
    return next === '(' && (madeLoaders.includes(text) || (isLoader && !isFollowed));
  });
}

function usesOf(name: RegExp, tokens: readonly Token[]): number[] {
  return [...tokens.keys()].filter(
    (index) => tokens[index]!.kind === 'word' && name.test(tokens[index]!.text) && tokens[index - 1]?.text !== '.',
  );
}

function isCreation(tokens: readonly Token[], index: number): boolean {
  const following = tokens.slice(index + 1, index + 13);
  return following[0]?.text === '=' && CREATION.test(following.map(({ text }) => text).join(''));
}

function loadsFixedName(tokens: readonly Token[], index: number): boolean {
  return (
    tokens[index + 1]?.text === '(' && tokens[index + 2]?.kind === 'string' && /^[,)]$/.test(tokens[index + 3]!.text)
  );
}
