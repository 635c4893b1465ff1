import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';

/** Ajv's verdicts on the schemas of one document. A schema that it cannot compile in strict mode throws. */
export function checkerOf(document: any) {
  const ajv = new Ajv2020({ strict: true, allowUnionTypes: true, validateSchema: false, code: { optimize: false } });
  addFormats(ajv);
  const relinked = (node: object) =>
    JSON.parse(JSON.stringify(node).replaceAll('#/components/schemas/', 'api#/$defs/'));
  ajv.addSchema({ $id: 'api', $defs: relinked(document.components.schemas) });
  const compiled = new Map<object, ReturnType<typeof ajv.compile>>();

  const faultsOf = (schema: object, value: unknown) => {
    if (!compiled.has(schema)) compiled.set(schema, ajv.compile(relinked(schema)));
    const validate = compiled.get(schema)!;
    return validate(value) ? [] : validate.errors!.map(({ instancePath, message }) => `${instancePath} ${message}`);
  };

  /** What is wrong with a response, by the operation's description of its status and media type. */
  const responseFaults = (operation: any, status: number, contentType: string | null | undefined, text: string) => {
    const { responses } = operation;
    const { content } = responses[status] ?? responses[`${String(status)[0]}XX`] ?? responses.default;
    if (!content) return text === '' ? [] : [`${status} has a body`];
    const type = contentType?.split(';')[0] ?? 'nothing';
    if (!content[type]) return [`${status} is not described as ${type}`];
    return faultsOf(content[type].schema, type.endsWith('json') ? JSON.parse(text) : text);
  };

  return { allows: (schema: object, value: unknown) => faultsOf(schema, value).length === 0, responseFaults };
}
