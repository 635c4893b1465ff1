import { anyOf, type JsonSchema } from '../schema/json-schema';

/** One form that a body may take. */
export interface Media {
  readonly type: string;
  readonly schema: JsonSchema;
  readonly encoding?: Readonly<Record<string, object>>;
}

/** OpenAPI's `content`, in which the schemas of one media type are alternatives. Undefined if there is none. */
export function contentOf(media: readonly Media[]): object | undefined {
  const entries = [...new Set(media.map(({ type }) => type))].map((type) => {
    const forms = media.filter((form) => form.type === type);
    const encodings = forms.flatMap(({ encoding = {} }) => Object.entries(encoding));
    const encoding = encodings.length > 0 ? Object.fromEntries(encodings) : undefined;
    return [type, { schema: anyOf(forms.map(({ schema }) => schema)), encoding }];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
