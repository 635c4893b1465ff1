import Ajv2020 from 'ajv/dist/2020';
import addFormats from 'ajv-formats';

/** Ajv's verdicts on a document that has what types bring: discriminators, open tuples and ranges of media types. */
export function typedCheckerOf(document: any) {
  const ajv = new Ajv2020({ strict: true, strictTuples: false, allowUnionTypes: true, code: { optimize: false } });
  addFormats(ajv);
  // This keyword of OpenAPI's only helps a reader to choose among the schemas of a oneOf.
  ajv.addKeyword('discriminator');
  const relinked = (node: object) =>
    JSON.parse(JSON.stringify(node).replaceAll('#/components/schemas/', 'api#/$defs/'));
  ajv.addSchema({ $id: 'api', $defs: relinked(document.components.schemas) });
  const compile = (schema: object) => ajv.compile(relinked(schema));

  /** What is wrong with a successful response. */
  const responseFaults = async ({ responses }: any, response: Response) => {
    const { status, headers } = response;
    const described = responses[status] ?? responses[`${String(status)[0]}XX`];
    if (!described || status >= 400) return [`${status} is not described`];
    const text = await response.text();
    if (!described.content) return text === '' ? [] : [`${status} has a body`];
    const type = headers.get('content-type')?.split(';')[0] ?? 'nothing';
    const media = described.content[type] ?? described.content['*/*'];
    if (!media) return [`${status} is not described as ${type}`];
    const validate = compile(media.schema);
    if (validate(type.endsWith('json') ? JSON.parse(text) : text)) return [];
    return validate.errors!.map(({ instancePath, message }) => `${instancePath} ${message}`);
  };

  return { compile, responseFaults };
}
