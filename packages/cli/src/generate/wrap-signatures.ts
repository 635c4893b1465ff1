/** The `printWidth` of a scaffolded app. */
const WIDTH = 120;
const METHOD = /^( +)(\w+\()(.+)(\): .+ \{)$/gm;

/** Whether a method's signature fits its line depends on the names. One that does not is broken as Prettier would. */
export function wrapSignatures(source: string): string {
  return source.replace(METHOD, (line, indent: string, head: string, parameters: string, tail: string) => {
    if (line.length <= WIDTH) return line;
    const lines = [head, ...splitParameters(parameters).map((parameter) => `  ${parameter},`), tail];
    return lines.map((each) => indent + each).join('\n');
  });
}

function splitParameters(list: string): string[] {
  const parameters: string[] = [];
  for (const piece of list.split(', ')) {
    const last = parameters.at(-1) ?? '';
    const isOpen = last.split(/[([{<]/).length > last.split(/[)\]}]|(?<!=)>/).length;
    parameters.push(isOpen ? `${parameters.pop()}, ${piece}` : piece);
  }
  return parameters;
}
