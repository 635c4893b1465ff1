import { Body, BodyOptions, Controller, Get, Post, Query, type AppOptions, type ValueType } from 'tramline';
import { serve } from '../support/serve';

/** What became of some input: the handler's argument, or each issue as `path: message`. */
export interface Verdict {
  status: number;
  value?: any;
  issues?: string[];
}

export function issuesOf(body: { errors?: { path: string; message: string }[] }): string[] | undefined {
  return body.errors?.map(({ path, message }) => `${path}: ${message}`);
}

/** Serves one type as a JSON body, a form and a query. The query's is the value `v`, unless `wholeQuery` is set. */
export async function echo(
  type: ValueType,
  { wholeQuery = false, ...options }: AppOptions & { wholeQuery?: boolean } = {},
) {
  let value: unknown;

  @Controller()
  class Echo {
    @Post('/')
    @BodyOptions({ accept: ['json', 'form', 'text'] })
    body(@Body(type) body: unknown) {
      value = body;
    }

    @Get('/')
    query(@(wholeQuery ? Query(type) : Query('v', type)) query: unknown) {
      value = query;
    }
  }

  const { http, logs } = await serve({ controllers: [Echo], ...options });
  const verdict = ({ status, body }: { status: number; body: object }): Verdict =>
    status === 204 ? { status, value } : { status, issues: issuesOf(body) };
  return {
    logs,
    json: async (body: unknown) => verdict(await http.post('/').type('json').send(JSON.stringify(body))),
    form: async (text: string) => verdict(await http.post('/').type('form').send(text)),
    text: async (text: string) => verdict(await http.post('/').type('text').send(text)),
    query: async (text: string) => verdict(await http.get(`/?${text}`)),
  };
}
