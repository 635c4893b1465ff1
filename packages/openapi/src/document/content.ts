import { anyOf, type JsonSchema } from '../schema/json-schema';

/** `format` is what tools go by to offer a file chooser. */
export const BYTES: JsonSchema = { type: 'string', format: 'binary' };
export const EVENTS = 'text/event-stream';

/** One form that a body may take. */
export interface Media {
  readonly type: string;
  readonly schema: JsonSchema;
  readonly encoding?: Readonly<Record<string, object>>;
  /** For server-sent events: the `data` of each. */
  readonly eventData?: JsonSchema;
}

/** OpenAPI's `content`, in which the schemas of one media type are alternatives. Undefined if there is none. */
export function contentOf(media: readonly Media[]): object | undefined {
  const entries = [...new Set(media.map(({ type }) => type))].map((type) => {
    const forms = media.filter((form) => form.type === type);
    const encodings = forms.flatMap(({ encoding = {} }) => Object.entries(encoding));
    const encoding = encodings.length > 0 ? Object.fromEntries(encodings) : undefined;
    const events = forms.flatMap(({ eventData }) => (eventData ? [eventData] : []));
    const schema = anyOf(forms.map((form) => form.schema));
    return [type, { schema, encoding, 'x-event-data': events.length > 0 ? anyOf(events) : undefined }];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
